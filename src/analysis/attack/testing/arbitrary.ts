import fc from 'fast-check';
import { modelSchema } from '../../../model/schema';
import { DAY, one } from '../../../model/testing/arbitrary';
import { isoTime } from '../../../model/time';

const USERS = ['ann', 'bob', 'cy'];
const ROLES = ['r0', 'r1', 'r2'];
const OPERATIONS = ['o0', 'o1', 'o2'];
const TASKS = ['t0', 't1', 't2'];

const some = (items, maxLength = items.length, minLength = 0) => fc.subarray(items, { minLength, maxLength });
const seldom = (usual, rare, weight = 3) =>
  fc.oneof({ weight, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: rare });
const several = (stem, item, maxLength) =>
  fc
    .array(item, { minLength: 1, maxLength })
    .map((items) => items.map((fields, index) => ({ id: `${stem}${index}`, ...fields })));
const each = (ids, fields) =>
  fc.tuple(...ids.map((id, index) => fc.record({ id: fc.constant(id), ...fields(index) })));
const day = one([isoTime(DAY), isoTime(2 * DAY)]);

const condition = one([
  'amount <= 10',
  'amount > 5 && amount < 10',
  '!has(request.amount)',
  'amount * 2 > 30',
  'amount <= actor.limit',
  'actor.id != "bob"',
  'time >= timestamp("1970-01-02")',
  'time < timestamp("1970-01-03")',
  '"r1" in actor.roles',
  '!("r2" in actor.roles)',
  '!(actor.id in instance.performers["t0"])',
]);

/** Every value that these conditions can tell apart. */
export const AMOUNTS = [undefined, 5, 7, 10, 12, 16];
export const TIMES = [0, DAY, 2 * DAY];

const effect = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: one(['give', 'give', 'take']),
      user: one([
        { from: 'actor' },
        { from: 'actor' },
        { from: 'model', id: 'ann' },
        { from: 'field', id: 'who' },
      ]),
      ...{ what: fc.constant('role'), target: one(ROLES).map((id) => ({ from: 'model', id })) },
      until: seldom(undefined, fc.constant({ from: 'firing', minutes: 1440 })),
    }),
  },
  fc.constant({
    kind: 'give',
    user: { from: 'actor' },
    what: 'position',
    target: { from: 'model', id: 'post' },
  }),
  fc.constant({ kind: 'disable', user: { from: 'model', id: 'bob' } }),
);

const constraint = (tasks) =>
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.record({ kind: fc.constant('separation'), tasks: some(tasks, tasks.length, 2) }),
    },
    fc.record({ kind: fc.constant('binding'), tasks: some(tasks, 2, 2) }),
    fc.record({ kind: fc.constant('at-most'), tasks: fc.constant(tasks), users: one([1, 2]) }),
    fc.record({
      kind: fc.constant('one-team'),
      tasks: some(tasks, 2, 1),
      teams: fc.array(some(USERS, 2), { minLength: 1, maxLength: 2 }),
    }),
  );

/** A chain of tasks, of which one may lead back or skip ahead. */
function workflow(id, tasks, effects) {
  const places = [...tasks, 'end'].map((_, index) => `p${index}`);
  return fc
    .record({
      transitions: each(tasks, (index) => ({
        operation: one([...OPERATIONS, ...OPERATIONS, undefined]),
        guard: seldom(undefined, fc.oneof(condition, one(['!permitted("o0")', '!actor.authenticated'])), 8),
        effects: effects(index),
      })),
      constraints: seldom([], several('c', constraint(tasks), 2), 1),
      detour: seldom(undefined, fc.tuple(fc.nat(tasks.length - 1), one(places))),
    })
    .map(({ detour, ...parts }) => ({
      id,
      ...parts,
      fields: [
        { id: 'amount', type: 'number' },
        ...(JSON.stringify(parts).includes('"who"') ? [{ id: 'who', type: 'user' }] : []),
      ],
      places: places.map((place, index) => ({ id: place, tokens: index === 0 ? 1 : 0 })),
      arcs: tasks.flatMap((transition, index) => [
        { id: `in${index}`, transition, kind: 'input', place: places[index] },
        {
          id: `out${index}`,
          transition,
          kind: 'output',
          place: detour?.[0] === index ? detour[1] : places[index + 1],
        },
      ]),
    }));
}

const adminRule = fc.record({
  admin: one(ROLES),
  action: one(['give', 'give', 'take']),
  role: one(ROLES),
  holds: some(ROLES, 1),
  lacks: some(ROLES, 1),
});

const rolesGoal = fc.record({
  kind: fc.constant('roles'),
  roles: some(ROLES, 2, 1),
  holder: one([{ kind: 'attacker' }, { kind: 'anyone' }, { kind: 'user', id: 'cy' }]),
});

