import fc from 'fast-check';
import { modelSchema } from '../schema';
import { isoTime } from '../time';

// Few ids, so that rules collide often. Some are names that trip up plain objects.
export const USERS = ['ann', 'bob', '__proto__'];
const POSITIONS = ['p0', 'p1', 'constructor'];
export const ROLES = ['r0', 'r1', 'r2', 'toString'];
export const OPERATIONS = ['o0', 'o1'];
export const TASKS = ['t0', 't1', 't2', 't3'];
export const PLACES = ['a', 'b', 'c', 'd'];
const GROUPS = ['g0', 'g1'];

export const DAY = 86_400_000;
export const one = (items) => fc.constantFrom(...items);
const some = (items, maxLength = items.length) =>
  fc.subarray(items, { maxLength: Math.min(maxLength, items.length) });
const rarely = (usual, rare) =>
  fc.oneof({ weight: 5, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: rare });
const day = (min, max) => fc.integer({ min, max }).map((n) => isoTime(n * DAY));
const each = (ids, fields) =>
  fc.tuple(...ids.map((id, index) => fc.record({ id: fc.constant(id), ...fields(index) })));
const several = (stem, item, maxLength, minLength = 0) =>
  fc
    .array(item, { minLength, maxLength })
    .map((items) => items.map((fields, index) => ({ id: `${stem}${index}`, ...fields })));

/** Each condition with its meaning in plain code, for reference evaluators. */
export const CONDITIONS = new Map([
  ['amount <= 10', ({ attributes }) => typeof attributes.amount === 'number' && attributes.amount <= 10],
  ['!(amount < 5)', ({ attributes }) => typeof attributes.amount === 'number' && attributes.amount >= 5],
  ['actor.id != "bob"', ({ user }) => user !== 'bob'],
  ['time < timestamp("1970-01-03")', ({ at }) => at < 2 * DAY],
  [
    'size(instance.performers["t0"]) < 2',
    ({ instance }) =>
      !!instance && new Set(instance.history.filter((e) => e.task === 't0').map((e) => e.user)).size < 2,
  ],
  ['false', () => false],
  ['broken (', () => false],
]);

export const constraints = several(
  'c',
  fc.oneof(
    {
      weight: 3,
      arbitrary: fc.record({ kind: fc.constant('separation'), tasks: fc.subarray(TASKS, { minLength: 2 }) }),
    },
    fc.record({ kind: fc.constant('binding'), tasks: some(TASKS) }),
    fc.record({ kind: fc.constant('at-most'), tasks: some(TASKS), users: one([1, 2]) }),
    fc.record({
      kind: fc.constant('one-team'),
      tasks: some(TASKS),
      teams: fc.array(some(USERS), { maxLength: 2 }),
    }),
  ),
  2,
);

export const workflows = fc.record({
  id: fc.constant('w'),
  places: each(PLACES, () => ({ tokens: one([0, 0, 1, 1, 2, 3]) })),
  transitions: each(TASKS, () => ({
    operation: one([undefined, ...OPERATIONS, ...OPERATIONS]),
    guard: rarely(undefined, one([...CONDITIONS.keys()])),
  })),
  arcs: fc
    .tuple(
      // Every transition takes from somewhere, so that a fair share of the nets is bounded.
      fc.tuple(
        ...TASKS.flatMap((transition) =>
          ['input', 'output'].map((kind) => one(PLACES).map((place) => ({ place, transition, kind }))),
        ),
      ),
      fc.array(
        fc.record({
          place: one(PLACES),
          transition: one(TASKS),
          kind: one(['input', 'input', 'output', 'inhibitor', 'reset']),
          weight: one([1, 1, 2, 3]),
        }),
        { maxLength: 4 },
      ),
    )
    .map((arcs) => arcs.flat().map((arc, index) => ({ id: `arc${index}`, ...arc }))),
  constraints,
});

/** Small acyclic models that use every feature. */
export const models = fc
  .record({
    users: each(USERS, () => ({
      status: fc.oneof({ weight: 12, arbitrary: fc.constant('active') }, fc.constant('disabled')),
      positions: some(POSITIONS, 2),
      roles: some(ROLES, 1),
      groups: some(GROUPS),
    })),
    groups: each(GROUPS, () => ({})),
    positions: each(POSITIONS, (index) => ({
      inherits: some(POSITIONS.slice(index + 1)),
      roles: some(ROLES, 1),
    })),
    roles: each(ROLES, (index) => ({
      inherits: some(ROLES.slice(index + 1), 2),
      operations: some(OPERATIONS),
    })),
    operations: each(OPERATIONS, () => ({})),
    systemAccess: rarely(
      { mechanism: 'login' },
      one([{ mechanism: 'radius' }, { mechanism: 'kerberos', ticketMinutes: 1440 }]),
    ),
    accessList: several(
      'e',
      fc.record({
        subject: one([
          ...USERS.map((id) => ({ kind: 'user', id })),
          ...GROUPS.map((id) => ({ kind: 'group', id })),
        ]),
        operation: one(OPERATIONS),
        effect: one(['permit', 'permit', 'deny']),
        standIn: fc.boolean(),
      }),
      3,
    ),
    delegations: several(
      'd',
      fc.record({
        from: one(USERS),
        to: one(USERS),
        role: one(ROLES),
        start: rarely(undefined, day(0, 2)),
        end: rarely(undefined, day(1, 4)),
        revokedAt: rarely(undefined, day(1, 4)),
        passOn: fc.boolean(),
      }),
      6,
    ),
    exclusions: rarely(
      [],
      several('x', fc.record({ kind: one(['static', 'dynamic']), roles: some(ROLES, 3) }), 2, 1),
    ),
    regulations: several(
      'n',
      fc.record({
        scope: fc.record({
          operations: some(OPERATIONS),
          roles: some(ROLES, 2),
          executionTypes: some(['own', 'delegated']),
        }),
        condition: one([...CONDITIONS.keys()]),
      }),
      2,
    ),
    workflows: fc.tuple(workflows),
  })
  .map((input) => modelSchema.parse(JSON.parse(JSON.stringify(input))));
