import type { Regulation } from '../../model/model';
import { explainFailure, testCondition, type Failure, type Outcome } from '../condition/condition';
import { attachmentOf, failureOf } from './attached';
import { conditionOf, type Policy } from './policy';
import type { Request } from './request';
import { requestScope, type Unsaid } from './scope';

/** Whether a request meets a regulation, be that a condition or an XACML policy. */
export function testRegulation(
  policy: Policy,
  regulation: Regulation,
  request: Request,
  unsaid?: Unsaid,
): Outcome {
  return regulation.xacml
    ? attachmentOf(regulation.xacml).ask(policy, request, unsaid).outcome
    : testCondition(conditionOf(regulation), requestScope(policy, request, unsaid));
}

/** Says why a regulation that is not met fails. */
export function explainRegulation(policy: Policy, regulation: Regulation, request: Request): Failure {
  return regulation.xacml
    ? failureOf(attachmentOf(regulation.xacml).ask(policy, request))
    : explainFailure(conditionOf(regulation), requestScope(policy, request));
}

/** CEL in which to look for a name that the regulation reads or quotes. */
export function wordsOf(regulation: Regulation): string {
  const { xacml, condition } = regulation;
  return xacml
    ? `${conditionOf(regulation).source} + ${JSON.stringify(attachmentOf(xacml).texts)}`
    : condition;
}
