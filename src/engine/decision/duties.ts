import type { Constraint, Exclusion } from '../../model/model';
import { rolesHeld } from './delegation';
import type { Policy } from './policy';
import type { Execution, Request, TaskContext } from './request';

export interface BrokenConstraint {
  constraint: Constraint;
  /** What happened earlier in the instance that the request would conflict with. */
  earlier: Execution[];
}

export function constraintsOn({ constraints, task }: TaskContext): Constraint[] {
  return constraints.filter((constraint) => constraint.tasks.includes(task));
}

/** The separation that keeps `party` from this task. Acting under a delegation counts for giver and receiver. */
export function brokenSeparation(context: TaskContext, party: string): BrokenConstraint | undefined {
  for (const constraint of constraintsOn(context)) {
    if (constraint.kind !== 'separation') continue;
    const earlier = context.history.filter(
      ({ task, user, givers }) =>
        task !== context.task &&
        constraint.tasks.includes(task) &&
        (user === party || givers.includes(party)),
    );
    if (earlier.length > 0) return { constraint, earlier };
  }
  return undefined;
}

/** The constraint that keeps the actor from this task, whichever grant they use. */
export function brokenConstraint(context: TaskContext, user: string): BrokenConstraint | undefined {
  for (const constraint of constraintsOn(context)) {
    if (constraint.kind === 'separation') continue;
    const earlier = context.history.filter(({ task }) => constraint.tasks.includes(task));
    const users = [...new Set([user, ...earlier.map((execution) => execution.user)])];
    const holds =
      constraint.kind === 'one-team'
        ? constraint.teams.some((team) => users.every((each) => team.includes(each)))
        : users.length <= (constraint.kind === 'binding' ? 1 : constraint.users);
    if (!holds) return { constraint, earlier };
  }
  return brokenSeparation(context, user);
}

export interface BrokenExclusion {
  exclusion: Exclusion;
  role: string;
  other: string;
}

/**
 * The roles that exclusions keep the actor from using. Someone who holds two statically exclusive roles may use
 * neither. In an instance, a role is out once another of its dynamic set was used, or if it includes one.
 */
export function excludedRoles(policy: Policy, { user, at, instance }: Request): Map<string, BrokenExclusion> {
  const excluded = new Map<string, BrokenExclusion>();
  if (policy.model.exclusions.length === 0) return excluded;
  const held = rolesHeld(policy, user, at);
  const used = new Set(instance?.history.flatMap((each) => (each.user === user ? each.roles : [])));
  for (const exclusion of policy.model.exclusions) {
    if (exclusion.kind === 'dynamic' && !instance) continue;
    for (const role of exclusion.roles) {
      if (!held.has(role)) continue;
      const conflicts = (other: string): boolean =>
        exclusion.kind === 'static'
          ? held.has(other)
          : used.has(other) || policy.rolesOf('role', role).has(other);
      const other = exclusion.roles.find((each) => each !== role && conflicts(each));
      if (other !== undefined) excluded.set(role, { exclusion, role, other });
    }
  }
  return excluded;
}

/** A static exclusion that a user breaks after a change, and did not break before it. */
export function newlyBroken(
  before: Policy,
  after: Policy,
  user: string,
  at: number,
): BrokenExclusion | undefined {
  const broken = (policy: Policy): BrokenExclusion[] => {
    const held = policy.model.exclusions.length > 0 ? rolesHeld(policy, user, at) : new Set();
    return policy.model.exclusions.flatMap((exclusion) => {
      const [role, other] = exclusion.roles.filter((each) => held.has(each));
      return exclusion.kind === 'static' && role !== undefined && other !== undefined
        ? [{ exclusion, role, other }]
        : [];
    });
  };
  return broken(after).find(({ exclusion }) => !broken(before).some((old) => old.exclusion === exclusion));
}
