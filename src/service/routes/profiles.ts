import * as z from 'zod';
import { profileOf } from '../../engine/profile/access-control';
import { validateAction } from '../../engine/profile/action';
import type { Profile } from '../../engine/profile/profile';
import { viewOf, type Table } from '../../engine/profile/view';
import { writeProfileXml } from '../../formats/profile/write';
import { find } from '../../model/lookup';
import type { Cell } from '../../model/model';
import { READ } from '../../model/profiles';
import { Fault } from '../faults';
import { anyObject, json, route, XML_TYPE, type Route } from '../http/route';
import { occasionOf, type Setting } from '../occasion';
import { name } from './shapes';

const circumstances = z.strictObject({
  resource: name.optional(),
  subject: name.optional().describe("One role, so that the principal's views are not combined."),
  place: name.optional(),
  time: z.string().optional().describe('Counts only if the service runs with --trust-time.'),
});

const cell = z.union(
  [z.string(), z.number(), z.boolean(), z.null()],
  'expected text, a number, true, false or null',
);

const onResource = circumstances.extend({
  principal: name,
  resource: name,
  permission: name.default(READ),
  rows: z
    .array(z.array(cell))
    .optional()
    .describe("Your own rows, in the resource's columns, in place of the model's."),
});

const profile = z
  .object({
    principal: z.string(),
    at: z.string(),
    place: z.string().optional(),
    refusal: z.string().optional().describe('Why there is nothing at all.'),
    subjects: z.array(
      z.object({
        id: z.string(),
        name: z.string(),
        source: anyObject,
        actor: anyObject,
        filters: z.array(anyObject),
        validators: z.array(anyObject),
      }),
    ),
    withheld: z.array(
      z.object({ subject: z.string(), resource: z.string(), permission: z.string(), reason: z.string() }),
    ),
  })
  .meta({ id: 'Profile' });

const view = z
  .object({
    resource: z.string(),
    permission: z.string(),
    permitted: z.boolean(),
    subjects: z.array(z.string()),
    hints: z.array(z.string()),
    denials: z.array(z.string()),
    columns: z.array(z.string()),
    rows: z.array(
      z.object({
        index: z.int(),
        cells: z.array(
          z.object({ state: z.enum(['hidden', 'masked', 'shown', 'editable']), value: cell.optional() }),
        ),
      }),
    ),
  })
  .meta({ id: 'View' });

export function profileRoutes(setting: Setting): Route[] {
  const { ledger, handlers } = setting;

  function tableOf(id: string, rows?: Cell[][]): Table {
    const resource = find(ledger.enforced.model, 'resource', id);
    if (!resource) throw new Fault(404, `There is no resource “${id}”.`);
    const { length } = resource.columns;
    const odd = rows?.findIndex((row) => row.length !== length) ?? -1;
    if (odd >= 0) throw new Fault(400, `rows[${odd}] must have one cell for each of the ${length} columns.`);
    return { ...resource, rows: rows ?? resource.rows };
  }

  async function profileFor(principal: string, asked: z.output<typeof circumstances>): Promise<Profile> {
    const { resource, subject, place, time } = asked;
    const { model, at, depth } = occasionOf(setting, await ledger.present(), time);
    return profileOf(model, { principal, resource, subject, place, at, depth });
  }

  const unknown = { description: 'There is no such resource.' };
  return [
    route({
      name: 'readProfile',
      summary: "A principal's profile: the filters and validators that a platform applies for them",
      method: 'GET',
      path: '/v1/profiles/{id}',
      query: circumstances.extend({ format: z.enum(['json', 'xml']).default('json') }),
      answers: {
        200: { description: 'It is empty for someone unknown.', schema: profile, text: [XML_TYPE] },
        404: unknown,
      },
      async handle({ id, query }) {
        if (query.resource !== undefined) tableOf(query.resource);
        const found = await profileFor(id, query);
        return query.format === 'xml'
          ? { status: 200, type: XML_TYPE, body: writeProfileXml(found) }
          : json(found);
      },
    }),
    route({
      name: 'view',
      summary: "A resource as the handlers of a principal's profile leave it",
      method: 'POST',
      path: '/v1/views',
      body: onResource,
      answers: { 200: { description: 'The view, or why there is none.', schema: view }, 404: unknown },
      async handle({ body }) {
        const table = tableOf(body.resource, body.rows);
        return json(viewOf(await profileFor(body.principal, body), table, body.permission, { handlers }));
      },
    }),
    route({
      name: 'validate',
      summary: "Do a principal's views and validators allow this action? Nothing is stored",
      method: 'POST',
      path: '/v1/validations',
      body: onResource.extend({
        permission: name,
        row: z.int().min(0).optional().describe("The row's index in a view."),
        changes: anyObject.optional().describe('New values by column.'),
      }),
      answers: {
        200: {
          description: 'The subject that allows it, or the exception.',
          schema: z.object({
            permitted: z.boolean(),
            subject: z.string().optional(),
            exception: z.string().optional(),
            validator: z.string().optional(),
          }),
        },
        404: unknown,
      },
      async handle({ body }) {
        const table = tableOf(body.resource, body.rows);
        // The engine checks that each change is a cell.
        const action = {
          permission: body.permission,
          row: body.row,
          changes: body.changes as Record<string, Cell>,
        };
        return json(validateAction(await profileFor(body.principal, body), table, action, handlers));
      },
    }),
  ];
}
