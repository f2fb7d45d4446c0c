import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verdictsOf } from '../engine/decision/verdicts';
import { Simulation } from '../engine/workflow/simulation';
import { example } from '../examples/examples';
import { modelFromJson } from '../formats/model-file/read';
import { find } from '../model/lookup';
import { modelSchema } from '../model/schema';
import { changeRole, evaluation } from './testing/client';
import { databaseFile, serve } from './testing/serve';

const bank = example('bank');
const credentials = { kind: 'valid' } as const;

test('any run over two replicas gives what the same run gives in the studio', async () => {
  const cases = bank.workflows.map(({ id, fields }) => ({
    id,
    workflow: id,
    data: Object.fromEntries(fields.map((field) => [field.id, field.sample])),
  }));
  const users = bank.users.map(({ id }) => id);
  const pairs = users.flatMap((user) => bank.operations.map(({ id }) => [user, id]));
  const outcomes = new Set();
  const moves = fc.array(fc.tuple(fc.nat(3), fc.constantFrom(...users), fc.nat(5)), {
    minLength: 70,
    maxLength: 70,
  });
  await fc.assert(
    fc.asyncProperty(moves, async (run) => {
      const database = databaseFile();
      const replicas = [await serve(bank, { database }), await serve(bank, { database })];
      for (const each of cases) await replicas[0].post('/v1/instances', each);
      let studio = Simulation.start(bank, cases, 4);
      const entries = [];
      for (const [step, [index, user, slip]] of run.entries()) {
        const { id, transitions } = bank.workflows[index];
        const due = studio.instances.get(id).history.length;
        const transition = transitions[(due + Number(slip === 0)) % transitions.length].id;
        const { body } = await replicas[step % 2].act(id, user, transition);
        const at = Date.parse(body.execution.time);
        const { report, entry, after } = studio.act({
          kind: 'fire',
          instance: id,
          user,
          transition,
          at,
          credentials,
        });
        expect(body).toMatchObject({
          outcome: report.outcome,
          reason: report.text,
          changes: report.changes ?? [],
        });
        outcomes.add(report.changes?.[0]?.kind ?? report.outcome);
        entries.push(entry);
        studio = after;
      }
      const verdicts = verdictsOf(studio.world.policyAt(studio.now).model);
      for (const replica of replicas) {
        expect(await replica.all('/v1/executions?limit=30')).toMatchObject(entries);
        const { body } = await replica.post('/access/v1/evaluations', {
          evaluations: pairs.map(([id, name]) => evaluation(id, name)),
        });
        expect(body.evaluations).toEqual(
          pairs.map(([user, operation]) => ({
            decision: verdicts.permits({ user, operation, at: studio.now, attributes: {}, credentials }, 4),
          })),
        );
      }
    }),
    { numRuns: 4 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['fired', 'refused', 'not-enabled', 'disable']));
});

test('a role change shows in decisions, in the list of changes and in the exported model', async () => {
  const api = await serve(bank);
  const rights = async () => [await api.may('sam', 'settle-trade'), await api.may('sam', 'book-trade')];
  expect(await rights()).toEqual([true, false]);
  const id = await changeRole([api]);
  expect(await rights()).toEqual([false, true]);
  expect(await api.get(`/v1/instances/${id}`)).toMatchObject({
    status: 'finished',
    steps: 4,
    marking: { closed: 1 },
    enabled: [],
  });
  expect(await api.all('/v1/changes')).toMatchObject([
    { instance: id, user: 'duncan', change: { kind: 'take', user: 'sam', target: 'settlements-clerk' } },
    { instance: id, user: 'bob', change: { kind: 'give', user: 'sam', target: 'trader' } },
  ]);
  expect(find(modelFromJson(await api.get('/v1/model')), 'user', 'sam').positions).toEqual(['trader']);
});

test('an instance says what a user could do, and is listed by workflow and by state', async () => {
  const api = await serve(bank);
  const finished = await changeRole([api]);
  const open = await api.start('security-request');
  await api.act(open, 'pat', 'security-request');
  expect((await api.get(`/v1/instances/${open}?user=pat`)).choices).toMatchObject([
    { transition: 'security-request-approve', outcome: 'refused' },
  ]);
  const listed = async (query: string) => (await api.all(`/v1/instances?${query}`)).map(({ id }) => id);
  expect(await listed('limit=1')).toEqual([finished, open]);
  expect(await listed('finished=false')).toEqual([open]);
  expect(await listed('workflow=change-role')).toEqual([finished]);
  expect((await api.send('/v1/instances?limit=0')).status).toBe(400);
});

