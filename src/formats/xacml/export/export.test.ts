import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conditionOf, policyOf } from '../../../engine/decision/policy';
import { rule } from '../../../engine/decision/rule';
import { instances, situations } from '../../../engine/testing/requests';
import { TERMS } from '../../../engine/xacml/vocabulary';
import { exampleFile } from '../../../examples/examples';
import { modelSchema } from '../../../model/schema';
import { DAY, models, one, OPERATIONS, USERS } from '../../../model/testing/arbitrary';
import { importFiles } from '../../import';
import { evaluate, exportXacml, readPolicies, readRequest, toXacmlRequest, writeRequest } from '../xacml';

const example = (name) => importFiles([exampleFile(name)]).model;
const HOUR = DAY / 24;

function exported(model) {
  const policies = readPolicies({ name: 'export', text: exportXacml(model) });
  expect(policies.faults).toEqual([]);
  return policies;
}

const hasFault = (node) => node.tone === 'fault' || node.children.some(hasFault);

/** Engines differ on what `and` and `or` make of an Indeterminate, so none may arise at all. */
function expectAlike(model, policies, request, trace = false) {
  const policy = policyOf(model);
  const { decision, tree } = evaluate(policies, toXacmlRequest(policy, request), { at: 0, trace });
  const ruling = rule(policy, request, 4);
  if (decision !== (ruling.permitted ? 'Permit' : 'Deny') || (trace && hasFault(tree)))
    expect.fail(`${decision} for ${JSON.stringify(request)}`);
  return ruling;
}

const within = ({ workflows: [{ id, constraints }] }, instance) =>
  instance && { ...instance, workflow: id, constraints };

test('the exported policy decides as the model does', () => {
  const seen = new Set();
  fc.assert(
    fc.property(models, fc.array(situations, { minLength: 3, maxLength: 3 }), (drawn, some) => {
      // The export refuses a condition that does not parse.
      const model = {
        ...drawn,
        regulations: drawn.regulations.filter((each) => conditionOf(each).kind === 'valid'),
      };
      const policies = exported(model);
      for (const [index, situation] of some.entries())
        for (const user of [...USERS, 'stranger'])
          for (const operation of [...OPERATIONS, 'unknown']) {
            const request = { ...situation, user, operation, instance: within(model, situation.instance) };
            const { permitted, cause, grant } = expectAlike(model, policies, request, index === 0);
            seen.add(permitted ? grant.kind : cause.kind);
          }
    }),
    { numRuns: 150 * Number(process.env.FOURFOLD_RUNS ?? 1) },
  );
  for (const kind of [
    'own',
    'listed',
    'delegated',
    'disabled',
    'denied-by-entry',
    'no-grant',
    'constraint',
    'exclusion',
    'regulation',
  ])
    expect(seen).toContain(kind);
});

const ATOMS = [
  'x > 10',
  'x == 100',
  'x != y',
  'x <= y',
  'x * 1.1 > 110',
  'x * 1.1 >= 110',
  '(5 - x) / 3 == 0.1',
  '-x < -10',
  'x * 1e300 * 1e300 > 1',
  'x * 1.2 > actor.limit',
  'x',
  'x == true',
  'x == null',
  'x == "a"',
  'x < "b"',
  'x in ["a", "ann"]',
  'x in [10, "a", 100]',
  'x in ["1970-01-02", "a"]',
  '"a" in x',
  'has(request.x)',
  'request["y"] == x',
  'x.startsWith("a")',
  'x.contains(y)',
  'x == actor.id',
  'user(x).limit > 10',
  '"r1" in actor.roles',
  'x in actor.roles',
  '"r2" in user(x).roles',
  'actor.roles.exists(r, r.endsWith("0"))',
  'actor.groups.all(g, g in user(x).groups)',
  'has(actor.limit)',
  'size(actor.positions) > 1',
  'operation == "o0"',
  'time.getHours() >= 8',
  'time.getHours() % 2 == 1',
  'time.getDayOfWeek() == 5',
  'time < x',
  'x >= "1970-01-02"',
  'x <= time + duration("8h")',
  'time - timestamp(x) < duration("24h")',
  'actor.id in instance.performers["t0"]',
  'instance.task == "t1"',
  '(y ? x : 5) > 7',
  '{"a": 1, "ann": 2}[actor.id] == 2',
];
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    one(ATOMS),
    tie('condition').map((inner) => `!(${inner})`),
    fc.tuple(tie('condition'), one(['&&', '||']), tie('condition')).map((parts) => `(${parts.join(' ')})`),
  ),
}));
const VALUES = [
  undefined,
  0,
  4.7,
  10,
  10.5,
  100,
  100.00000000000001,
  1e300,
  true,
  false,
  'a',
  'ann',
  'bob',
  'r1',
  '1970-01-02',
  '1970-01-02T01:00:00+01:00',
  '1970-01-01T08:00:00Z',
  ['a'],
  [],
];

