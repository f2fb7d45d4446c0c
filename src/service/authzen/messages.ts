import * as z from 'zod';
import { anyObject } from '../http/route';

const BATCH_LIMIT = 1000;

const properties = anyObject.optional();
const entity = z.object({ type: z.string(), id: z.string(), properties }).meta({ id: 'Entity' });
const action = z.object({ name: z.string(), properties }).meta({ id: 'Action' });
const sought = entity.omit({ id: true });

export const evaluation = z
  .object({ subject: entity, action, resource: entity, context: anyObject.optional() })
  .meta({ id: 'Evaluation' });

export type Evaluation = z.output<typeof evaluation>;

/** Checked no further until it is put together with the defaults, since one bad item must not fail the rest. */
const partial = z.object({
  subject: properties,
  action: properties,
  resource: properties,
  context: properties,
});

export const batch = partial.extend({
  evaluations: z.array(partial).max(BATCH_LIMIT, 'the limit is 1,000').optional(),
  options: z
    .object({
      evaluations_semantic: z
        .enum(['execute_all', 'deny_on_first_deny', 'permit_on_first_permit'])
        .optional(),
    })
    .optional(),
});

export const decision = z
  .object({ decision: z.boolean(), context: anyObject.optional() })
  .meta({ id: 'Decision' });

export type Answered = z.output<typeof decision>;

const page = z.object({ token: z.string().optional(), limit: z.int().min(0).optional() }).optional();

export type PageWanted = z.output<typeof page>;

export const subjectSearch = evaluation.extend({ subject: sought, page });
export const resourceSearch = evaluation.extend({ resource: sought, page });
export const actionSearch = evaluation.omit({ action: true }).extend({ page });

const found = (item: z.ZodType): z.ZodType =>
  z.object({ results: z.array(item), page: z.object({ next_token: z.string(), count: z.int() }) });

export const entitiesFound = found(entity);
export const actionsFound = found(action);
