import * as z from 'zod';
import { attributes, ids, named } from './parts';

export const user = z.strictObject({
  ...named,
  status: z.enum(['active', 'disabled']).default('active'),
  positions: ids,
  roles: ids.describe('Roles held directly, without a position.'),
  groups: ids,
  attributes,
});

export const position = z.strictObject({
  ...named,
  department: z.string().optional(),
  inherits: ids,
  roles: ids,
});

export const role = z.strictObject({
  ...named,
  inherits: ids,
  operations: ids,
  delegable: z.boolean().optional().describe('Whoever holds it in their own right may delegate it at will.'),
});

export const operation = z.strictObject({
  ...named,
  passesAs: ids.describe("Operations whose result this one's result can be mistaken for."),
});
