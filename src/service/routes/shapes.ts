import * as z from 'zod';
import type { Numbered, Page } from '../store/tables';

/** The limit keeps a caller from filling the execution list with one long name. */
export const name = z.string().min(1, 'expected some text').max(1000, 'the limit is 1,000 characters');

export const execution = z
  .object({
    instance: z.string(),
    user: z.string(),
    role: z.string(),
    task: z.string(),
    resource: z.string(),
    action: z.string(),
    time: z.string(),
    outcome: z.enum(['done', 'refused']),
    reason: z.string(),
  })
  .meta({ id: 'Execution' });

export const change = z
  .object({
    kind: z.string().describe('give, take or disable'),
    user: z.string().optional(),
    what: z.enum(['position', 'role']).optional(),
    target: z.string().optional(),
    until: z.number().optional().describe('When it ends, in milliseconds since 1970.'),
  })
  .meta({ id: 'Change' });

export const flag = z
  .enum(['true', 'false'])
  .transform((text) => text === 'true')
  .optional();

export const PAGE_LIMIT = 1000;

export const paging = {
  after: z.coerce.number().int().min(0).default(0).describe('The `next` of the page before.'),
  limit: z.coerce.number().int().min(1).max(PAGE_LIMIT).default(100),
};

export function paged(item: z.ZodType): z.ZodType {
  return z.object({ items: z.array(item), next: z.int().optional().describe('Absent on the last page.') });
}

/** Reads one row more than is wanted, to know whether another page follows. */
export async function pageOf<Row>(
  { after, limit }: Page,
  read: (page: Page) => Promise<Numbered<Row>[]>,
): Promise<{ items: Numbered<Row>[]; next?: number }> {
  const rows = await read({ after, limit: limit + 1 });
  return { items: rows.slice(0, limit), next: rows.length > limit ? rows[limit - 1]!.seq : undefined };
}