const attackers = one([
  { kind: 'outsider' },
  { kind: 'users', users: ['ann'] },
  { kind: 'users', users: ['cy'] },
  { kind: 'users', users: ['ann', 'bob'] },
  { kind: 'role', role: 'r0', count: 1 },
  { kind: 'any', count: 1 },
  { kind: 'any', count: 2 },
  { kind: 'everyone' },
]);

const organisation = {
  users: fc
    .tuple(
      each(USERS, () => ({
        roles: some(ROLES, 2),
        positions: seldom([], fc.constant(['post'])),
        attributes: one([{}, {}, { limit: 10 }]),
        status: seldom('active', fc.constant('disabled'), 15),
      })),
      one([0, 0, 0, 1, 2]),
    )
    // Twins make classes of more than one user.
    .map(([users, twins]) => [
      ...users,
      ...['dee', 'eve'].slice(0, twins).map((id) => ({ ...users[2], id })),
    ]),
  positions: each(['post'], () => ({ roles: some(ROLES, 1) })),
  roles: each(ROLES, (index) => ({
    operations: some(OPERATIONS, 2),
    inherits: seldom([], some(ROLES.slice(index + 1), Math.min(1, 2 - index))),
  })),
};

const parsed = (input) => modelSchema.parse(JSON.parse(JSON.stringify(input)));

/** Small models with one threat, which between them use every feature that an attack can. */
export const attackModels = fc
  .record({
    ...organisation,
    delegable: seldom(undefined, one(ROLES), 5),
    operations: each(OPERATIONS, (index) => ({
      passesAs: seldom([], fc.constant([OPERATIONS[(index + 1) % 3]])),
    })),
    systemAccess: seldom(
      undefined,
      one([{ mechanism: 'radius' }, { mechanism: 'kerberos', ticketMinutes: 5 }]),
      10,
    ),
    accessList: seldom(
      [],
      several(
        'e',
        fc.record({
          subject: one(USERS).map((id) => ({ kind: 'user', id })),
          operation: one(OPERATIONS),
          effect: one(['permit', 'permit', 'deny']),
          standIn: fc.boolean(),
        }),
        4,
      ),
      2,
    ),
    delegations: seldom(
      [],
      several(
        'd',
        fc.record({
          from: one(USERS),
          to: one(USERS),
          role: one(ROLES),
          start: seldom(undefined, day, 1),
          end: seldom(undefined, day),
          passOn: seldom(false, fc.constant(true)),
        }),
        2,
      ),
      1,
    ),
    exclusions: seldom(
      [],
      several('x', fc.record({ kind: one(['static', 'dynamic']), roles: some(ROLES, 2, 2) }), 1),
    ),
    adminRules: seldom([], several('a', adminRule, 3)),
    regulations: seldom(
      [],
      several(
        'n',
        fc.record({
          scope: fc.record({
            operations: some(OPERATIONS, 2),
            executionTypes: seldom([], fc.constant(['delegated'])),
          }),
          condition,
        }),
        2,
      ),
      1,
    ),
    workflows: fc.tuple(
      workflow('main', TASKS, () => seldom(undefined, fc.array(effect, { minLength: 1, maxLength: 1 }), 20)),
      seldom(
        undefined,
        workflow('helper', ['h0', 'h1'], (index) =>
          index === 1
            ? fc.array(effect, { minLength: 1, maxLength: 2 })
            : seldom(undefined, fc.tuple(effect)),
        ),
      ),
    ),
    threats: fc.tuple(
      fc.record({
        id: fc.constant('threat'),
        attackers,
        stolen: seldom([], fc.constant(['bob']), 6),
        others: one(['working', 'idle']),
        condition: seldom(undefined, condition, 5),
        goal: fc.oneof(
          {
            weight: 2,
            arbitrary: fc.record({ kind: fc.constant('operation'), operations: some(OPERATIONS, 1) }),
          },
          fc.record({ kind: fc.constant('pass-off'), operations: some(OPERATIONS, 1) }),
          {
            weight: 2,
            arbitrary: fc.record({
              kind: fc.constant('place'),
              workflow: fc.constant('main'),
              place: one(['p2', 'p3']),
            }),
          },
          fc.record({ kind: fc.constant('tasks'), workflow: fc.constant('main'), tasks: some(TASKS, 3, 1) }),
          rolesGoal,
        ),
      }),
    ),
  })
  .map(({ delegable, workflows, roles, ...rest }) =>
    parsed({
      ...rest,
      workflows: workflows.filter(Boolean),
      roles: roles.map((role) => (role.id === delegable ? { ...role, delegable: true } : role)),
    }),
  );

/** Models in which only administrative rules change anything. */
export const escalationModels = fc
  .record({
    ...organisation,
    adminRules: fc
      .array(adminRule, { minLength: 3, maxLength: 8 })
      .map((rules) => rules.map((rule, index) => ({ id: `a${index}`, ...rule }))),
    threats: fc.tuple(fc.record({ id: fc.constant('threat'), attackers, goal: rolesGoal })),
  })
  .map((input) => parsed({ ...input, operations: OPERATIONS.map((id) => ({ id })) }));
