import { policyOf } from '../../engine/decision/policy';
import type { Instance } from '../../engine/workflow/instance';
import { evaluate, type XacmlResult } from '../../engine/xacml/evaluate';
import { storesFor } from '../../engine/xacml/instance-stores';
import type { Policies } from '../../engine/xacml/policy';
import type { XacmlRequest } from '../../engine/xacml/request';
import { Indeterminate } from '../../engine/xacml/status';
import { TERMS } from '../../engine/xacml/vocabulary';
import type { SourceText } from '../../formats/source';
import { readRequest, writeResponse } from '../../formats/xacml/messages';
import { readPolicies } from '../../formats/xacml/read-policy';
import { InputError } from '../../model/input-error';
import { Evaluator, INSTANCE, USER } from '../authzen/evaluator';
import { occasionOf, type Occasion, type Setting } from '../occasion';
import { caseDataIn, INSTANCE_ID, isAt, optional, required, RESOURCE_ID } from './question';

/** From the text of a request to that of its response. @throws InputError if it is no XACML request */
export type DecisionPoint = (setting: Setting, request: SourceText) => Promise<string>;

type Outcome = Pick<XacmlResult, 'decision' | 'status'> & Partial<XacmlResult>;

/** The model answers as it would the same question by AuthZEN. */
async function byModel(evaluator: Evaluator, request: XacmlRequest): Promise<Outcome> {
  const instance = optional(request, INSTANCE_ID);
  const resource =
    instance === undefined
      ? { type: 'resource', id: optional(request, RESOURCE_ID) ?? '', properties: caseDataIn(request) }
      : { type: INSTANCE, id: instance };
  const subject = { type: USER, id: required(request, TERMS.user) };
  const action = { name: required(request, TERMS.operation) };
  if (!/^\s*(true|1)\s*$/.test(optional(request, TERMS.authenticated) ?? 'true')) {
    return { decision: 'Deny', status: { code: 'ok', message: 'The subject is not authenticated.' } };
  }
  const context = { time: optional(request, TERMS.dateTime) };
  const answer = await evaluator.evaluate({ subject, action, resource, context }, true);
  const message = String(answer.context?.reason);
  return { decision: answer.decision ? 'Permit' : 'Deny', status: { code: 'ok', message } };
}

function byPolicies(
  policies: Policies,
  { model, at }: Occasion,
  request: XacmlRequest,
  within?: Instance,
): Outcome {
  const about = within && {
    attributes: within.data,
    instance: { workflow: within.workflow.id, task: '', constraints: [], history: within.history },
  };
  return evaluate(policies, request, { at, stores: storesFor(policyOf(model), { at, ...about }) });
}

/** @throws InputError */
export function decisionPoint([root, ...others]: readonly SourceText[]): DecisionPoint {
  const policies = root && readPolicies(root, others);
  if (policies?.faults[0]) throw new InputError(policies.faults[0]);

  async function outcomeOf(setting: Setting, request: XacmlRequest): Promise<Outcome> {
    if (request.fault) return { decision: 'Indeterminate', status: request.fault };
    const moment = await setting.ledger.present();
    const evaluator = new Evaluator(setting, moment);
    if (!policies) return byModel(evaluator, request);

    const id = optional(request, INSTANCE_ID);
    const instance = id === undefined ? undefined : await evaluator.instance(id);
    if (instance && 'misfit' in instance) throw new Indeterminate(instance.misfit);
    const occasion = occasionOf(setting, moment, optional(request, TERMS.dateTime));
    const clocks = setting.trustTime ? [] : [TERMS.dateTime, TERMS.date, TERMS.time, TERMS.day];
    const values = request.values.filter((each) => !clocks.some((clock) => isAt(each, clock)));
    return byPolicies(policies, occasion, { ...request, values }, instance);
  }

  return async (setting, source) => {
    const request = readRequest(source);
    const outcome = await outcomeOf(setting, request).catch((error: unknown): Outcome => {
      if (error instanceof Indeterminate) return { decision: 'Indeterminate', status: error.status };
      throw error;
    });
    const attributes = request.values.filter(({ includeInResult }) => includeInResult);
    return writeResponse({ obligations: [], advice: [], ...outcome, attributes });
  };
}
