import { groupBy, memo } from '../../model/memo';
import { listed, withArticle } from '../../model/words';
import { mistyped, Unevaluable } from '../condition/values';
import { unusable, type Answer, type AttachedPolicy, type Attachment } from '../decision/attached';
import type { Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import type { Unsaid } from '../decision/scope';
import { evaluateWith, type XacmlResult } from './evaluate';
import { footprintIn } from './footprint';
import { storesFor } from './instance-stores';
import { designationsOf, expressionsOf, partsOf, type Policies } from './policy';
import type { Finder } from './request';
import { shortName } from './signature';
import type { InstanceStores } from './stores';
import { attributeName } from './trace';
import { bagAs, termFor, type Term } from './vocabulary';
import { warningsAbout } from './warnings';

const termOf = memo(termFor);

/** For each thing that the policies read, the types that they read it as. */
const readings = memo((policies: Policies) =>
  groupBy(designationsOf(policies), (each) => termOf(each)?.reads),
);

function finderFor(policies: Policies, policy: Policy, request: Request, unsaid?: Unsaid): Finder {
  const isUnsaid = ({ about, reads }: Term): boolean =>
    reads === 'time' ? unsaid === 'case and time' : !!unsaid && (about === 'case' || about === 'instance');
  return (wanted) => {
    const term = termOf(wanted);
    if (term && isUnsaid(term))
      throw new Unevaluable(`${attributeName(wanted.id)} depends on the case`, true);
    const value = term?.read(policy, request);
    if (!term || value === undefined) return [];
    const bag = bagAs(term, value, wanted.type);
    // To XACML a value of another type is absent, which would let the text "80000" slip past a rule that denies large amounts.
    if (
      bag ||
      readings(policies)
        .get(term.reads)!
        .some(({ type }) => bagAs(term, value, type))
    )
      return bag ?? [];
    throw new Unevaluable(
      `for ${attributeName(wanted.id)}, ${mistyped(value, withArticle(wanted.type)).message}`,
    );
  };
}

/** Evaluates policies on a Fourfold request. @throws Unevaluable if a value has the wrong type, or is left unsaid */
export function evaluateRequest(
  policies: Policies,
  policy: Policy,
  request: Request,
  { unsaid, trace }: { unsaid?: Unsaid; trace?: boolean } = {},
): XacmlResult {
  const open = (): never => {
    throw new Unevaluable('the instance depends on the case', true);
  };
  const stores: InstanceStores = {
    ...storesFor(policy, request),
    ...(unsaid && { executions: open, roleChange: open }),
  };
  return evaluateWith(policies, finderFor(policies, policy, request, unsaid), { stores, trace });
}

const descriptions = memo(
  (policies: Policies) => new Map(partsOf(policies).map(({ id, description }) => [id, description])),
);

/** What a result means for a regulation. Fourfold can discharge no obligation, so a permit that carries one fails. */
export function answerTo(
  policies: Policies,
  result: XacmlResult,
  notApplicable: AttachedPolicy['notApplicable'],
): Answer {
  const { decision, status, obligations, by = '' } = result;
  if (decision === 'Indeterminate')
    return { outcome: 'unevaluable', text: `its XACML policy is Indeterminate, as ${status.message}` };
  if (decision === 'NotApplicable')
    return {
      outcome: notApplicable === 'pass' ? 'met' : 'unmet',
      text: 'nothing in its XACML policy applies to the request',
    };
  if (decision === 'Deny') {
    const why = descriptions(policies).get(by)?.replace(/\.$/, '');
    const rule =
      by === policies.root.id
        ? ', as no rule permits'
        : ` by “${shortName(by)}”${why && why.length <= 160 ? ` (${why})` : ''}`;
    return { outcome: 'unmet', text: `its XACML policy denies${rule}` };
  }
  if (obligations.length === 0) return { outcome: 'met', text: 'its XACML policy permits' };
  const names = listed(obligations.map(({ id }) => `“${shortName(id)}”`));
  return {
    outcome: 'unmet',
    text: `its XACML policy permits only with ${names}, and Fourfold discharges no obligation`,
  };
}

export function attachmentFor(
  policies: Policies,
  notApplicable: AttachedPolicy['notApplicable'],
): Attachment {
  // Some algorithms pass over a part that is Indeterminate, and a broken prohibition would then stop applying.
  if (policies.faults.length > 0) return unusable(policies.faults[0]!);
  return {
    footprint: footprintIn(policies),
    texts: [...expressionsOf(policies).keys()].flatMap((each) =>
      each.kind === 'value' ? [each.value].flat().filter((value) => typeof value === 'string') : [],
    ),
    problems: (model) => warningsAbout(policies, model).map((message) => ({ severity: 'warning', message })),
    ask(policy, request, unsaid) {
      try {
        return answerTo(policies, evaluateRequest(policies, policy, request, { unsaid }), notApplicable);
      } catch (error) {
        if (!(error instanceof Unevaluable)) throw error;
        return {
          outcome: error.open ? 'open' : 'unevaluable',
          text: `its XACML policy cannot be evaluated: ${error.message}`,
        };
      }
    },
  };
}
