import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dataFile, table } from '../conformance/harness';
import { instanceLines } from '../conformance/staffing';
import { DEFAULT_BUDGET, finish } from '../src/analysis/search';
import { Staffer } from '../src/analysis/staffing/staffing';
import { importFiles } from '../src/formats/import';
import { printTable, timed } from './report';

function* subsets(items: number[], size: number): Generator<number[]> {
  if (size === 0) return yield [];
  for (const [index, item] of items.entries())
    for (const rest of subsets(items.slice(index + 1), size - 1)) yield [item, ...rest];
}

/** The pattern encoding, as DIMACS: a variable for each step and user, and one for each pair of steps that share a user. */
function patternEncoding(file: string, steps: number, users: number): string {
  const numbers = (ids: string[]) => ids.map((id) => Number(id.slice(1)) - 1);
  const lines = instanceLines(file);
  const [allSteps, allUsers] = [steps, users].map((length) => Array.from({ length }, (_, index) => index));
  const allowed = allUsers.map(() => new Set(allSteps));
  for (const line of lines)
    if (line.kind === 'Authorisations') allowed[numbers(line.users)[0]] = new Set(numbers(line.steps));

  const variables = new Map<string, number>();
  const variable = (key: string) => variables.get(key) ?? variables.set(key, variables.size + 1).size;
  const same = (a: number, b: number) => variable(`${Math.min(a, b)}=${Math.max(a, b)}`);
  const does = (step: number, user: number) => variable(`${step}:${user}`);
  const clauses = allSteps.map((step) =>
    allUsers.filter((user) => allowed[user].has(step)).map((user) => does(step, user)),
  );
  for (const [a, b] of subsets(allSteps, 2)) {
    for (const user of allUsers) {
      const able = [a, b].filter((step) => allowed[user].has(step)).map((step) => does(step, user));
      if (able.length === 1) clauses.push([-same(a, b), -able[0]]);
      if (able.length === 2)
        clauses.push(
          [-same(a, b), -able[0], able[1]],
          [-same(a, b), able[0], -able[1]],
          [same(a, b), -able[0], -able[1]],
        );
    }
  }
  for (const [a, b, c] of subsets(allSteps, 3)) {
    const [x, y, z] = [same(a, b), same(b, c), same(a, c)];
    clauses.push([-x, -y, z], [-x, y, -z], [x, -y, -z]);
  }
  for (const { kind, steps: ids, number } of lines) {
    const [a, b] = numbers(ids);
    assert.notEqual(kind, 'One-team');
    if (kind === 'Separation-of-duty') clauses.push([-same(a, b)]);
    if (kind === 'Binding-of-duty') clauses.push([same(a, b)]);
    if (kind === 'At-most-k')
      for (const some of subsets(numbers(ids), number + 1))
        clauses.push([...subsets(some, 2)].map(([x, y]) => same(x, y)));
  }
  return [
    `p cnf ${variables.size} ${clauses.length}`,
    ...clauses.map((clause) => `${clause.join(' ')} 0`),
    '',
  ].join('\n');
}

export function staffing(): void {
  if (spawnSync('cadical', ['--version']).error)
    return console.log('\nThe staffing benchmark needs cadical (apt install cadical).');
  const runs = table('staffing', 'expected.tsv')
    .filter(({ steps }) => steps === '60')
    .map(({ file, steps, users, expected }) => {
      const [ours, { verdict }] = timed(() => {
        const { model } = importFiles([{ name: file, bytes: readFileSync(dataFile('staffing', file)) }]);
        return finish(
          new Staffer(model, model.workflows[0], { depth: 4, at: 0, data: {} }, DEFAULT_BUDGET).staff(),
        );
      });
      const input = patternEncoding(file, Number(steps), Number(users));
      const [peer, { status }] = timed(() => spawnSync('cadical', ['-q', '-n'], { input }));
      assert.deepEqual([verdict, status], expected === 'sat' ? ['staffable', 10] : ['unstaffable', 20]);
      return { ours, peer };
    });
  const row = (solver: string, times: number[]) => ({
    solver,
    cases: times.length,
    'total, s': times.reduce((sum, each) => sum + each),
    'slowest, s': Math.max(...times),
  });
  printTable('Staffing the 60-step workflows', [
    row(
      'Fourfold',
      runs.map(({ ours }) => ours),
    ),
    row(
      'CaDiCaL, pattern encoding',
      runs.map(({ peer }) => peer),
    ),
  ]);
}
