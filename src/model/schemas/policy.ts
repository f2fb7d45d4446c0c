import * as z from 'zod';
import { LIMITS } from '../limits';
import { condition, id, ids, named, time } from './parts';

export const systemAccess = z.discriminatedUnion('mechanism', [
  z.strictObject({ mechanism: z.literal('login') }),
  z.strictObject({
    mechanism: z.literal('kerberos'),
    ticketMinutes: z.number().positive().max(LIMITS.minutes),
  }),
  z.strictObject({ mechanism: z.literal('radius') }),
]);

export const accessEntry = z.strictObject({
  id,
  subject: z.strictObject({ kind: z.enum(['user', 'group']), id }),
  operation: id,
  effect: z.enum(['permit', 'deny']),
  standIn: z.boolean().default(false).describe('Applies only until roles are enforced.'),
});

export const delegation = z.strictObject({
  id,
  from: id,
  to: id,
  role: id,
  start: time.optional(),
  end: time.optional().describe('The first moment at which it no longer holds.'),
  passOn: z.boolean().default(false),
  revokedAt: time.optional(),
});

export const exclusion = z.strictObject({
  ...named,
  kind: z
    .enum(['static', 'dynamic'])
    .describe('Static: nobody holds two. Dynamic: nobody uses two in an instance.'),
  roles: ids,
});

export const adminRule = z
  .strictObject({ id, admin: id, action: z.enum(['give', 'take']), role: id, holds: ids, lacks: ids })
  .describe(
    'A holder of `admin` may give or take `role`, for a user with all of `holds` and none of `lacks`.',
  );

const executionType = z.enum(['own', 'delegated']);

const attachedPolicy = z
  .strictObject({
    files: z
      .array(z.strictObject({ name: z.string(), text: z.string() }))
      .min(1)
      .describe('The root policy, and then those that it refers to.'),
    notApplicable: z.enum(['fail', 'pass']).default('fail').describe('What it means if no rule applies.'),
  })
  .describe('An XACML 3.0 policy, in place of a condition. It is met by a Permit with no obligation.');

export const regulation = z
  .strictObject({
    ...named,
    wording: z.string().optional().describe("The rule in the institution's own words."),
    scope: z
      .strictObject({ operations: ids, roles: ids, executionTypes: z.array(executionType).default(() => []) })
      .prefault({})
      .describe('An empty list does not narrow the scope.'),
    condition: condition.default(''),
    xacml: attachedPolicy.optional(),
  })
  .refine(({ condition, xacml }) => !xacml || condition === '', {
    path: ['condition'],
    error: 'a regulation has a condition or an XACML policy, not both',
  });
