import { describe, expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { modelSchema } from '../../model/schema';
import { parseTime } from '../../model/time';
import { decide } from './decide';
import { effectiveAccess } from './effective';
import { policyOf } from './policy';

const purchase = example('purchase');
const ask = (
  model,
  user,
  operation,
  { depth = 4, at = '2026-07-05', credentials = { kind: 'valid' }, ...attributes } = {},
) => decide(model, { user, operation, at: parseTime(at), attributes, credentials }, depth);
const deputy = (options) => ask(purchase, 'deputy', 'approve-order', options);

describe("the deputy's approval", () => {
  test('is permitted at 50,000, under the delegation', () => {
    expect(deputy({ amount: 50_000 })).toMatchObject({
      decision: 'permit',
      executionType: 'delegated',
      delegations: [{ from: 'head', to: 'deputy' }],
      path: [{ id: 'head' }, { id: 'head-of-purchasing' }, { id: 'approver' }, { id: 'approve-order' }],
    });
  });

  test('of 50,001 is permitted at depth 3 and denied at depth 4, with the clause and its value', () => {
    expect(deputy({ amount: 50_001, depth: 3 }).decision).toBe('permit');
    const denied = deputy({ amount: 50_001 });
    expect(denied).toMatchObject({ decision: 'deny', layer: 4, denial: 'forbidden' });
    expect(denied.reason).toBe(
      'Denied at layer 4: “A delegated approval may not exceed 50,000” is not met, as Amount is 50,001.',
    );
    expect(denied.trace.map((step) => step.outcome)).toEqual(['passed', 'passed', 'passed', 'denied']);
    expect(denied.trace[3].checks[0].failure.values).toEqual([{ name: 'amount', value: '50,001' }]);
  });

  test.each([
    [{}, 'amount is missing'],
    [{ amount: NaN }, 'amount is NaN'],
    [{ amount: '100' }, '“100” is text and cannot be compared with a number'],
  ])('with %o is denied at layer 4, with the cause', (attributes, cause) => {
    expect(deputy(attributes)).toMatchObject({
      decision: 'deny',
      layer: 4,
      reason: expect.stringContaining(cause),
    });
  });

  test('holds from the start of the interval up to, and not at, its end', () => {
    expect(deputy({ amount: 1, at: '2026-06-30T23:59:59Z' }).reason).toContain('starts only on 2026-07-01');
    expect(deputy({ amount: 1, at: '2026-07-01' }).decision).toBe('permit');
    expect(deputy({ amount: 1, at: '2026-07-14T23:59:59.999Z' }).decision).toBe('permit');
    expect(deputy({ amount: 1, at: '2026-07-15' }).reason).toContain('ended on 2026-07-15');
  });

  test('is forbidden by the stand-in list at depth 2, even when lawful', () => {
    expect(deputy({ amount: 30_000, depth: 2 })).toMatchObject({
      decision: 'deny',
      layer: 2,
      denial: 'forbidden',
    });
  });

  test('dies when the head loses the role', () => {
    const model = {
      ...purchase,
      users: purchase.users.map((user) => (user.id === 'head' ? { ...user, positions: [] } : user)),
    };
    expect(ask(model, 'deputy', 'approve-order', { amount: 1 })).toMatchObject({
      layer: 3,
      denial: 'not-permitted',
    });
  });

  test('is conditional before the amount is known', () => {
    const access = (user, depth) =>
      effectiveAccess(policyOf(purchase), user, 'approve-order', parseTime('2026-07-05'), depth).access;
    expect([1, 2, 3, 4].map((depth) => access('deputy', depth))).toEqual([
      'permitted',
      'denied',
      'permitted',
      'conditional',
    ]);
    expect(access('head', 4)).toBe('permitted');
  });
});

test('at depth 1 a user may do every operation of the model, and no other', () => {
  expect(ask(purchase, 'clerk', 'pay-order', { depth: 1 }).decision).toBe('permit');
  expect(ask(purchase, 'clerk', 'constructor', { depth: 1 }).decision).toBe('deny');
  expect(ask(purchase, '__proto__', 'pay-order', { depth: 1 })).toMatchObject({
    layer: 1,
    denial: 'no-access',
  });
});

test('Kerberos wants a ticket within its lifetime', () => {
  const holding = (credentials) =>
    ask(example('kerberos'), 'head', 'approve-order', { depth: 1, at: '2026-07-05T16:00Z', credentials });
  expect(holding({ kind: 'password' }).reason).toContain('holds no Kerberos ticket');
  expect(holding({ kind: 'ticket', issued: '2026-07-05T08:01Z' }).decision).toBe('permit');
  expect(holding({ kind: 'ticket', issued: '2026-07-05T08:00Z' }).reason).toContain(
    'expired at 2026-07-05 16:00 UTC',
  );
  expect(holding({ kind: 'ticket', issued: '2026-07-06' }).reason).toContain('not valid before');
});

test('RADIUS consults the access list as part of system access', () => {
  const model = { ...purchase, systemAccess: { mechanism: 'radius' } };
  expect(ask(model, 'clerk', 'approve-order', { depth: 1 })).toMatchObject({ decision: 'deny', layer: 1 });
  expect(ask(model, 'head', 'approve-order', { depth: 1 }).decision).toBe('permit');
});

test('a delegation is passed on only if it allows that, and a ring of delegations grants nothing', () => {
  const model = (delegations) =>
    modelSchema.parse({
      users: [{ id: 'a', roles: ['r'] }, { id: 'b' }, { id: 'c' }],
      roles: [{ id: 'r', operations: ['o'] }],
      operations: [{ id: 'o' }],
      delegations: delegations.map(([from, to, passOn]) => ({ id: from + to, from, to, role: 'r', passOn })),
    });
  expect(
    ask(
      model([
        ['a', 'b', true],
        ['b', 'c', false],
      ]),
      'c',
      'o',
    ).reason,
  ).toContain('delegated by a through b');
  expect(
    ask(
      model([
        ['a', 'b', false],
        ['b', 'c', true],
      ]),
      'c',
      'o',
    ).decision,
  ).toBe('deny');
  expect(
    ask(
      model([
        ['c', 'b', true],
        ['b', 'c', true],
      ]),
      'c',
      'o',
    ).decision,
  ).toBe('deny');
});

test('a cycle denies at layer 3 and names its members', () => {
  const model = modelSchema.parse({
    users: [{ id: 'u', roles: ['a'] }],
    roles: [
      { id: 'a', inherits: ['b'], operations: ['o'] },
      { id: 'b', inherits: ['a'] },
    ],
    operations: [{ id: 'o' }],
  });
  expect(ask(model, 'u', 'o').reason).toBe('Denied at layer 3: the roles inherit in a cycle: a → b → a.');
});

test('a user attribute cannot pose as a built-in field', () => {
  const model = modelSchema.parse({
    users: [{ id: 'u', roles: ['r'], attributes: { roles: ['admin'] } }],
    roles: [{ id: 'r', operations: ['o'] }],
    operations: [{ id: 'o' }],
    regulations: [{ id: 'n', condition: '"admin" in actor.roles' }],
  });
  expect(ask(model, 'u', 'o', { actor: 'x' })).toMatchObject({ decision: 'deny', layer: 4 });
});

test.each([
  ['amount <= 10', { amount: 12_000 }, 'is not met, as Amount is 12,000'],
  [
    'request.amount <= 10 || urgent',
    { amount: 11, urgent: false },
    'is not met, as Amount is 11 and urgent is no',
  ],
  ['actor.id != "head"', {}, 'is not met, as the actor is Head'],
  ['time.getHours() > 8 || time.getHours() > 7', {}, 'is not met, as it is 2026-07-05'],
  ['"payer" in actor.roles', {}, 'is not met'],
  ['amount <= 10', {}, 'cannot be checked, as amount is missing'],
])(
  'a regulation with a wording denies in plain words, and its trace has the clause: %s',
  (condition, attributes, words) => {
    const scope = { operations: [], roles: [], executionTypes: [] };
    const model = {
      ...example('purchase'),
      regulations: [{ id: 'r', wording: 'Be good.', scope, condition }],
    };
    const request = {
      user: 'head',
      operation: 'approve-order',
      at: Date.UTC(2026, 6, 5),
      attributes,
      credentials: { kind: 'valid' },
    };
    const { reason, trace } = decide(model, request);
    expect(reason).toBe(`Denied at layer 4: “Be good” ${words}.`);
    expect(trace[3].checks[0].failure.clause).toBe(condition);
  },
);