test('an act cannot be given a time', async () => {
  const api = await serve(bank, { trustTime: true });
  const id = await api.start('security-request');
  await api.act(id, 'bob', 'security-request');
  // On that day Sam stood in for a manager.
  const { status, body } = await api.act(id, 'sam', 'security-request-approve', { at: '2018-04-01' });
  expect([status, body.error]).toEqual([400, 'The body cannot have “at”.']);
  expect((await api.act(id, 'sam', 'security-request-approve')).status).toBe(403);
});

const loop = modelSchema.parse({
  users: [{ id: '__proto__', roles: ['r'] }],
  roles: [{ id: 'r', operations: ['do'] }],
  operations: [{ id: 'do' }],
  workflows: [
    {
      id: 'loop',
      resource: 'note',
      fields: [
        { id: 'note', type: 'text' },
        { id: '__proto__', type: 'number' },
        { id: 'urgent', type: 'yes-no' },
        { id: 'owner', type: 'user' },
      ],
      places: [{ id: '__proto__', tokens: 1 }],
      transitions: [{ id: 'again', operation: 'do' }],
      arcs: ['input', 'output'].map((kind) => ({ id: kind, kind, place: '__proto__', transition: 'again' })),
    },
  ],
});

test('an id and a count of steps make repeated requests safe, even in a loop', async () => {
  const api = await serve(loop);
  const twice = async (send) => (await Promise.all([send(), send()])).map(({ status }) => status).sort();
  expect(await twice(() => api.post('/v1/instances', { workflow: 'loop', id: 'mine' }))).toEqual([201, 409]);
  expect(await twice(() => api.act('mine', '__proto__', 'again', { steps: 0 }))).toEqual([201, 409]);
  expect(await api.all('/v1/executions?instance=mine&outcome=refused')).toMatchObject([
    { reason: 'The instance has had 1 step, not 0.' },
  ]);
});

test('text stays text in the database', async () => {
  const api = await serve(loop);
  const note = `'); DROP TABLE fourfold_state; -- $1 ?1 \0 \ud800 ğ 😀`;
  const data = Object.fromEntries([
    ['note', note],
    ['__proto__', 7],
  ]);
  const id = await api.start('loop', data);
  expect((await api.act(id, '__proto__', 'again')).status).toBe(201);
  expect((await api.act(id, note, 'again')).status).toBe(403);
  const stored = await api.get(`/v1/instances/${id}`);
  expect(JSON.stringify([stored.data, stored.marking])).toBe(
    JSON.stringify([data, JSON.parse('{"__proto__": 1}')]),
  );
  expect((await api.all('/v1/executions'))[1].user).toBe(
    note.replace('\0', '\ufffd').replace('\ud800', '\ufffd'),
  );
});

test.each([
  [loop, { workflow: 'lop' }, 'There is no workflow “lop”. Did you mean “loop”?'],
  [
    loop,
    { workflow: 'loop', data: { notes: '' } },
    'The workflow “loop” has no field “notes”. Did you mean “note”?',
  ],
  [loop, { workflow: 'loop', data: { note: 1 } }, 'The field “note” must be text.'],
  [
    loop,
    { workflow: 'loop', data: { urgent: 'maybe' } },
    'The field “urgent” must be yes or no, not “maybe”.',
  ],
  [
    loop,
    { workflow: 'loop', data: { owner: 'zed' } },
    'The field “owner” must name a user, and there is none called “zed”.',
  ],
  [
    bank,
    { workflow: 'change-role', data: { employee: 'sam' } },
    'The workflow “change-role” needs a value for “from” and “to”.',
  ],
])('bad start %# stores nothing, and names the cause', async (model, body, error) => {
  const api = await serve(model);
  expect(await api.post('/v1/instances', body)).toMatchObject({ status: 400, body: { error } });
  expect(await api.all('/v1/instances')).toEqual([]);
});
