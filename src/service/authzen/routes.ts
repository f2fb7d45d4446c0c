import * as z from 'zod';
import type { Instance } from '../../engine/workflow/instance';
import { Fault } from '../faults';
import { checked, json, route, type FaultStyle, type Reply, type Route } from '../http/route';
import { resume } from '../instances';
import type { Setting } from '../occasion';
import { flag } from '../routes/shapes';
import { unfinishedInstances } from '../store/tables';
import { Evaluator, INSTANCE, USER } from './evaluator';
import * as messages from './messages';
import { Pace } from './pace';
import { actionsOn, among, principalsIn, resourcesFor, search, type Searching } from './search';

/** AuthZEN has a message as the whole body of an error. */
const faults: FaultStyle = {
  type: 'text/plain; charset=utf-8',
  schema: z.string(),
  write: (message) => message,
};

const ENDPOINTS = {
  access_evaluation_endpoint: '/access/v1/evaluation',
  access_evaluations_endpoint: '/access/v1/evaluations',
  search_subject_endpoint: '/access/v1/search/subject',
  search_resource_endpoint: '/access/v1/search/resource',
  search_action_endpoint: '/access/v1/search/action',
};

const query = z.object({
  explain: flag.describe("Put the reason and the trace in each decision's context."),
});

async function evaluateAll(
  evaluator: Evaluator,
  { evaluations = [], options, ...defaults }: z.output<typeof messages.batch>,
  explain: boolean | undefined,
): Promise<object> {
  if (evaluations.length === 0) return evaluator.evaluate(checked(messages.evaluation, defaults), explain);
  const items = evaluations.map((item, index) => {
    const whole = { ...defaults, ...item };
    const missing = (['subject', 'action', 'resource'] as const).find((part) => !whole[part]);
    if (missing) throw new Fault(400, `evaluations[${index}].${missing} is missing, and has no default.`);
    return whole;
  });

  const semantic = options?.evaluations_semantic ?? 'execute_all';
  const stopAt = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true }[
    semantic
  ];
  const answers: messages.Answered[] = [];
  const pace = new Pace();
  for (const item of items) {
    await pace.rest();
    try {
      answers.push(await evaluator.evaluate(checked(messages.evaluation, item), explain));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      answers.push({ decision: false, context: { error: { status: error.status, message: error.message } } });
    }
    if (answers.at(-1)!.decision === stopAt) break;
  }
  return { evaluations: answers };
}

/** OpenID AuthZEN 1.0. */
export function authzenRoutes(setting: Setting): Route[] {
  const { ledger } = setting;
  const { database, generation } = ledger;
  const { model } = ledger.enforced;
  const present = async (): Promise<Evaluator> => new Evaluator(setting, await ledger.present());
  const found = async <Item>(
    { page, ...question }: { page?: messages.PageWanted },
    how: Omit<Searching<Item>, 'question' | 'page'>,
  ): Promise<Reply> => json(await search({ question: [generation, question], page, ...how }));

  async function* instancesFrom(from: number): AsyncGenerator<[number, { id: string; instance: Instance }]> {
    for await (const stored of unfinishedInstances(database, from - 1)) {
      const instance = resume(model, stored);
      if (!('misfit' in instance)) yield [stored.seq, { id: stored.id, instance }];
    }
  }

  const post = { method: 'POST', faults } as const;
  return [
    route({
      ...post,
      name: 'evaluation',
      summary: 'May this subject do this action to this resource?',
      path: ENDPOINTS.access_evaluation_endpoint,
      query,
      body: messages.evaluation,
      answers: { 200: { description: 'A permit or a denial.', schema: messages.decision } },
      handle: async ({ body, query: { explain } }) => json(await (await present()).evaluate(body, explain)),
    }),
    route({
      ...post,
      name: 'evaluations',
      summary: 'Several evaluations at once, with defaults at the top level',
      path: ENDPOINTS.access_evaluations_endpoint,
      query,
      body: messages.batch,
      answers: {
        200: {
          description: 'The decisions in order, or a single one if there was no list.',
          schema: z.union([z.object({ evaluations: z.array(messages.decision) }), messages.decision]),
        },
      },
      handle: async ({ body, query: { explain } }) => json(await evaluateAll(await present(), body, explain)),
    }),
    route({
      ...post,
      name: 'searchSubjects',
      summary: 'Who may do this action to this resource?',
      path: ENDPOINTS.search_subject_endpoint,
      body: messages.subjectSearch,
      answers: { 200: { description: 'A page of users.', schema: messages.entitiesFound } },
      async handle({ body }) {
        const evaluator = await present();
        return found<string>(body, {
          candidates: among(body.subject.type === USER ? principalsIn(model) : []),
          test: (id) => evaluator.evaluate({ ...body, subject: { ...body.subject, id } }),
          result: (id) => ({ type: USER, id }),
        });
      },
    }),
    route({
      ...post,
      name: 'searchResources',
      summary: 'To which resources, or in which instances, may this subject do this action?',
      path: ENDPOINTS.search_resource_endpoint,
      body: messages.resourceSearch,
      answers: { 200: { description: 'A page of resources.', schema: messages.entitiesFound } },
      async handle({ body }) {
        const evaluator = await present();
        const { type } = body.resource;
        if (type === INSTANCE && body.subject.type === USER) {
          return found(body, {
            candidates: instancesFrom,
            test: ({ instance }) => evaluator.inInstance(instance, body),
            result: ({ id }) => ({ type, id }),
          });
        }
        return found<string>(body, {
          candidates: among(resourcesFor(model, body.action.name)),
          test: (id) => evaluator.evaluate({ ...body, resource: { ...body.resource, id } }),
          result: (id) => ({ type, id }),
        });
      },
    }),
    route({
      ...post,
      name: 'searchActions',
      summary: 'What may this subject do to this resource?',
      path: ENDPOINTS.search_action_endpoint,
      body: messages.actionSearch,
      answers: { 200: { description: 'A page of actions.', schema: messages.actionsFound } },
      async handle({ body }) {
        const evaluator = await present();
        const { type, id } = body.resource;
        const instance = type === INSTANCE ? await evaluator.instance(id) : undefined;
        const transitions = instance && ('misfit' in instance ? [] : instance.workflow.transitions);
        return found<string>(body, {
          candidates: among(transitions?.map((transition) => transition.id) ?? actionsOn(model, id)),
          test: (name) => evaluator.evaluate({ ...body, action: { name } }),
          result: (name) => ({ name }),
        });
      },
    }),
    route({
      name: 'discovery',
      summary: 'Where the AuthZEN endpoints are',
      method: 'GET',
      path: '/.well-known/authzen-configuration',
      faults,
      answers: { 200: { description: 'Their URLs.', schema: z.record(z.string(), z.string()) } },
      handle: ({ base }) =>
        json({
          policy_decision_point: base(),
          ...Object.fromEntries(Object.entries(ENDPOINTS).map(([key, path]) => [key, base() + path])),
        }),
    }),
  ];
}
