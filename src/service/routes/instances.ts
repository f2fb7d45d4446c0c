import * as z from 'zod';
import type { Model } from '../../model/model';
import { isoTime } from '../../model/time';
import { counted } from '../../model/words';
import { act, instanceNamed, newInstance, workflowNamed } from '../acts';
import { Fault } from '../faults';
import { anyObject, json, route, type Route } from '../http/route';
import { enabledIn, resume, tryOut } from '../instances';
import type { Ledger } from '../store/ledger';
import { listInstances, readInstance, saveInstance, type StoredInstance } from '../store/tables';
import { change, execution, flag, name, pageOf, paged, paging } from './shapes';

const instance = z
  .object({
    id: z.string(),
    workflow: z.string(),
    status: z
      .enum(['open', 'finished', 'stranded'])
      .describe('Finished: the net enables nothing more. Stranded: it no longer fits the model.'),
    reason: z.string().optional().describe('Why it is stranded.'),
    started: z.string(),
    steps: z.int().describe('How many transitions have fired.'),
    data: anyObject,
    marking: z.record(z.string(), z.int()),
    enabled: z.array(z.string()).describe('The transitions that the net enables, for whoever is permitted.'),
    history: z.array(
      z.object({
        task: z.string(),
        user: z.string(),
        givers: z.array(z.string()),
        roles: z.array(z.string()),
      }),
    ),
  })
  .meta({ id: 'Instance' });

const outcome = z.enum(['fired', 'refused', 'guard-fails', 'effect-fails', 'not-enabled']);

const acted = z
  .object({
    outcome,
    reason: z.string(),
    layer: z.int().optional().describe('The layer that refused.'),
    changes: z.array(change),
    execution: execution.optional().describe('What was added to the execution list.'),
    instance,
  })
  .meta({ id: 'Acted' });

const STATUS = { fired: 201, refused: 403, 'guard-fails': 403, 'effect-fails': 409, 'not-enabled': 409 };

function describeInstance(model: Model, stored: StoredInstance): z.input<typeof instance> {
  const { id, workflow, started, steps, finished, data, marking, history } = stored;
  const resumed = resume(model, stored);
  const reason = 'misfit' in resumed && !finished ? resumed.misfit : undefined;
  return {
    id,
    workflow,
    status: finished ? 'finished' : reason ? 'stranded' : 'open',
    reason,
    started: isoTime(started),
    steps,
    data,
    marking: Object.fromEntries(marking.filter(([, tokens]) => tokens > 0)),
    enabled: 'misfit' in resumed ? [] : enabledIn(resumed).map((transition) => transition.id),
    history: [...history],
  };
}

export function instanceRoutes(ledger: Ledger): Route[] {
  const { database } = ledger;
  const { model } = ledger.enforced;
  const unknown = { description: 'There is no such instance.' };
  return [
    route({
      name: 'startInstance',
      summary: 'Start an instance of a workflow',
      method: 'POST',
      path: '/v1/instances',
      body: z.strictObject({
        workflow: name,
        data: anyObject.optional().describe("Values for the workflow's fields."),
        id: z
          .string()
          .regex(
            /^\w[\w.:@-]{0,127}$/,
            'expected up to 128 letters, digits and _ . : @ -, a sign not being first',
          )
          .optional()
          .describe('With an id of your own, a repeated request cannot start a second instance.'),
      }),
      answers: {
        201: { description: 'It is stored.', schema: instance },
        409: { description: 'The id is taken.' },
      },
      handle: ({ body: { workflow, data = {}, id } }) =>
        ledger.write(async (turn) => {
          const stored = newInstance(turn, workflowNamed(model, workflow), data, id);
          if (id !== undefined && (await readInstance(turn.sql, id))) {
            throw new Fault(409, `There is already an instance “${id}”.`);
          }
          await saveInstance(turn.sql, stored);
          const headers = { Location: `/v1/instances/${stored.id}` };
          return { ...json(describeInstance(model, stored), 201), headers };
        }),
    }),
    route({
      name: 'listInstances',
      summary: 'List instances, oldest first',
      method: 'GET',
      path: '/v1/instances',
      query: z.strictObject({ workflow: name.optional(), finished: flag, ...paging }),
      answers: { 200: { description: 'A page of them.', schema: paged(instance) } },
      async handle({ query }) {
        await ledger.present();
        const { items, next } = await pageOf(query, (page) => listInstances(database, query, page));
        return json({ items: items.map((stored) => describeInstance(model, stored)), next });
      },
    }),
    route({
      name: 'readInstance',
      summary: 'Read an instance',
      method: 'GET',
      path: '/v1/instances/{id}',
      query: z.strictObject({ user: name.optional().describe('Also say what this user could do now.') }),
      answers: {
        200: {
          description: 'The instance.',
          schema: instance.extend({
            choices: z.array(z.object({ transition: z.string(), outcome, reason: z.string() })).optional(),
          }),
        },
        404: unknown,
      },
      async handle({ id, query: { user } }) {
        const moment = await ledger.present();
        const stored = await instanceNamed(database, id);
        const [described, resumed] = [describeInstance(model, stored), resume(model, stored)];
        if (user === undefined || 'misfit' in resumed) return json(described);
        const choices = described.enabled.map((transition) => {
          const report = tryOut(moment, resumed, user, transition);
          return { transition, outcome: report.outcome, reason: report.text };
        });
        return json({ ...described, choices });
      },
    }),
    route({
      name: 'act',
      summary: 'Fire a transition as a user, at the present time',
      method: 'POST',
      path: '/v1/instances/{id}/acts',
      body: z.strictObject({
        user: name,
        transition: name,
        steps: z
          .int()
          .min(0)
          .optional()
          .describe(
            'Act only if the instance has had just this many steps. It makes a repeated request safe.',
          ),
      }),
      answers: {
        201: { description: 'It fired, and that is stored.', schema: acted },
        403: { description: 'The policy or a guard refused it.', schema: acted },
        404: unknown,
        409: {
          description: 'The instance is not ready for it, or its effects cannot be had.',
          schema: acted,
        },
      },
      handle: ({ id, body: { user, transition, steps } }) =>
        ledger.write(async (turn) => {
          const stored = await instanceNamed(turn.sql, id);
          const objection =
            steps === undefined || steps === stored.steps
              ? undefined
              : `The instance has had ${counted(stored.steps, 'step')}, not ${steps}.`;
          const { report, entry, instance: after } = await act(turn, stored, { user, transition, objection });
          const answer: z.input<typeof acted> = {
            outcome: report.outcome,
            reason: report.text,
            layer: report.layer,
            changes: report.changes ?? [],
            execution: entry,
            instance: describeInstance(model, after),
          };
          return json(answer, STATUS[report.outcome]);
        }),
    }),
  ];
}
