import type { Depth } from '../../model/layers';
import type { Regulation } from '../../model/model';
import type { Outcome } from '../condition/condition';
import type { Policy } from './policy';
import { testRegulation } from './regulations';
import type { Request } from './request';
import { rule, type Ruling } from './rule';

export type Access = 'permitted' | 'conditional' | 'denied';

export interface EffectiveAccess {
  access: Access;
  /** For conditional access, the denial that stands if the case data do not satisfy the regulations. */
  ruling: Ruling;
  request: Request;
}

/** What a logged-in user can do at a moment, before any case data is known. With `anyTime`, conditions do not know the moment either. */
export function effectiveAccess(
  policy: Policy,
  user: string,
  operation: string,
  at: number,
  depth: Depth,
  anyTime = false,
): EffectiveAccess {
  const request: Request = { user, operation, at, attributes: {}, credentials: { kind: 'valid' } };
  const outcome = (regulation: Regulation): Outcome =>
    testRegulation(policy, regulation, request, anyTime ? 'case and time' : 'case');

  const worst = rule(policy, request, depth, (regulation) => outcome(regulation) === 'met');
  if (worst.permitted) return { access: 'permitted', ruling: worst, request };
  if (worst.layer < 4) return { access: 'denied', ruling: worst, request };
  const best = rule(policy, request, depth, (regulation) => ['met', 'open'].includes(outcome(regulation)));
  return best.permitted
    ? { access: 'conditional', ruling: worst, request }
    : { access: 'denied', ruling: best, request };
}
