import type { Cycle } from '../../model/cycles';
import type { Depth, Layer } from '../../model/layers';
import { find } from '../../model/lookup';
import type { AccessEntry, Regulation } from '../../model/model';
import { decidingEntry } from './access-list';
import {
  brokenConstraint,
  brokenSeparation,
  excludedRoles,
  type BrokenConstraint,
  type BrokenExclusion,
} from './duties';
import { covers, findGrant, giversOf, rolesOn, type Grant, type Obstacles } from './grants';
import type { Policy } from './policy';
import { testRegulation } from './regulations';
import type { Request } from './request';
import { authenticationFault, type AccessFault } from './system-access';

export type Cause =
  | AccessFault
  | { kind: 'unknown-operation' }
  | { kind: 'denied-by-entry'; entry: AccessEntry }
  | { kind: 'not-listed' }
  | { kind: 'cycle'; cycle: Cycle }
  | { kind: 'no-grant' }
  | ({ kind: 'constraint'; party: string } & BrokenConstraint)
  | ({ kind: 'exclusion' } & BrokenExclusion)
  | { kind: 'regulation'; regulation: Regulation }
  /** The request is sound, but the change it makes would give `user` two exclusive roles. */
  | ({ kind: 'would-combine'; user: string } & BrokenExclusion)
  | { kind: 'never-held'; operation: string }
  | { kind: 'evidence'; operation: string };

/** A verdict with the facts behind it and no words. For a denial, the grant is the one that was stopped. */
export type Ruling =
  | { permitted: true; layer: Layer; grant?: Grant }
  | { permitted: false; layer: Layer; cause: Cause; grant?: Grant };

type Meets = (regulation: Regulation) => boolean;

/** Decides a request with layers 1 to `depth` enforced. `meets` replaces the evaluation of conditions. */
export function rule(policy: Policy, request: Request, depth: Depth, meets?: Meets): Ruling {
  const { model } = policy;
  const fault = authenticationFault(model, request);
  if (fault) return deny(1, fault);
  if (!find(model, 'operation', request.operation)) return deny(1, { kind: 'unknown-operation' });
  // A RADIUS server checks the access list as part of letting someone in, so it does so at depth 1 too.
  if (depth === 1 && model.systemAccess.mechanism !== 'radius') return { permitted: true, layer: 1 };

  const listLayer = depth === 1 ? 1 : 2;
  const entry = decidingEntry(policy, request.user, request.operation, depth);
  if (entry?.effect === 'deny') return deny(listLayer, { kind: 'denied-by-entry', entry });
  if (depth <= 2) {
    if (!entry) return deny(listLayer, { kind: 'not-listed' });
    return { permitted: true, layer: depth, grant: { kind: 'listed', entry } };
  }

  if (policy.cycle) return deny(3, { kind: 'cycle', cycle: policy.cycle });
  const anyGrant = findGrant(policy, request, entry);
  if (!anyGrant) return deny(3, { kind: 'no-grant' });

  const { instance } = request;
  const broken = instance && brokenConstraint(instance, request.user);
  if (broken) return deny(3, { kind: 'constraint', party: request.user, ...broken }, anyGrant);
  const excluded = excludedRoles(policy, request);
  const duties: Obstacles = {
    excludedRole: (role) => excluded.has(role),
    barredGiver: (giver) => !!instance && !!brokenSeparation(instance, giver),
  };
  const hindrance = dutyAgainst(anyGrant, request, excluded);
  const grant = hindrance ? findGrant(policy, request, entry, duties) : anyGrant;
  if (!grant) return deny(3, hindrance!, anyGrant);
  if (depth === 3) return { permitted: true, layer: 3, grant };

  meets ??= (regulation) => testRegulation(policy, regulation, request) === 'met';
  const unmet = policy.regulationsFor(request.operation).filter((regulation) => !meets(regulation));
  const regulation = unmet.find((each) => covers(each, grant));
  const lawful = regulation ? findGrant(policy, request, entry, { ...duties, unmet }) : grant;
  if (!lawful) return deny(4, { kind: 'regulation', regulation: regulation! }, grant);
  return { permitted: true, layer: 4, grant: lawful };
}

function deny(layer: Layer, cause: Cause, grant?: Grant): Ruling {
  return { permitted: false, layer, cause, grant };
}

function dutyAgainst(
  grant: Grant,
  { instance }: Request,
  excluded: Map<string, BrokenExclusion>,
): Cause | undefined {
  for (const role of rolesOn(grant)) {
    const broken = excluded.get(role);
    if (broken) return { kind: 'exclusion', ...broken };
  }
  for (const party of giversOf(grant)) {
    const broken = instance && brokenSeparation(instance, party);
    if (broken) return { kind: 'constraint', party, ...broken };
  }
  return undefined;
}
