import * as z from 'zod';
import { LIMITS } from '../limits';
import { attributes, condition, depth, id, ids, named, time } from './parts';

export const credentials = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('valid') }).describe('All that the mechanism asks for.'),
  z.strictObject({ kind: z.literal('none') }),
  z.strictObject({ kind: z.literal('password') }),
  z.strictObject({ kind: z.literal('ticket'), issued: time }),
]);

export const expectation = z.strictObject({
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

export const threat = z.strictObject({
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
