import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../../engine/decision/decide';
import { example } from '../../examples/examples';
import { findCycles } from '../../model/cycles';
import { modelSchema } from '../../model/schema';
import { models } from '../../model/testing/arbitrary';
import { evaluation, user } from '../testing/client';
import { serve } from '../testing/serve';
import { todoModel } from '../testing/todo';

const todo = todoModel(
  Object.entries({ ada: 'admin', eve: 'evil_genius', ed: 'editor', vi: 'viewer' }).map(([id, role]) => ({
    id,
    email: `${id}@example.org`,
    roles: [role],
  })),
);
const ofEd = { type: 'todo', id: '1', properties: { ownerID: 'ed@example.org' } };

test('in the todo scenario, an editor needs to own a todo and each senior role has its one exception', async () => {
  const api = await serve(todo);
  const who = async (name: string, resource: object = ofEd) => {
    const { body } = await api.post('/access/v1/search/subject', {
      subject: { type: 'user' },
      action: { name },
      resource,
    });
    return body.results.map(({ id }) => id);
  };
  expect(await who('can_read_todos')).toEqual(['ada', 'eve', 'ed', 'vi']);
  expect(await who('can_update_todo')).toEqual(['eve', 'ed']);
  expect(await who('can_delete_todo')).toEqual(['ada', 'ed']);
  expect(await who('can_delete_todo', { type: 'todo', id: '2' })).toEqual(['ada']);
  expect(await who('can_fly')).toEqual([]);

  const { body } = await api.post('/access/v1/search/action', { subject: user('eve'), resource: ofEd });
  expect(body.results.map(({ name }) => name)).toEqual([
    'can_read_user',
    'can_read_todos',
    'can_create_todo',
    'can_update_todo',
  ]);
});

test('the service decides as the studio does, with and without its reasons', async () => {
  const acyclic = models.filter((model) => findCycles(model).length === 0);
  await fc.assert(
    fc.asyncProperty(acyclic, fc.constantFrom(1, 2, 3, 4), fc.nat(200), async (model, depth, amount) => {
      const api = await serve(model, { depth, trustTime: true });
      const time = '2026-07-05T09:00:00Z';
      const pairs = [...model.users, { id: 'nobody' }].flatMap((each) =>
        model.operations.map(({ id }) => [each.id, id]),
      );
      const body = {
        context: { time },
        evaluations: pairs.map(([id, name]) => evaluation(id, name, { amount })),
      };
      const expected = pairs.map(([id, operation]) =>
        decide(
          model,
          {
            user: id,
            operation,
            at: Date.parse(time),
            attributes: { amount },
            credentials: { kind: 'valid' },
          },
          depth,
        ),
      );
      expect((await api.post('/access/v1/evaluations', body)).body.evaluations).toEqual(
        expected.map(({ decision }) => ({ decision: decision === 'permit' })),
      );
      expect((await api.post('/access/v1/evaluations?explain=true', body)).body.evaluations).toMatchObject(
        expected.map(({ decision, reason, layer }) => ({
          decision: decision === 'permit',
          context: { reason, layer },
        })),
      );
      await api.close();
    }),
    { numRuns: 25 },
  );
});

test('a batch has defaults, stops where its semantic says, and outlives a bad item', async () => {
  const api = await serve(todo);
  const defaults = { subject: user('ed'), action: { name: 'can_update_todo' }, resource: ofEd };
  const evaluations = [{}, { resource: { type: 'todo', id: '2' } }, { subject: user('eve') }];
  const ask = async (more: object) =>
    (await api.post('/access/v1/evaluations', { ...defaults, ...more })).body;
  const decisions = async (evaluations_semantic?: string) =>
    (await ask({ evaluations, options: { evaluations_semantic } })).evaluations.map(
      ({ decision }) => decision,
    );

  expect(await decisions()).toEqual([true, false, true]);
  expect(await decisions('deny_on_first_deny')).toEqual([true, false]);
  expect(await decisions('permit_on_first_permit')).toEqual([true]);
  expect(await ask({ evaluations: [] })).toEqual({ decision: true });
  expect((await ask({ evaluations: [{ resource: { type: 'todo' } }, {}] })).evaluations).toEqual([
    { decision: false, context: { error: { status: 400, message: 'resource.id is missing.' } } },
    { decision: true },
  ]);
  expect(await ask({ resource: undefined, evaluations })).toBe(
    'evaluations[0].resource is missing, and has no default.',
  );
  expect(await ask({ evaluations: Array(1001).fill({}) })).toBe('evaluations: the limit is 1,000.');
});

const ruledBy = (condition: string) =>
  modelSchema.parse({
    users: [{ id: 'ann', roles: ['r'], attributes: { level: 1 } }],
    roles: [{ id: 'r', operations: ['do'] }],
    operations: [{ id: 'do' }],
    regulations: [{ id: 'rule', condition }],
  });

