import * as z from 'zod';
import { LIMITS } from './limits';
import { parseTime, TIME_HINT } from './time';
import { formatNumber } from './words';

// zod would otherwise compile its checks with `new Function`, which the page's security policy forbids.
z.config({ jitless: true });

const id = z.string().min(1, 'an id cannot be empty');
const ids = z
  .array(id)
  .overwrite((items) => (items.length < 2 ? items : [...new Set(items)]))
  .default(() => []);
const named = { id, name: z.string().optional() };
const time = z
  .string()
  .refine((text) => parseTime(text) !== undefined, `expected ${TIME_HINT}`)
  .describe('ISO 8601. With no zone it is UTC.');
const condition = z
  .string()
  .max(LIMITS.conditionLength, `a condition is limited to ${formatNumber(LIMITS.conditionLength)} characters`)
  .describe('A CEL expression.');
const depth = z.literal([1, 2, 3, 4]);
const tokens = z.int().max(LIMITS.tokens, `the limit is ${formatNumber(LIMITS.tokens)}`);
const value = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())], {
  error: 'expected text, a number, true, false or a list of texts',
});

/** A list whose items have distinct ids. */
function collection<Item extends z.ZodType<{ id: string }>>(
  item: Item,
  limit = Infinity,
): z.ZodDefault<z.ZodArray<Item>> {
  const list = z.array(item).superRefine((items, context) => {
    const seen = new Set<string>();
    items.forEach((entry, index) => {
      if (seen.has(entry.id)) {
        context.addIssue({
          code: 'custom',
          path: [index, 'id'],
          message: `the id “${entry.id}” is used twice`,
        });
      }
      seen.add(entry.id);
    });
  });
  return (limit === Infinity ? list : list.max(limit, `the limit is ${formatNumber(limit)}`)).default(
    () => [],
  );
}

/** Like `z.record`, which silently drops a key named `__proto__`. */
function dictionary<Item>(item: z.ZodType<Item>): z.ZodDefault<z.ZodType<Record<string, Item>>> {
  const { type, additionalProperties } = z.toJSONSchema(z.record(z.string(), item));
  const checked = z
    .any()
    .superRefine((input: unknown, context) => {
      if (typeof input !== 'object' || input === null || Array.isArray(input)) {
        context.addIssue({ code: 'custom', message: 'expected an object' });
        return;
      }
      for (const [key, entry] of Object.entries(input)) {
        const issue = item.safeParse(entry).error?.issues[0];
        if (issue) context.addIssue({ code: 'custom', path: [key, ...issue.path], message: issue.message });
      }
    })
    .meta({ type, additionalProperties });
  return (checked as z.ZodType<Record<string, Item>>).default(() => ({}));
}

const attributes = dictionary(value);

const user = z.strictObject({
  ...named,
  status: z.enum(['active', 'disabled']).default('active'),
  positions: ids,
  roles: ids.describe('Roles held directly, without a position.'),
  groups: ids,
  attributes,
});

const position = z.strictObject({ ...named, department: z.string().optional(), inherits: ids, roles: ids });

const role = z.strictObject({
  ...named,
  inherits: ids,
  operations: ids,
  delegable: z.boolean().optional().describe('Whoever holds it in their own right may delegate it at will.'),
});

const operation = z.strictObject({
  ...named,
  passesAs: ids.describe("Operations whose result this one's result can be mistaken for."),
});

const systemAccess = z.discriminatedUnion('mechanism', [
  z.strictObject({ mechanism: z.literal('login') }),
  z.strictObject({
    mechanism: z.literal('kerberos'),
    ticketMinutes: z.number().positive().max(LIMITS.minutes),
  }),
  z.strictObject({ mechanism: z.literal('radius') }),
]);

const accessEntry = z.strictObject({
  id,
  subject: z.strictObject({ kind: z.enum(['user', 'group']), id }),
  operation: id,
  effect: z.enum(['permit', 'deny']),
  standIn: z.boolean().default(false).describe('Applies only until roles are enforced.'),
});

const delegation = z.strictObject({
  id,
  from: id,
  to: id,
  role: id,
  start: time.optional(),
  end: time.optional().describe('The first moment at which it no longer holds.'),
  passOn: z.boolean().default(false),
  revokedAt: time.optional(),
});

const exclusion = z.strictObject({
  ...named,
  kind: z
    .enum(['static', 'dynamic'])
    .describe('Static: nobody holds two. Dynamic: nobody uses two in an instance.'),
  roles: ids,
});

const adminRule = z
  .strictObject({ id, admin: id, action: z.enum(['give', 'take']), role: id, holds: ids, lacks: ids })
  .describe(
    'A holder of `admin` may give or take `role`, for a user with all of `holds` and none of `lacks`.',
  );

const executionType = z.enum(['own', 'delegated']);

const regulation = z.strictObject({
  ...named,
  wording: z.string().optional().describe("The rule in the institution's own words."),
  scope: z
    .strictObject({ operations: ids, roles: ids, executionTypes: z.array(executionType).default(() => []) })
    .prefault({})
    .describe('An empty list does not narrow the scope.'),
  condition,
});

const field = z.strictObject({
  ...named,
  type: z.enum(['number', 'text', 'choice', 'yes-no', 'time', 'user', 'position', 'role']),
  options: ids,
  sample: value.optional().describe('What the studio fills in for a new run. Never used as a default.'),
});

const place = z.strictObject({ ...named, tokens: tokens.min(0).default(0) });

