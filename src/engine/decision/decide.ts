import { LAYER_NAMES, LAYERS, type Depth, type Layer } from '../../model/layers';
import type { NodeRef } from '../../model/links';
import { label } from '../../model/lookup';
import type { ExecutionType, Model, PartRef, Ref } from '../../model/model';
import { capitalised, counted } from '../../model/words';
import type { Failure } from '../condition/condition';
import { decidingEntry } from './access-list';
import { brokenConstraint, constraintsOn } from './duties';
import { covers, executionTypeOf, fullPath, type Grant } from './grants';
import { policyOf, type Policy } from './policy';
import { testRegulation } from './regulations';
import type { Request } from './request';
import { rule, type Cause, type Ruling } from './rule';
import { Narrator } from './sentences';

/** One named check within a layer. */
export interface Check {
  name: string;
  passed: boolean;
  /** The rule in the model that was checked. */
  rule?: Ref | PartRef;
  failure?: Failure;
}

export interface TraceStep {
  layer: Layer;
  name: string;
  outcome: 'passed' | 'denied' | 'not-reached' | 'not-enforced';
  text: string;
  checks: Check[];
}

export interface Decision {
  decision: 'permit' | 'deny';
  /** The layer that denied, or for a permit the last layer passed. */
  layer: Layer;
  /** That of the grant used, or of the grant that was stopped. Null when a denial found no grant. */
  executionType: ExecutionType | null;
  /** Tells "forbidden by this rule" from "nothing permits it". Null for a permit. */
  denial: 'no-access' | 'forbidden' | 'not-permitted' | null;
  reason: string;
  trace: TraceStep[];
  /** The grant's way through the organisation, to the operation. Under a delegation it starts at the first giver. */
  path: NodeRef[];
  /** The delegations that lead from that giver to the actor. */
  delegations: { id: string; from: string; to: string }[];
}

/** Decides a request and explains the result. `rule` gives the verdict alone, at a fraction of the cost. */
export function decide(model: Model, request: Request, depth: Depth = 4): Decision {
  const policy = policyOf(model);
  return explain(policy, request, depth, rule(policy, request, depth));
}

export function explain(policy: Policy, request: Request, depth: Depth, ruling: Ruling): Decision {
  const say = new Narrator(policy, request);
  const { grant, layer } = ruling;
  const trace = LAYERS.map((each): TraceStep => {
    const step = { layer: each, name: LAYER_NAMES[each], checks: [] };
    if (each > depth) return { ...step, outcome: 'not-enforced', text: `Not enforced at depth ${depth}.` };
    if (each > layer) return { ...step, outcome: 'not-reached', text: 'Not reached.' };
    const checks =
      each === 4 && grant
        ? regulationChecks(policy, request, grant, say)
        : each === 3
          ? dutyChecks(request, ruling)
          : [];
    if (!ruling.permitted && each === layer) {
      return { ...step, checks, outcome: 'denied', text: `${capitalised(say.cause(ruling.cause))}.` };
    }
    const text = passage(policy, request, depth, each, grant, checks.length, say);
    return { ...step, checks, outcome: 'passed', text: `${capitalised(text)}.` };
  });

  const permit = grant
    ? say.grant(grant)
    : `${say.actor} is logged in, and nothing else is checked at depth 1`;
  return {
    decision: ruling.permitted ? 'permit' : 'deny',
    layer,
    executionType: ruling.permitted || grant ? executionTypeOf(grant) : null,
    denial: ruling.permitted ? null : denialKind(ruling.cause),
    reason: ruling.permitted
      ? `Permitted: ${permit}.`
      : `Denied at layer ${layer}: ${say.cause(ruling.cause)}.`,
    trace,
    path: fullPath(policy, grant),
    delegations: grant?.kind === 'delegated' ? grant.chain.map(({ id, from, to }) => ({ id, from, to })) : [],
  };
}

function denialKind({ kind }: Cause): Decision['denial'] {
  if (['unknown-user', 'disabled', 'not-logged-in', 'no-ticket', 'ticket-not-valid'].includes(kind))
    return 'no-access';
  return ['not-listed', 'no-grant', 'cycle', 'unknown-operation', 'never-held'].includes(kind)
    ? 'not-permitted'
    : 'forbidden';
}

/** Why a layer let the request through. */
function passage(
  policy: Policy,
  request: Request,
  depth: Depth,
  layer: Layer,
  grant: Grant | undefined,
  regulations: number,
  say: Narrator,
): string {
  switch (layer) {
    case 1: {
      const how = { login: '', kerberos: ' and holds a valid ticket', radius: ' through RADIUS' };
      return `${say.actor} is logged in${how[policy.model.systemAccess.mechanism]}`;
    }
    case 2: {
      const entry = decidingEntry(policy, request.user, request.operation, depth);
      if (entry) return say.grant({ kind: 'listed', entry });
      return decidingEntry(policy, request.user, request.operation, 2)
        ? 'only stand-in entries match, and those give way to roles'
        : 'no entry matches, so the roles decide';
    }
    case 3: {
      const duties = request.instance ? constraintsOn(request.instance).length : 0;
      const granted = grant?.kind === 'listed' ? "the access list's grant needs no role" : say.grant(grant!);
      return duties === 0 ? granted : `${granted}, and no duty constraint stands in the way`;
    }
    case 4:
      if (regulations === 0) return 'no regulation covers this grant';
      return regulations === 1
        ? 'the regulation in scope is met'
        : `all ${counted(regulations, 'regulation')} in scope are met`;
  }
}

const CHECK_NAMES = {
  separation: 'SoD check',
  binding: 'BoD check',
  'at-most': 'At-most check',
  'one-team': 'Team check',
};

function dutyChecks({ instance, user }: Request, ruling: Ruling): Check[] {
  const cause = ruling.permitted ? undefined : ruling.cause;
  const checks: Check[] = [{ name: 'Role check', passed: ruling.grant !== undefined }];
  if (!ruling.grant) return checks;
  for (const constraint of instance ? constraintsOn(instance) : []) {
    const broken =
      (cause?.kind === 'constraint' && cause.constraint === constraint) ||
      brokenConstraint({ ...instance!, constraints: [constraint] }, user);
    const name = CHECK_NAMES[constraint.kind] + (constraint.name ? `: ${constraint.name}` : '');
    checks.push({
      name,
      passed: !broken,
      rule: { kind: 'constraint', id: constraint.id, workflow: instance!.workflow },
    });
  }
  if (cause?.kind === 'exclusion') {
    checks.push({
      name: `Exclusion check: ${label(cause.exclusion)}`,
      passed: false,
      rule: { kind: 'exclusion', id: cause.exclusion.id },
    });
  }
  return checks;
}

function regulationChecks(policy: Policy, request: Request, grant: Grant, say: Narrator): Check[] {
  return policy
    .regulationsFor(request.operation)
    .filter((regulation) => covers(regulation, grant))
    .map((regulation) => {
      const passed = testRegulation(policy, regulation, request) === 'met';
      const check: Check = {
        name: label(regulation),
        passed,
        rule: { kind: 'regulation', id: regulation.id },
      };
      return passed ? check : { ...check, failure: say.failure(regulation) };
    });
}
