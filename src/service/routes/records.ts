import * as z from 'zod';
import { writeModelFile } from '../../formats/model-file/write';
import { expiryOf, withOrgChanges } from '../../model/org-changes';
import { anyObject, json, JSON_TYPE, route, type Route } from '../http/route';
import type { Ledger } from '../store/ledger';
import { listChanges, listExecutions } from '../store/tables';
import { change, execution, name, paged, pageOf, paging } from './shapes';

/** What has happened, and the organisation that it has left. */
export function recordRoutes(ledger: Ledger): Route[] {
  const { database } = ledger;
  return [
    route({
      name: 'listExecutions',
      summary: 'Read the execution list: every task done or refused, in order',
      method: 'GET',
      path: '/v1/executions',
      query: z.strictObject({
        instance: name.optional(),
        user: name.optional(),
        outcome: execution.shape.outcome.optional(),
        ...paging,
      }),
      answers: { 200: { description: 'A page of it.', schema: paged(execution.extend({ seq: z.int() })) } },
      handle: async ({ query }) => json(await pageOf(query, (page) => listExecutions(database, query, page))),
    }),
    route({
      name: 'listChanges',
      summary: 'List the changes that acts have made to the organisation, in order',
      method: 'GET',
      path: '/v1/changes',
      query: z.strictObject(paging),
      answers: {
        200: {
          description: 'A page of them.',
          schema: paged(
            execution.pick({ instance: true, task: true, user: true, time: true }).extend({
              seq: z.int(),
              change,
              settled: z.boolean().describe('It was undone, or a later model says the same.'),
            }),
          ),
        },
      },
      handle: async ({ query }) => json(await pageOf(query, (page) => listChanges(database, page))),
    }),
    route({
      name: 'readModel',
      summary: 'The model file, with the lasting changes written into it',
      method: 'GET',
      path: '/v1/model',
      answers: { 200: { description: 'A file for the studio or the command line.', schema: anyObject } },
      async handle() {
        const { world } = await ledger.present();
        // A file cannot say when a right ends, so a temporary one would become permanent in it.
        const lasting = world.changes.filter((each) => expiryOf(each) === Infinity);
        return {
          status: 200,
          type: JSON_TYPE,
          body: writeModelFile(withOrgChanges(world.document, lasting)),
        };
      },
    }),
  ];
}
