import { Indeterminate, type Status } from './status';

export type Effect = 'Permit' | 'Deny';

/** An obligation or a piece of advice, with its values worked out. */
export interface Directive {
  kind: 'obligation' | 'advice';
  id: string;
  assignments: { id: string; category?: string; issuer?: string; type: string; text: string }[];
}

export type Verdict =
  /** `by` names the rule that decided, or the policy if none of its rules did. */
  | { decision: Effect; directives: readonly Directive[]; by?: string }
  | { decision: 'NotApplicable' }
  /** The extended Indeterminate: the effects that it could have had. */
  | { decision: 'Indeterminate'; could: 'D' | 'P' | 'DP'; status: Status };

type Undecided = Extract<Verdict, { decision: 'Indeterminate' }>;
type Decided = Extract<Verdict, { decision: Effect }>;

export interface Children<Child> {
  all: readonly Child[];
  evaluate(child: Child): Verdict;
  /** Whether its target matches. */
  applies(child: Child): boolean | Indeterminate;
}

export type Algorithm = <Child>(children: Children<Child>) => Verdict;

export const NOT_APPLICABLE: Verdict = { decision: 'NotApplicable' };

export function undecided({ status }: { status: Status }, effect?: Effect): Verdict {
  return { decision: 'Indeterminate', could: effect ? (effect === 'Deny' ? 'D' : 'P') : 'DP', status };
}

const opposite = (effect: Effect): Effect => (effect === 'Deny' ? 'Permit' : 'Deny');

function joined(decision: Effect, verdicts: readonly Decided[]): Verdict {
  return { decision, directives: verdicts.flatMap(({ directives }) => directives), by: verdicts[0]?.by };
}

/** Evaluates in order until one child has the `winning` effect. If none has, `otherwise` weighs the rest. */
function until(winning: Effect, otherwise: (losing: Decided[], faults: Undecided[]) => Verdict): Algorithm {
  return ({ all, evaluate }) => {
    const [losing, faults]: [Decided[], Undecided[]] = [[], []];
    for (const child of all) {
      const verdict = evaluate(child);
      if (verdict.decision === winning) return verdict;
      if (verdict.decision === 'Indeterminate') faults.push(verdict);
      else if (verdict.decision !== 'NotApplicable') losing.push(verdict);
    }
    return otherwise(losing, faults);
  };
}

function overrides(winning: Effect): Algorithm {
  return until(winning, (losing, faults) => {
    const threat = faults.find(({ could }) => could.includes(winning[0]!));
    if (!threat) return losing.length > 0 ? joined(opposite(winning), losing) : (faults[0] ?? NOT_APPLICABLE);
    const isOneSided = losing.length === 0 && faults.every(({ could }) => could === winning[0]);
    return undecided(threat, isOneSided ? winning : undefined);
  });
}

const unless = (winning: Effect): Algorithm => until(winning, (losing) => joined(opposite(winning), losing));

const firstApplicable: Algorithm = ({ all, evaluate }) => {
  for (const child of all) {
    const verdict = evaluate(child);
    // This algorithm does not track the extended values, so its Indeterminate could have been either effect.
    if (verdict.decision !== 'NotApplicable')
      return verdict.decision === 'Indeterminate' ? undecided(verdict) : verdict;
  }
  return NOT_APPLICABLE;
};

const onlyOneApplicable: Algorithm = (children) => {
  const applicable = [];
  for (const child of children.all) {
    const applies = children.applies(child);
    if (applies instanceof Indeterminate) return undecided(applies);
    if (applies && applicable.push(child) > 1)
      return undecided(new Indeterminate('more than one policy applies'));
  }
  return firstApplicable({ ...children, all: applicable });
};

/** Before 3.0, a policy that could not be evaluated counted as a denial. */
const oldPolicyDenyOverrides: Algorithm = (children) =>
  overrides('Deny')({
    ...children,
    evaluate(child: (typeof children.all)[number]) {
      const verdict = children.evaluate(child);
      return verdict.decision === 'Indeterminate' ? joined('Deny', []) : verdict;
    },
  });

const oldPolicyPermitOverrides = until('Permit', (losing, [fault]) =>
  losing.length > 0 ? joined('Deny', losing) : fault ? undecided(fault) : NOT_APPLICABLE,
);

const oldRuleOverrides = (winning: Effect): Algorithm =>
  until(winning, (losing, faults) => {
    const threat = faults.find(({ could }) => could.includes(winning[0]!));
    if (threat) return undecided(threat);
    return losing.length > 0 ? joined(opposite(winning), losing) : (faults[0] ?? NOT_APPLICABLE);
  });

export function algorithmId(version: string, of: 'rule' | 'policy', name: string): string {
  return `urn:oasis:names:tc:xacml:${version}:${of}-combining-algorithm:${name}`;
}

function algorithms(of: 'rule' | 'policy', oldDeny: Algorithm, oldPermit: Algorithm): Map<string, Algorithm> {
  const all: [string, string, Algorithm][] = [
    ['3.0', 'deny-overrides', overrides('Deny')],
    ['3.0', 'ordered-deny-overrides', overrides('Deny')],
    ['3.0', 'permit-overrides', overrides('Permit')],
    ['3.0', 'ordered-permit-overrides', overrides('Permit')],
    ['3.0', 'deny-unless-permit', unless('Permit')],
    ['3.0', 'permit-unless-deny', unless('Deny')],
    ['1.0', 'first-applicable', firstApplicable],
    ['1.0', 'deny-overrides', oldDeny],
    ['1.1', 'ordered-deny-overrides', oldDeny],
    ['1.0', 'permit-overrides', oldPermit],
    ['1.1', 'ordered-permit-overrides', oldPermit],
  ];
  if (of === 'policy') all.push(['1.0', 'only-one-applicable', onlyOneApplicable]);
  return new Map(all.map(([version, name, algorithm]) => [algorithmId(version, of, name), algorithm]));
}

export const ALGORITHMS = {
  Policy: algorithms('rule', oldRuleOverrides('Deny'), oldRuleOverrides('Permit')),
  PolicySet: algorithms('policy', oldPolicyDenyOverrides, oldPolicyPermitOverrides),
};
