import Ajv from 'ajv/dist/2020';
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startReplica, type Replica } from '../e2e/replica';
import { writeModelFile } from '../src/formats/model-file/write';
import { todoModel } from '../src/service/testing/todo';
import { dataFile, type Case } from './harness';

const read = (...path: string[]) => JSON.parse(readFileSync(dataFile('authzen', ...path), 'utf8'));

async function withTodoService(use: (api: Replica) => Promise<void>) {
  const users = Object.entries<Parameters<typeof todoModel>[0][number]>(read('todo', 'users.json'));
  const cwd = mkdtempSync(join(tmpdir(), 'fourfold-'));
  writeFileSync(
    join(cwd, 'todo.json'),
    writeModelFile(todoModel(users.map(([id, user]) => ({ ...user, id })))),
  );
  const api = await startReplica(['todo.json'], { cwd });
  try {
    await use(api);
  } finally {
    await api.kill();
    rmSync(cwd, { recursive: true });
  }
}

export function authzenCases(): Case[] {
  const run = () =>
    withTodoService(async (api) => {
      const { evaluation, evaluations } = read('todo', 'decisions.json');
      assert.ok(evaluation.length > 0 && evaluations.length > 0);
      const isResponse = new Ajv({ strict: false }).compile(
        read('schemas', 'evaluation-response.schema.json'),
      );
      for (const { request, expected } of evaluation) {
        const ask = async (path: string) => (await api.post(`/access/v1/${path}`, request)).body;
        const finds = async (kind: string, key: string) =>
          (await ask(`search/${kind}`)).results.some((each) => each[key] === request[kind][key]);
        const [plain, explained] = [await ask('evaluation'), await ask('evaluation?explain=true')];
        assert.ok(isResponse(plain) && isResponse(explained));
        assert.deepEqual(
          [plain.decision, explained.decision, await finds('subject', 'id'), await finds('action', 'name')],
          Array(4).fill(expected),
          JSON.stringify(request),
        );
      }
      for (const { request, expected } of evaluations) {
        assert.deepEqual((await api.post('/access/v1/evaluations', request)).body, { evaluations: expected });
      }
    });
  return [{ name: 'authzen/todo', run }];
}