test('a translated condition is met exactly when the engine finds it met', () => {
  const settings = fc.record({
    x: one(VALUES),
    y: one(VALUES),
    at: one([0, 8 * HOUR - 1, 8 * HOUR, DAY, 2 * DAY + 9 * HOUR]),
    user: one(USERS),
    instance: instances,
  });
  const outcomes = new Set();
  const check = (base, source, some) => {
    const model = {
      ...base,
      users: base.users.map((user, index) => ({
        ...user,
        attributes: [{ limit: 120 }, { limit: 5 }, { limit: 'none' }][index] ?? {},
      })),
      accessList: USERS.map((id) => ({
        id,
        subject: { kind: 'user', id },
        operation: 'o0',
        effect: 'permit',
        standIn: false,
      })),
      workflows: base.workflows.map((each) => ({ ...each, constraints: [] })),
      regulations: [{ id: 'n', scope: { operations: [], roles: [], executionTypes: [] }, condition: source }],
    };
    const policies = exported(model);
    for (const [index, { x, y, instance, ...rest }] of some.entries()) {
      // Two lists are the one thing that the export cannot compare, and it denies.
      const attributes = JSON.parse(JSON.stringify({ x, y: Array.isArray(y) ? undefined : y }));
      const request = {
        ...rest,
        operation: 'o0',
        attributes,
        credentials: { kind: 'valid' },
        instance: within(model, instance),
      };
      outcomes.add(`${expectAlike(model, policies, request, index % 2 === 0).permitted} ${source}`);
    }
  };
  const [bases, sampled] = [fc.sample(models, ATOMS.length), fc.sample(settings, 2 * VALUES.length)];
  const everyValue = sampled.map((each, index) => ({ ...each, x: VALUES[index % VALUES.length] }));
  ATOMS.forEach((atom, index) =>
    [atom, `!(${atom})`].forEach((source) => check(bases[index], source, everyValue)),
  );
  expect(ATOMS.filter((atom) => !outcomes.has(`true ${atom}`) && !outcomes.has(`true !(${atom})`))).toEqual(
    [],
  );
  fc.assert(fc.property(models, condition, fc.array(settings, { minLength: 15, maxLength: 15 }), check), {
    numRuns: 50 * Number(process.env.FOURFOLD_RUNS ?? 1),
  });
});

test("the bank's role change is decided alike for everyone", () => {
  const model = example('bank');
  const policies = exported(model);
  const { id, constraints, transitions } = model.workflows.find((each) => each.id === 'change-role');
  const permitted = transitions.flatMap(({ id: task, operation }) =>
    model.users.filter(({ id: user }) => {
      const attributes = { employee: 'sam', from: 'settlements-clerk', to: 'trader' };
      const instance = { workflow: id, task, constraints, history: [] };
      return expectAlike(
        model,
        policies,
        { user, operation, at: 0, attributes, credentials: { kind: 'valid' }, instance },
        true,
      ).permitted;
    }),
  );
  expect(permitted.map((user) => user.id)).toEqual(expect.arrayContaining(['bob', 'mat', 'duncan']));
});

test('an incomplete or doubled request is denied', () => {
  const model = example('purchase');
  const [policies, [workflow]] = [exported(model), model.workflows];
  const instance = { workflow: workflow.id, task: 'approve', constraints: workflow.constraints, history: [] };
  const request = {
    user: 'head',
    operation: 'approve-order',
    at: 0,
    attributes: {},
    credentials: { kind: 'valid' },
    instance,
  };
  const { values } = readRequest({
    name: 'request',
    text: writeRequest(toXacmlRequest(policyOf(model), request)),
  });
  const decide = (some) => evaluate(policies, { values: some }, { at: 0 }).decision;
  expect([decide(values), decide([])]).toEqual(['Permit', 'Deny']);
  for (const { id } of [
    TERMS.user,
    TERMS.operation,
    TERMS.authenticated,
    TERMS.workflow,
    TERMS.task,
    TERMS.history,
  ]) {
    expect(decide(values.filter((each) => each.id !== id)), id).toBe('Deny');
    expect(decide([...values, values.find((each) => each.id === id)]), id).toBe('Deny');
  }
});

const ruled = (regulation) =>
  modelSchema.parse({
    name: '<img src=x> & co',
    users: [{ id: '__proto__', roles: ['a b'] }],
    roles: [{ id: 'a b', operations: ['<é>'] }],
    operations: [{ id: '<é>' }],
    regulations: [{ id: 'odd', name: 'Odd rule', ...regulation }],
  });

test.each([
  ['ok && a * b > 5', 'in a * b, it calculates with two values of the case data'],
  ['code.matches("^A")', 'in code.matches("^A"), matches() has no counterpart'],
  ['time.getHours("Europe/London") > 8', 'XACML knows no time zone by name'],
  ['amount >', 'its condition is not valid'],
])('%s is refused by name', (condition, reason) => {
  expect(() => exportXacml(ruled({ condition }))).toThrow(
    'the regulation “Odd rule” cannot be written in XACML',
  );
  expect(() => exportXacml(ruled({ condition }))).toThrow(reason);
});

test('names stay text, ids are URIs, and only what Balana has is used', () => {
  const model = ruled({ condition: 'request["due date"] <= time + duration("1h") && time.getHours() < 9' });
  const request = {
    user: '__proto__',
    operation: '<é>',
    at: 0,
    attributes: { 'due date': '1970-01-01' },
    credentials: { kind: 'valid' },
  };
  expect(expectAlike(model, exported(model), request).permitted).toBe(true);
  const text = [model, example('bank'), example('purchase'), example('ministry')].map(exportXacml).join();
  for (const [, id] of text.matchAll(/(?:Rule|Policy|PolicySet|Attribute)Id="([^"]*)"/g))
    expect(id).toMatch(/^[\w.:%-]+$/);
  expect(text).not.toMatch(
    /XMLSchema#\w+Duration|3\.0:function:(?!string-(starts-with|ends-with|contains))|<Function|urn:uel/,
  );
});