test.each([
  ['x == 1 && request["context.x"] == 2', '"properties": {"x": 1}', '{"x": 2}', true],
  [
    'request["owner.team"] == "a" && "b" in tags',
    '"properties": {"owner": {"team": "a"}, "tags": ["b"]}',
    '{}',
    true,
  ],
  ['request["resource.id"] == "one"', '"properties": {"id": "two"}', '{"resource": {"id": "three"}}', true],
  ['request["subject.boss"] == true', '"properties": {}', '{"subject": {"boss": true}}', false],
  [
    'request["subject.level"] == 9 && actor.level == 1 && !has(request.level)',
    '"x": 0',
    '{"actor": "boss"}',
    true,
  ],
  [
    'request["__proto__"] == "p" && !has(request.constructor)',
    '"properties": {"__proto__": "p"}',
    '{}',
    true,
  ],
  ['!has(request.amount) || amount < 5', '"properties": {"amount": [9]}', '{}', false],
  ['amount > 5', '"properties": {"amount": 1e999}', '{}', false],
])('properties reach the condition %s', async (condition, resource, context, decision) => {
  const api = await serve(ruledBy(condition));
  const body = `{"subject": {"type": "user", "id": "ann", "properties": {"level": 9}}, "action": {"name": "do"},
    "resource": {"type": "thing", "id": "one", ${resource}}, "context": ${context}, "unknown": true}`;
  expect((await api.send('/access/v1/evaluation', { method: 'POST', body })).body).toEqual({ decision });
});

test('the caller chooses the time of a decision only where the operator allows it', async () => {
  const model = ruledBy('time < timestamp("2001-01-01T00:00:00Z")');
  const asked = (time: string) =>
    ['/access/v1/evaluation', { ...evaluation('ann', 'do'), context: { time } }] as const;
  const [wary, trusting] = [await serve(model), await serve(model, { trustTime: true })];
  expect((await wary.post(...asked('2000-06-01'))).body.decision).toBe(false);
  expect((await trusting.post(...asked('2000-06-01'))).body.decision).toBe(true);
  expect((await trusting.post(...asked('yesterday'))).status).toBe(400);
});

test('a subject that is no user is denied, though a user has its id', async () => {
  const api = await serve(todo);
  const asked = { ...evaluation('ada', 'can_read_todos'), subject: { type: 'robot', id: 'ada' } };
  expect((await api.post('/access/v1/evaluation', asked)).body.decision).toBe(false);
  for (const kind of ['subject', 'resource', 'action']) {
    expect((await api.post(`/access/v1/search/${kind}`, asked)).body.results).toEqual([]);
  }
});

test('operations called resource:action are evaluated and searched by their parts', async () => {
  const api = await serve(
    modelSchema.parse({
      users: [{ id: 'ann', roles: ['r'] }],
      roles: [{ id: 'r', operations: ['a:read', 'c:read', 'a:write'] }],
      operations: ['a:read', 'b:read', 'c:read', 'a:write'].map((id) => ({ id })),
    }),
  );
  const asked = { subject: user('ann'), action: { name: 'read' }, resource: { type: 'file', id: 'a' } };
  expect((await api.post('/access/v1/evaluation', asked)).body.decision).toBe(true);
  expect((await api.post('/access/v1/search/resource', asked)).body.results).toEqual([
    { type: 'file', id: 'a' },
    { type: 'file', id: 'c' },
  ]);
  expect((await api.post('/access/v1/search/action', asked)).body.results).toEqual([
    { name: 'read' },
    { name: 'write' },
  ]);
});

test('pages cover a search once, and a token is good for its own search only', async () => {
  const api = await serve(todo);
  const page = (name: string, token?: string) =>
    api.post('/access/v1/search/subject', { ...evaluation('', name), page: { limit: 2, token } });
  const first = (await page('can_read_todos')).body;
  const second = (await page('can_read_todos', first.page.next_token)).body;
  expect([first.results, second.results]).toEqual([['ada', 'eve'].map(user), ['ed', 'vi'].map(user)]);
  expect(second.page).toEqual({ next_token: '', count: 2 });
  expect((await page('can_read_user', first.page.next_token)).status).toBe(400);
  expect((await page('can_read_todos', 'rubbish')).status).toBe(400);
});

test('an instance is a resource, on which only what can be done now is permitted', async () => {
  const api = await serve(example('bank'));
  const ids = [];
  for (const requester of ['pat', 'bob', 'bob']) {
    ids.push(await api.start('security-request'));
    await api.act(ids.at(-1), requester, 'security-request');
  }
  const asked = {
    subject: user('pat'),
    action: { name: 'security-request-approve' },
    resource: { type: 'instance', id: ids[0] },
  };
  expect(await api.may('pat', 'security-request-approve')).toBe(true);
  expect((await api.post('/access/v1/evaluation?explain=true', asked)).body).toMatchObject({
    decision: false,
    context: { layer: 3 },
  });
  expect((await api.post('/access/v1/search/subject', asked)).body.results).toEqual([
    user('mat'),
    user('duncan'),
  ]);
  expect(
    (await api.post('/access/v1/search/action', { ...asked, subject: user('mat') })).body.results,
  ).toEqual([asked.action]);

  const inbox = async (token?: string) =>
    (await api.post('/access/v1/search/resource', { ...asked, page: { limit: 1, token } })).body;
  const first = await inbox();
  expect([...first.results, ...(await inbox(first.page.next_token)).results].map(({ id }) => id)).toEqual(
    ids.slice(1),
  );
  expect(
    (await api.post('/access/v1/evaluation', { ...asked, resource: { type: 'instance', id: 'none' } })).body
      .decision,
  ).toBe(false);
  expect(await api.all('/v1/executions')).toHaveLength(3);
});

test('discovery names the endpoints at the public address', async () => {
  const api = await serve(todo, { publicUrl: 'https://pdp.example.org/' });
  expect(await api.get('/.well-known/authzen-configuration')).toMatchObject({
    policy_decision_point: 'https://pdp.example.org',
    access_evaluation_endpoint: 'https://pdp.example.org/access/v1/evaluation',
    search_action_endpoint: 'https://pdp.example.org/access/v1/search/action',
  });
});
