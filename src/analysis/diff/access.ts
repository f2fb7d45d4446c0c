import { effectiveAccess, type Access } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import { groupBy, memo } from '../../model/memo';
import type { Model } from '../../model/model';
import type { Search } from '../search';

export interface AccessChange {
  user: string;
  operation: string;
  from: Access;
  to: Access;
}

/** A model, and how deeply it is enforced. */
export interface Side {
  model: Model;
  depth: Depth;
}

const RANKS: Record<Access, number> = { denied: 0, conditional: 1, permitted: 2 };

export function isGain({ from, to }: AccessChange): boolean {
  return RANKS[to] > RANKS[from];
}

const entriesBySubject = memo((model: Model) =>
  groupBy(model.accessList, ({ subject }) => `${subject.kind} ${subject.id}`),
);

/** Every operation that the user might be permitted. The rest need not be asked about. */
function candidates({ model, depth }: Side, id: string): string[] {
  const [policy, user] = [policyOf(model), find(model, 'user', id)];
  if (!user) return [];
  if (depth === 1) return model.operations.map((operation) => operation.id);
  const subjects = [`user ${id}`, ...user.groups.map((group) => `group ${group}`)];
  const roles = [
    ...policy.rolesOf('user', id),
    ...policy.delegationsTo(id).flatMap(({ role }) => [...policy.rolesOf('role', role)]),
  ];
  return [
    ...subjects
      .flatMap((subject) => entriesBySubject(model).get(subject) ?? [])
      .map(({ operation }) => operation),
    ...roles.flatMap((role) => find(model, 'role', role)!.operations),
  ];
}

/** Access over all time: a right that holds only at some times, or for some case data, is conditional. */
function accessOf({ model, depth }: Side, user: string, operation: string): Access {
  const policy = policyOf(model);
  const lent = policy.delegationsTo(user);
  const moments =
    lent.length === 0
      ? [0]
      : [...policy.delegationStarts, ...lent.flatMap(({ startsAt, stopsAt }) => [startsAt - 1, stopsAt])];
  const seen = new Set(
    [0, ...moments.filter(Number.isFinite)].map(
      (at) => effectiveAccess(policy, user, operation, at, depth, true).access,
    ),
  );
  return seen.size === 1 ? [...seen][0]! : 'conditional';
}

/** Who gains and who loses which operation. Yields the number of users done. */
export function* accessChanges(before: Side, after: Side): Search<AccessChange[]> {
  const changes: AccessChange[] = [];
  const users = new Set([...after.model.users, ...before.model.users].map(({ id }) => id));
  let done = 0;
  for (const user of users) {
    for (const operation of new Set([...candidates(after, user), ...candidates(before, user)])) {
      const [from, to] = [accessOf(before, user, operation), accessOf(after, user, operation)];
      if (from !== to) changes.push({ user, operation, from, to });
    }
    if (++done % 20 === 0) yield done;
  }
  return changes;
}
