import fc from 'fast-check';
import { modelSchema } from '../../../model/schema';
import { one } from '../../../model/testing/arbitrary';

const USERS = ['ann', 'bob', 'cy'];
const POSITIONS = ['p0', 'p1', 'p2'];
const TASKS = ['t0', 't1', 't2'];

const seldom = (usual, rare, weight = 4) => fc.oneof({ weight, arbitrary: fc.constant(usual) }, rare);
const field = (id) => ({ from: 'field', id });

const effect = (kind, id) =>
  fc.record({
    kind: fc.constant(kind),
    user: seldom(field('who'), one([{ from: 'actor' }, { from: 'model', id: 'ann' }])),
    what: fc.constant('position'),
    target: seldom(
      field(id),
      one(POSITIONS).map((each) => ({ from: 'model', id: each })),
    ),
    until: seldom(undefined, fc.constant({ from: 'firing', minutes: 5 })),
  });

const condition = one([
  'from in user(who).positions',
  '!(to in user(who).positions)',
  'actor.id != who',
  'to in actor.positions || from in actor.positions',
  '!("p1" in actor.positions)',
  '"r1" in actor.roles',
  'to != "p2" || "p1" in user("bob").positions',
  'who != "ann"',
]);

const operation = one(['o0', 'o0', 'o1', 'o1']);

/** Small models with a workflow that moves any user between any positions, and one attacker who wants the last one's right. */
export const movingModels = fc
  .record({
    held: fc.tuple(...USERS.map(() => one([['p0'], ['p0'], ['p1'], ['p0', 'p1'], []]))),
    operations: fc.tuple(fc.constant('o0'), operation, operation),
    take: seldom(undefined, effect('take', 'from'), 1),
    give: effect('give', 'to'),
    givesAt: one([1, 2, 2]),
    constraints: fc.array(
      fc.record({
        kind: one(['separation', 'binding']),
        tasks: fc.subarray(TASKS, { minLength: 2, maxLength: 2 }),
      }),
      { maxLength: 2 },
    ),
    regulations: fc.array(
      fc.record({
        condition,
        scope: fc.record({
          operations: operation.map((id) => [id]),
          executionTypes: seldom([], one([['own'], ['delegated']]), 2),
        }),
      }),
      { maxLength: 3 },
    ),
    delegations: seldom(
      [],
      fc.tuple(fc.record({ from: fc.constant('bob'), to: one(['ann', 'cy']), role: one(['r1', 'r2']) })),
    ),
    delegable: seldom(undefined, fc.constant(true)),
    attackers: one([
      { kind: 'users', users: ['ann'] },
      { kind: 'any', count: 1 },
    ]),
    others: one(['working', 'working', 'idle']),
    goal: seldom(
      { kind: 'operation', operations: ['o2'] },
      one([
        { kind: 'operation', operations: ['o1'] },
        { kind: 'roles', roles: ['r2'], holder: { kind: 'attacker' } },
        { kind: 'place', workflow: 'move', place: 's3' },
        { kind: 'tasks', workflow: 'move', tasks: ['t0', 't2'] },
      ]),
      1,
    ),
  })
  .map(movingModel);

export function movingModel({
  held,
  operations,
  take,
  give,
  givesAt,
  constraints,
  regulations,
  delegations,
  delegable,
  ...threat
}) {
  const numbered = (stem, items) => items.map((each, index) => ({ id: `${stem}${index}`, ...each }));
  const workflow = {
    id: 'move',
    fields: [
      { id: 'who', type: 'user' },
      { id: 'from', type: 'position' },
      { id: 'to', type: 'position' },
    ],
    places: numbered('s', [{ tokens: 1 }, {}, {}, {}]),
    transitions: numbered(
      't',
      operations.map((id, index) => ({
        operation: id,
        effects: [index === 1 && take, index === givesAt && give].filter(Boolean),
      })),
    ),
    arcs: numbered(
      'a',
      TASKS.flatMap((transition, index) => [
        { transition, kind: 'input', place: `s${index}` },
        { transition, kind: 'output', place: `s${index + 1}` },
      ]),
    ),
    constraints: numbered('c', constraints),
  };
  const file = {
    users: USERS.map((id, index) => ({ id, positions: held[index] })),
    positions: numbered(
      'p',
      POSITIONS.map((_, index) => ({ roles: [`r${index}`] })),
    ),
    roles: numbered(
      'r',
      POSITIONS.map((_, index) => ({ operations: [`o${index}`], delegable })),
    ),
    operations: numbered('o', [{}, {}, {}]),
    regulations: numbered('n', regulations),
    delegations: numbered('d', delegations),
    workflows: [workflow],
    threats: [{ id: 'threat', ...threat }],
  };
  return modelSchema.parse(JSON.parse(JSON.stringify(file)));
}
