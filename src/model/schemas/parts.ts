import * as z from 'zod';
import { LIMITS } from '../limits';
import { parseTime, TIME_HINT } from '../time';
import { formatNumber } from '../words';

// zod would otherwise compile its checks with `new Function`, which the page's security policy forbids.
z.config({ jitless: true });

export const id = z.string().min(1, 'an id cannot be empty');
export const ids = z
  .array(id)
  .overwrite((items) => (items.length < 2 ? items : [...new Set(items)]))
  .default(() => []);
export const named = { id, name: z.string().optional() };
export const time = z
  .string()
  .refine((text) => parseTime(text) !== undefined, `expected ${TIME_HINT}`)
  .describe('ISO 8601. With no zone it is UTC.');
export const condition = z
  .string()
  .max(LIMITS.conditionLength, `a condition is limited to ${formatNumber(LIMITS.conditionLength)} characters`)
  .describe('A CEL expression.');
export const depth = z.literal([1, 2, 3, 4]);
export const tokens = z.int().max(LIMITS.tokens, `the limit is ${formatNumber(LIMITS.tokens)}`);
export const value = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())], {
  error: 'expected text, a number, true, false or a list of texts',
});

/** A list whose items have distinct ids. */
export function collection<Item extends z.ZodType<{ id: string }>>(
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
export function dictionary<Item>(item: z.ZodType<Item>): z.ZodDefault<z.ZodType<Record<string, Item>>> {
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

export const attributes = dictionary(value);