const fixedOrField = [
  z.strictObject({ from: z.literal('model'), id }),
  z.strictObject({ from: z.literal('field'), id }),
] as const;
const affected = z.discriminatedUnion('from', [
  z.strictObject({ from: z.literal('actor') }),
  ...fixedOrField,
]);
const assignment = {
  user: affected,
  what: z.enum(['position', 'role']),
  target: z.discriminatedUnion('from', fixedOrField),
  until: z
    .discriminatedUnion('from', [
      z.strictObject({ from: z.literal('firing'), minutes: z.int().min(1).max(LIMITS.minutes) }),
      z.strictObject({ from: z.literal('field'), id }),
    ])
    .optional()
    .describe('Without it, the change is for good.'),
};

const effect = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('give'), ...assignment }),
  z.strictObject({ kind: z.literal('take'), ...assignment }),
  z.strictObject({ kind: z.literal('disable'), user: affected }),
]);

const transition = z.strictObject({
  ...named,
  operation: id.optional().describe('Makes the transition a task.'),
  guard: condition.optional(),
  action: z.string().optional().describe('The word for it in the execution list. Without it, the operation.'),
  effects: z.array(effect).optional().describe('Applied in order, all or none, when it fires.'),
});

const arc = z.strictObject({
  id,
  place: id,
  transition: id,
  kind: z.enum(['input', 'output', 'inhibitor', 'reset']),
  weight: tokens.min(1).default(1),
});

const constraint = z.discriminatedUnion('kind', [
  z.strictObject({ ...named, kind: z.literal('separation'), tasks: ids }),
  z.strictObject({ ...named, kind: z.literal('binding'), tasks: ids }),
  z.strictObject({ ...named, kind: z.literal('at-most'), tasks: ids, users: z.int().min(1) }),
  z.strictObject({ ...named, kind: z.literal('one-team'), tasks: ids, teams: z.array(z.array(id)) }),
]);

const workflow = z
  .strictObject({
    ...named,
    resource: id.optional().describe('The field that names the resource in the execution list.'),
    fields: collection(field),
    places: collection(place),
    transitions: collection(transition),
    arcs: collection(arc),
    constraints: collection(constraint),
  })
  .superRefine(({ places, transitions }, context) => {
    const placeIds = new Set(places.map((each) => each.id));
    transitions.forEach((each, index) => {
      if (!placeIds.has(each.id)) return;
      const message = `the id “${each.id}” names both a place and a transition`;
      context.addIssue({ code: 'custom', path: ['transitions', index, 'id'], message });
    });
  });

const credentials = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('valid') }).describe('All that the mechanism asks for.'),
  z.strictObject({ kind: z.literal('none') }),
  z.strictObject({ kind: z.literal('password') }),
  z.strictObject({ kind: z.literal('ticket'), issued: time }),
]);

const expectation = z.strictObject({
  ...named,
  user: id,
  operation: id,
  at: time,
  attributes,
  credentials: credentials.prefault({ kind: 'valid' }),
  depth: depth.default(4),
  expect: z.enum(['permit', 'deny']),
});

const coalitionSize = z.int().min(1).max(LIMITS.users);
const anyOperation = ids.describe('Any one of these. An empty list means any at all.');

const threat = z.strictObject({
  ...named,
  attackers: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('outsider') }),
    z.strictObject({ kind: z.literal('users'), users: ids }),
    z.strictObject({ kind: z.literal('role'), role: id, count: coalitionSize }),
    z.strictObject({ kind: z.literal('any'), count: coalitionSize }),
    z.strictObject({ kind: z.literal('everyone') }),
  ]),
  stolen: ids.describe('Users whose credentials the attackers also have.'),
  others: z
    .enum(['working', 'idle'])
    .default('working')
    .describe('Whether other users do their ordinary tasks.'),
  goal: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('operation'), operations: anyOperation }),
    z.strictObject({ kind: z.literal('pass-off'), operations: anyOperation }),
    z.strictObject({ kind: z.literal('place'), workflow: id, place: id }),
    z.strictObject({ kind: z.literal('tasks'), workflow: id, tasks: ids }),
    z.strictObject({
      kind: z.literal('roles'),
      roles: ids,
      holder: z
        .discriminatedUnion('kind', [
          z.strictObject({ kind: z.literal('attacker') }),
          z.strictObject({ kind: z.literal('anyone') }),
          z.strictObject({ kind: z.literal('user'), id }),
        ])
        .prefault({ kind: 'attacker' }),
    }),
  ]),
  condition: condition.optional().describe('Must hold at the step that reaches the goal.'),
});

const point = z.tuple([z.number(), z.number()]);

const layout = z.strictObject({
  organisation: dictionary(z.number()).describe('How far down its column a node stands, by "kind:id".'),
  workflows: dictionary(dictionary(point).unwrap()).describe('The centre of each node, by workflow and id.'),
});

export const modelSchema = z.strictObject({
  name: z.string().default('Untitled model'),
  description: z.string().optional(),
  asOf: time.optional().describe('The time that the studio starts from. Without it, the present.'),
  users: collection(user, LIMITS.users),
  groups: collection(z.strictObject(named)),
  positions: collection(position, LIMITS.positions),
  roles: collection(role, LIMITS.roles),
  operations: collection(operation, LIMITS.operations),
  systemAccess: systemAccess.prefault({ mechanism: 'login' }),
  accessList: collection(accessEntry),
  delegations: collection(delegation),
  exclusions: collection(exclusion),
  adminRules: collection(adminRule),
  regulations: collection(regulation),
  workflows: collection(workflow),
  expectations: collection(expectation),
  threats: collection(threat),
  layout: layout.prefault({}),
});
