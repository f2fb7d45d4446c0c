import type { Depth } from '../../model/layers';
import { find, nameOf } from '../../model/lookup';
import type { OrgChange } from '../../model/org-changes';
import { capitalised } from '../../model/words';
import { chainBehind, rolesHeld } from '../decision/delegation';
import { excludedRoles } from '../decision/duties';
import type { Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import { Narrator } from '../decision/sentences';
import { authenticationFault } from '../decision/system-access';
import { combinedBy } from './instance';
import type { World } from './world';

/** A user changes the organisation outside any workflow. */
export type Administration = { user: string; target: string; at: number } & (
  { kind: 'administer'; rule: string } | { kind: 'delegate'; role: string }
);

/** The roles that a user may lend now: delegable ones of their own, and those lent to them with leave to pass on. */
export function lendableRoles(policy: Policy, user: string, at: number): string[] {
  const own = [...policy.rolesOf('user', user)].filter((role) => find(policy.model, 'role', role)!.delegable);
  const borrowed = policy.delegationsTo(user).filter((each) => each.passOn && chainBehind(policy, each, at));
  return [...new Set([...own, ...borrowed.flatMap(({ role }) => [...policy.rolesOf('role', role)])])];
}

/** The change that an administrative act makes, or why it is refused. These acts need their role at every depth. */
export function administer(
  world: World,
  act: Administration,
  depth: Depth,
): { change: OrgChange } | { refusal: string } {
  const { user, target, at } = act;
  const policy = world.policyAt(at);
  const { model } = policy;
  const request: Request = { user, at, operation: '', attributes: {}, credentials: { kind: 'valid' } };
  const say = new Narrator(policy, request);
  const refuse = (clause: string): { refusal: string } => ({ refusal: `${capitalised(clause)}.` });
  const role = (id: string): string => nameOf(model, 'role', id);

  const fault = authenticationFault(model, request);
  if (fault) return refuse(say.cause(fault));
  if (!find(model, 'user', target)) return refuse(`there is no user “${target}”`);
  if (act.kind === 'delegate') {
    if (!lendableRoles(policy, user, at).includes(act.role))
      return refuse(`${say.actor} may not delegate the role ${role(act.role)}`);
    return {
      change: {
        kind: 'delegate',
        id: JSON.stringify([user, target, act.role]),
        from: user,
        to: target,
        role: act.role,
      },
    };
  }

  const rule = find(model, 'rule', act.rule);
  if (!rule || !find(model, 'role', rule.role)) return refuse('that administrative rule no longer exists');
  if (!rolesHeld(policy, user, at).has(rule.admin))
    return refuse(`${say.actor} lacks the administrative role ${role(rule.admin)}`);
  const excluded = depth >= 3 && excludedRoles(policy, request).get(rule.admin);
  if (excluded) return refuse(say.cause({ kind: 'exclusion', ...excluded }));

  const [held, whom] = [rolesHeld(policy, target, at), nameOf(model, 'user', target)];
  const [missing, extra] = [rule.holds.find((id) => !held.has(id)), rule.lacks.find((id) => held.has(id))];
  if (missing !== undefined) return refuse(`${whom} would have to hold ${role(missing)}`);
  if (extra !== undefined) return refuse(`${whom} would have to lack ${role(extra)}`);
  const change: OrgChange = { kind: rule.action, user: target, what: 'role', target: rule.role };
  const cause =
    depth >= 3 && model.exclusions.length > 0 && combinedBy(world, world.with([change]), [change], at);
  return cause ? refuse(say.cause(cause)) : { change };
}
