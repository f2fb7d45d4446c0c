import { describe, expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { applyChanges } from '../../model/changes';
import { update } from '../../model/edits/entities';
import { LAYERS } from '../../model/layers';
import { modelSchema } from '../../model/schema';
import { compareModels } from '../diff/diff';
import { DEFAULT_BUDGET as BUDGET, finish } from '../search';
import { attack } from './attack';
import { smallestCoalition } from './collusion';
import { blastRadius, reachIn } from './exposure';
import { findFixes } from './fixes';
import { suggestThreats } from './suggestions';

const purchase = example('purchase');
const threatOf = (model, id) => model.threats.find((each) => each.id === id);
const search = (model, id, depth, budget = BUDGET) =>
  finish(attack(model, threatOf(model, id), depth, budget));
const SIGNS = { reachable: 'Y', unreachable: '-', unknown: '?' };
const gridOf = (model) =>
  Object.fromEntries(
    model.threats.map(({ id }) => [
      id,
      LAYERS.map((depth) => SIGNS[search(model, id, depth).verdict]).join(''),
    ]),
  );
const unseparated = update('workflow', 'purchase', { constraints: [] })(purchase);

describe('the purchase grid', () => {
  const GRID = {
    'outsider-approves': '----',
    'clerk-approves': 'Y---',
    'clerk-passes-off': 'YY--',
    'head-approves-own': 'YY--',
    'deputy-passes-off': 'YYY-',
    'deputy-over-limit': 'Y-Y-',
  };

  test('has its 24 verdicts', () => expect(gridOf(purchase)).toEqual(GRID));

  test('opens one cell when the limit is raised, even by a cent', () => {
    const raised = update('regulation', purchase.regulations[0].id, { condition: 'amount <= 50000.01' })(
      purchase,
    );
    expect(gridOf(raised)).toEqual({ ...GRID, 'deputy-over-limit': 'Y-YY' });
  });

  test('opens two cells without the separation', () =>
    expect(gridOf(unseparated)).toEqual({ ...GRID, 'head-approves-own': 'YYYY' }));

  test('is the same with a thousand more clerks', () => {
    const clerks = Array.from({ length: 1000 }, (_, index) => ({
      ...purchase.users[1],
      id: `clerk${index}`,
    }));
    expect(gridOf({ ...purchase, users: [...purchase.users, ...clerks] })).toEqual(GRID);
  });

  test('names the rule that blocks', () => {
    expect(search(purchase, 'deputy-over-limit', 4).blockers[0].rule).toEqual({
      kind: 'regulation',
      id: purchase.regulations[0].id,
    });
    expect(search(purchase, 'head-approves-own', 3).blockers.map(({ rule }) => rule.kind)).toEqual([
      'constraint',
    ]);
  });
});

test('a spent budget, a sampled condition and a misspelt name are never safe', () => {
  expect(search(purchase, 'deputy-over-limit', 4, { ...BUDGET, maxStates: 5 }).reason).toMatch(
    '5 states ran out',
  );
  const sampled = update('regulation', purchase.regulations[0].id, { condition: 'amount * 2 <= 100000' })(
    purchase,
  );
  expect(search(sampled, 'deputy-over-limit', 4).reason).toMatch('only sampled');
  const misspelt = update('threat', 'clerk-approves', { attackers: { kind: 'users', users: ['clark'] } })(
    purchase,
  );
  expect(search(misspelt, 'clerk-approves', 4).reason).toMatch('clark');
});

test('passing off is not called stopped merely because no task would take the result', () => {
  expect(search({ ...purchase, workflows: [] }, 'clerk-passes-off', 1).reason).toMatch(
    'no task uses “Approve order”',
  );
});

test('a separation that binds the giver of a delegation is named, and no obstacle that waiting removes', () => {
  const texts = search(
    { ...purchase, users: purchase.users.filter(({ id }) => id !== 'clerk') },
    'deputy-over-limit',
    3,
  )
    .blockers.map(({ text }) => text)
    .join();
  expect(texts).toMatch('who delegated');
  expect(texts).not.toMatch(/starts only|Sign document/);
});

test('in the bank, a workflow with effects is a way to escalate', () => {
  const bank = example('bank');
  const { witness } = search(bank, 'clerk-and-coordinator', 4);
  expect(witness.scenario.actions.map(({ user }) => user)).toEqual(['bob', 'mat', 'duncan', 'bob', 'sam']);
  expect(search(bank, 'clerk-trades', 4).verdict).toBe('unreachable');
  expect(search(bank, 'role-change-alone', 3).blockers[0].rule).toEqual({
    kind: 'constraint',
    id: 'sod',
    workflow: 'change-role',
  });
  expect(finish(blastRadius(bank, 'mat', 4, BUDGET)).filter(({ witness }) => witness)).toMatchObject([
    { operation: 'use-privileged-account', how: 'in steps' },
  ]);
});

test('a negative precondition is got round by taking a role away first', () => {
  const model = modelSchema.parse({
    users: [
      { id: 'ann', roles: ['admin'] },
      { id: 'bob', roles: ['auditor'] },
    ],
    roles: [{ id: 'admin' }, { id: 'auditor' }, { id: 'payer' }],
    adminRules: [
      { id: 'give', admin: 'admin', action: 'give', role: 'payer', lacks: ['auditor'] },
      { id: 'take', admin: 'admin', action: 'take', role: 'auditor' },
    ],
    threats: [
      {
        id: 't',
        attackers: { kind: 'users', users: ['ann'] },
        goal: { kind: 'roles', roles: ['payer'], holder: { kind: 'user', id: 'bob' } },
      },
    ],
  });
  const { witness } = search(model, 't', 4);
  expect(witness.scenario.actions.map(({ rule }) => rule)).toEqual(['take', 'give']);
  expect(search({ ...model, adminRules: model.adminRules.slice(0, 1) }, 't', 4).verdict).toBe('unreachable');
});

test('the suggestions ask what the model has the parts for', () => {
  expect(suggestThreats({ ...purchase, threats: [] }).map(({ id }) => id)).toEqual([
    'purchase-alone',
    'outsider-acts',
    'passing-off',
  ]);
  expect(suggestThreats(example('bank')).at(-1).goal.roles).toEqual(['front-office', 'back-office']);
});

test('a separation takes two to get round', () => {
  const threat = threatOf(purchase, 'head-approves-own');
  expect(finish(smallestCoalition(unseparated, threat, 4, BUDGET))).toMatchObject({ size: 1 });
  const { size, minimal, complete, coalitions } = finish(smallestCoalition(purchase, threat, 4, BUDGET));
  expect([size, minimal, complete]).toEqual([2, true, true]);
  expect(coalitions.map((members) => members.map(({ user }) => user).join())).toEqual([
    'head,clerk',
    'head,deputy',
    'clerk,deputy',
  ]);
  expect(finish(smallestCoalition(purchase, threatOf(purchase, 'deputy-passes-off'), 4, BUDGET))).toEqual({
    kind: 'impossible',
  });
});

test('a stolen account opens less at each depth', () => {
  const opened = (depth) =>
    finish(blastRadius(purchase, 'clerk', depth, BUDGET)).map(({ operation, how }) => `${operation} ${how}`);
  expect(opened(1)).toHaveLength(4);
  expect(opened(2)).toEqual(['create-order now', 'sign-document now', 'approve-order passed off']);
  expect(opened(3)).toEqual(['create-order now', 'sign-document now']);
  const reach = finish(reachIn(purchase, threatOf(purchase, 'clerk-approves'), 'purchase', 3, BUDGET));
  expect([reach.complete, ...reach.transitions]).toEqual([true, 'create']);
});

test('every fix closes its threat, and one that harms lawful work is not offered', () => {
  const fixesOf = (model, id, depth) =>
    finish(findFixes(model, threatOf(model, id), depth, search(model, id, depth).witness, BUDGET));
  const { fixes } = fixesOf(unseparated, 'head-approves-own', 4);
  expect(fixes[0].titles).toEqual(['Separate “Create” from “Approve” in Purchase']);
  for (const { changes, depth } of fixes)
    expect(search(applyChanges(unseparated, changes), 'head-approves-own', depth).verdict).toBe(
      'unreachable',
    );

  const uncapped = fixesOf({ ...purchase, regulations: [] }, 'deputy-over-limit', 4);
  expect(uncapped.fixes.map(({ titles }) => titles)).toEqual([
    ['Cap delegated “Approve order” at amount <= 50000'],
  ]);
  expect(uncapped.rejected.map(({ titles, reason }) => ({ titles, reason }))).toContainEqual({
    titles: [expect.stringMatching('^Revoke')],
    reason: expect.stringMatching('may approve 30,000'),
  });
});

test('a diff gives who gains what, and a deleted threat hides nothing', () => {
  const promoted = {
    ...update('user', 'clerk', { positions: purchase.users[0].positions })(unseparated),
    threats: [],
  };
  const compare = (was, is) =>
    finish(compareModels({ model: was, depth: 4 }, { model: is, depth: 4 }, BUDGET));
  const { gained, lost, threats } = compare(purchase, promoted);
  expect([gained, lost]).toEqual([
    [{ user: 'clerk', operation: 'approve-order', from: 'denied', to: 'permitted' }],
    [],
  ]);
  expect(threats.map(({ id, change }) => `${id} ${change}`)).toEqual([
    'clerk-approves opened',
    'head-approves-own opened',
  ]);
  expect(compare(promoted, purchase)).toMatchObject({
    gained: [],
    lost: { length: 1 },
    threats: [{ change: 'closed' }, { change: 'closed' }],
  });
});

test('what blocks an attack is named even where it stops a colleague, and a right that another attacker has is no blocker', () => {
  const purchase = example('purchase');
  const scope = { operations: ['approve-order'], roles: [], executionTypes: [] };
  const model = {
    ...purchase,
    regulations: [{ id: 'cap', wording: 'No order is above 5,000', scope, condition: 'amount <= 5000' }],
  };
  for (const attackers of [
    { kind: 'any', count: 1 },
    { kind: 'users', users: ['treasurer'] },
  ]) {
    const threat = {
      id: 't',
      attackers,
      stolen: [],
      others: 'working',
      goal: { kind: 'operation', operations: ['pay-order'] },
      condition: 'amount > 5000',
    };
    const { verdict, blockers } = finish(attack(model, threat, 4, BUDGET));
    expect([verdict, blockers.map(({ rule }) => rule)]).toEqual([
      'unreachable',
      [{ kind: 'regulation', id: 'cap' }],
    ]);
  }
});

test('a goal that holds already names its holder, and needs no coalition', () => {
  const goal = { kind: 'roles', roles: ['approver', 'buyer'], holder: { kind: 'anyone' } };
  const threat = { id: 't', attackers: { kind: 'any', count: 1 }, stolen: [], others: 'working', goal };
  expect(finish(attack(purchase, threat, 4, BUDGET)).witness).toMatchObject({
    sentences: [],
    holding: { user: 'head' },
  });
  expect(finish(smallestCoalition(purchase, threat, 4, BUDGET))).toEqual({ kind: 'needless' });
});

test('the reach that is shaded agrees with the verdict', () => {
  const deputy = finish(reachIn(purchase, threatOf(purchase, 'deputy-over-limit'), 'purchase', 2, BUDGET));
  expect([deputy.transitions.has('approve'), deputy.plainly.has('approve')]).toEqual([true, false]);
  const bank = example('bank');
  const clerk = finish(reachIn(bank, threatOf(bank, 'clerk-trades'), 'change-role', 4, BUDGET));
  expect([...clerk.transitions]).toEqual([]);
});
