import { find } from '../../model/lookup';
import type { Policy, TimedDelegation } from './policy';

export function isCurrent(delegation: TimedDelegation, at: number): boolean {
  return delegation.startsAt <= at && at < delegation.stopsAt;
}

/**
 * The shortest chain of delegations that ends in `last` and starts with someone who holds the role in their own
 * right, first giver first. With no such chain the delegation is dead. No chain passes through a barred user.
 */
export function chainBehind(
  policy: Policy,
  last: TimedDelegation,
  at: number,
  barred: (user: string) => boolean = () => false,
): TimedDelegation[] | undefined {
  const feeds = new Map<TimedDelegation, TimedDelegation | undefined>([[last, undefined]]);
  for (const link of feeds.keys()) {
    if (!isCurrent(link, at) || barred(link.from)) continue;
    if (find(policy.model, 'user', link.from)?.status !== 'active') continue;
    if (policy.rolesOf('user', link.from).has(link.role)) {
      const chain = [];
      for (let step: TimedDelegation | undefined = link; step; step = feeds.get(step)) chain.push(step);
      return chain;
    }
    for (const earlier of policy.delegationsTo(link.from)) {
      if (earlier.passOn && !feeds.has(earlier) && policy.rolesOf('role', earlier.role).has(link.role)) {
        feeds.set(earlier, link);
      }
    }
  }
  return undefined;
}

/** A user's own roles, and every role that is lent to them at any time, whether or not the delegation is live. */
export function rolesEverHeld(policy: Policy, user: string): ReadonlySet<string> {
  const lent = policy.delegationsTo(user).flatMap(({ role }) => [...policy.rolesOf('role', role)]);
  return new Set([...policy.rolesOf('user', user), ...lent]);
}

/** All roles that a user holds at a moment, their own and those delegated to them. */
export function rolesHeld(policy: Policy, user: string, at: number): ReadonlySet<string> {
  const own = policy.rolesOf('user', user);
  const live = policy.delegationsTo(user).filter((delegation) => chainBehind(policy, delegation, at));
  return live.length === 0
    ? own
    : new Set([...own, ...live.flatMap(({ role }) => [...policy.rolesOf('role', role)])]);
}
