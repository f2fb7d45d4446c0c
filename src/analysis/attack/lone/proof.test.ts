import fc from 'fast-check';
import { expect, test } from 'vitest';
import { example } from '../../../examples/examples';
import { one } from '../../../model/testing/arbitrary';
import { DEFAULT_BUDGET, finish } from '../../search';
import { attack } from '../attack';
import { exploreRuns } from '../explore';
import { Moves } from '../moves';
import { AttackProblem } from '../problem';
import { movingModel, movingModels } from '../testing/moving';
import { witnessOf } from '../witness';
import { Holdings } from './holdings';
import { loneAttackerFails, rounds } from './proof';

const scale = Number(process.env.FOURFOLD_RUNS ?? 1);

test('the proof never holds where a plain search finds an attack', { timeout: 100_000 * scale }, () => {
  const tally = { roughly: 0, closely: 0, attacked: 0 };
  fc.assert(
    fc.property(movingModels, one([3, 4, 4]), (model, depth) => {
      const problem = new AttackProblem(model, model.threats[0], depth);
      const [roughly, closely] = [false, true].map((each) => finish(loneAttackerFails(problem, each)));
      const { found } = finish(
        exploreRuns(new Moves(problem), DEFAULT_BUDGET, { mostOpen: 2, mostWork: 4000 }, (trail) =>
          witnessOf(problem, trail),
        ),
      );
      if (roughly || closely) expect(found?.sentences).toBeUndefined();
      if (roughly) tally.roughly++;
      else if (closely) tally.closely++;
      else if (found?.sentences.length > 1) tally.attacked++;
    }),
    { numRuns: 300 * scale, endOnFailure: true },
  );
  if (scale > 1) console.log(tally);
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(5);
});

test(
  'it allows for all that anyone comes to hold, or is permitted, in a plain search',
  { timeout: 100_000 * scale },
  () => {
    const keyOf = ({ positions }) => positions.toSorted().join();
    fc.assert(
      fc.property(
        movingModels,
        one([3, 4, 4]),
        one([['o2'], ['o1', 'o2']]),
        fc.boolean(),
        (drawn, depth, operations, closely) => {
          const model = { ...drawn, roles: drawn.roles.map((role) => ({ ...role, delegable: undefined })) };
          const threat = {
            ...model.threats[0],
            attackers: { kind: 'users', users: ['ann'] },
            goal: { kind: 'operation', operations },
          };
          const problem = new AttackProblem(model, threat, depth);
          const walking = rounds(problem, 'ann', closely);
          let step = walking.next();
          while (!step.done) step = walking.next();
          const known = new Map(
            [...step.value].map(([id, all]) => [id, [...all].map(({ user }) => keyOf(user))]),
          );

          const moves = new Moves(problem);
          moves.doubts.tried = (_, { operation }, { outcome, policy, request }) => {
            for (const user of policy.model.users) {
              const holdings = Holdings.of(model, user, depth);
              if (known.get(user.id)?.includes(keyOf(user)) === false)
                expect.fail(`${user.id} holds ${keyOf(user)}`);
              if (
                outcome === 'fired' &&
                user.id === request.user &&
                !holdings.mayDo(operation, request.attributes)
              )
                expect.fail(`${user.id} does ${operation}`);
            }
          };
          finish(exploreRuns(moves, DEFAULT_BUDGET, { mostOpen: 2, mostWork: 6000 }, () => undefined));
        },
      ),
      { numRuns: 150 * scale, endOnFailure: true },
    );
  },
);

const giving = (target) => ({ kind: 'give', user: { from: 'field', id: 'who' }, what: 'position', target });
const ruling = (operation, condition) => [{ condition, scope: { operations: [operation] } }];
const approved = {
  held: [['p0', 'p1'], [], []],
  operations: ['o0', 'o1', 'o0'],
  regulations: ruling('o1', 'actor.id != who'),
};

test.each([
  ['lends a colleague the role to approve', { ...approved, delegable: true }],
  ['first promotes a colleague to approve', { ...approved, give: giving({ from: 'field', id: 'to' }) }],
  [
    'meets a regulation with a lent role',
    {
      held: [['p0'], ['p1'], []],
      operations: ['o0', 'o0', 'o0'],
      regulations: ruling('o0', '"r1" in actor.roles'),
      delegations: [{ from: 'bob', to: 'ann', role: 'r1' }],
      others: 'idle',
    },
  ],
  [
    'has two colleagues do separated tasks',
    {
      held: [['p0'], ['p1'], ['p1']],
      operations: ['o0', 'o1', 'o1'],
      constraints: [{ kind: 'separation', tasks: ['t1', 't2'] }],
    },
  ],
])('nothing is proved of an attacker who %s', (_, parts) => {
  const model = movingModel({
    give: giving({ from: 'model', id: 'p2' }),
    givesAt: 2,
    constraints: [],
    regulations: [],
    delegations: [],
    attackers: { kind: 'users', users: ['ann'] },
    goal: { kind: 'operation', operations: ['o2'] },
    ...parts,
  });
  expect(finish(loneAttackerFails(new AttackProblem(model, model.threats[0], 4), true))).toBe(false);
  expect(finish(attack(model, model.threats[0], 4, DEFAULT_BUDGET)).verdict).toBe('reachable');
});

test(
  'in the bank nobody gets to book trades alone, until the regulations are off',
  { timeout: 100_000 },
  () => {
    const goal = { kind: 'operation', operations: ['book-trade'] };
    const threat = { id: 't', attackers: { kind: 'any', count: 1 }, stolen: [], others: 'working', goal };
    expect(
      [3, 4].map((depth) => finish(attack(example('bank'), threat, depth, DEFAULT_BUDGET)).verdict),
    ).toEqual(['reachable', 'unreachable']);
  },
);

test('a net whose tokens pile up without end makes the proof give up', () => {
  const bank = example('bank');
  const workflows = bank.workflows.map((workflow) => ({
    ...workflow,
    // A step that takes nothing can always fire again.
    arcs: workflow.arcs.filter(
      ({ kind, transition }) => kind !== 'input' || transition !== 'emergency-request',
    ),
  }));
  const threat = bank.threats.find(({ id }) => id === 'clerk-trades');
  const proved = (model) => finish(loneAttackerFails(new AttackProblem(model, threat, 4), false));
  expect([proved(bank), proved({ ...bank, workflows })]).toEqual([true, false]);
});
