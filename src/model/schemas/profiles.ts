import * as z from 'zod';
import { counted } from '../words';
import { attributes, condition, id, ids, named, time } from './parts';

const cell = z.union([z.string(), z.number(), z.boolean(), z.null()], {
  error: 'expected text, a number, true, false or null',
});

export const resource = z
  .strictObject({
    ...named,
    columns: z.array(z.string().min(1, 'a column needs a name')).default(() => []),
    rows: z
      .array(z.array(cell))
      .default(() => [])
      .describe('Sample data to try views on, with one cell for each column.'),
  })
  .superRefine(({ columns, rows }, context) => {
    const fault = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    const seen = new Set<string>();
    columns.forEach((column, index) => {
      if (seen.has(column)) fault(['columns', index], `the column “${column}” is there twice`);
      seen.add(column);
    });
    rows.forEach(({ length }, index) => {
      if (length !== columns.length)
        fault(['rows', index], `${counted(length, 'cell')} for ${counted(columns.length, 'column')}`);
    });
  });

const clock = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'expected a time of day such as 08:00');

const hours = z
  .strictObject({
    from: clock,
    to: clock,
    zone: z.string().optional().describe('Such as Europe/Istanbul or +03:00. Without it, UTC.'),
  })
  .describe('Both ends are included. An end before the start lies on the next day.');

const principals = z.strictObject({
  users: ids,
  outsiders: ids.describe('Principals with no account, by the name that their identity provider gives.'),
});

const handled = {
  role: id.describe('The subject whose profile this is part of.'),
  resource: id,
  handler: id.describe('The id by which a platform finds the handler.'),
  parameters: attributes,
};

export const accessFilter = z
  .strictObject({
    ...named,
    ...handled,
    permission: id.default('read'),
    hours: hours.optional(),
    places: ids.describe('Where the request must come from. An empty list allows anywhere.'),
    condition: condition.optional(),
    among: principals.optional().describe('For the permission `grant`: who may receive. Without it, anyone.'),
  })
  .describe(
    'The filters of one role, resource and permission make one view, in order. It needs the conditions of them all.',
  );

export const accessValidator = z.strictObject({
  ...named,
  ...handled,
  permission: id.optional().describe('Without it, every action on the resource is checked.'),
  hint: z.string().optional().describe('Shown before an action.'),
  exception: z.string().optional().describe('Shown when an action is denied.'),
});

export const viewGrant = z.strictObject({
  ...named,
  from: id,
  to: principals.prefault({}),
  resource: id,
  permissions: ids,
  roles: ids.describe("Only the views of these of the giver's roles. An empty list does not narrow it."),
  start: time.optional(),
  end: time.optional().describe('The first moment at which it no longer holds.'),
});
