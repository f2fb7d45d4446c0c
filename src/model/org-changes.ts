import { add, replace, sequence } from './edits/entities';
import type { Edit } from './history';
import { find, indexOfId, nameOf } from './lookup';
import type { Model, User } from './model';
import { patched } from './references';
import { describeTime, isoTime, parseTime } from './time';

/** A change that a run makes to its own copy of the organisation. Times are in milliseconds. */
export type OrgChange =
  | { kind: 'give' | 'take'; user: string; what: 'position' | 'role'; target: string; until?: number }
  | { kind: 'disable'; user: string }
  | { kind: 'delegate'; id: string; from: string; to: string; role: string }
  | { kind: 'revoke'; delegation: string; at: number };

export function expiryOf(change: OrgChange): number {
  return (change.kind === 'give' || change.kind === 'take' ? change.until : undefined) ?? Infinity;
}

type UserChange = Extract<OrgChange, { user: string }>;

function changed(user: User, change: UserChange): User {
  if (change.kind === 'disable') return patched(user, { status: 'disabled' });
  const list = change.what === 'role' ? 'roles' : 'positions';
  if (user[list].includes(change.target) === (change.kind === 'give')) return user;
  const others = user[list].filter((id) => id !== change.target);
  return { ...user, [list]: change.kind === 'give' ? [...others, change.target] : others };
}

/** Copies the list of users once, however many changes there are. */
function withUserChanges(model: Model, changes: readonly UserChange[]): Model {
  let { users } = model;
  for (const change of changes) {
    const index = indexOfId(model.users, change.user);
    if (index === undefined) continue;
    const user = changed(users[index]!, change);
    if (user === users[index]) continue;
    if (users === model.users) users = [...users];
    users[index] = user;
  }
  return patched(model, { users });
}

function editFor(change: Exclude<OrgChange, UserChange>): Edit {
  switch (change.kind) {
    case 'delegate': {
      const { id, from, to, role } = change;
      return add('delegation', { id, from, to, role, passOn: false });
    }
    case 'revoke':
      return replace('delegation', change.delegation, (delegation) =>
        (parseTime(delegation.revokedAt ?? '') ?? Infinity) <= change.at
          ? delegation
          : { ...delegation, revokedAt: isoTime(change.at) },
      );
  }
}

/** The model with the changes applied in order. Expiry is the caller's business. */
export function withOrgChanges(model: Model, changes: readonly OrgChange[]): Model {
  const others = changes.flatMap((change) => ('user' in change ? [] : [editFor(change)]));
  return sequence(others)(
    withUserChanges(
      model,
      changes.filter((change) => 'user' in change),
    ),
  );
}

export function describeOrgChange(model: Model, change: OrgChange): string {
  const user = (id: string): string => nameOf(model, 'user', id);
  switch (change.kind) {
    case 'give':
    case 'take': {
      const until = change.until === undefined ? '' : ` until ${describeTime(change.until)}`;
      return `${user(change.user)} ${change.kind === 'give' ? 'gets' : 'loses'} the ${change.what} ${nameOf(model, change.what, change.target)}${until}`;
    }
    case 'disable':
      return `The account of ${user(change.user)} is disabled`;
    case 'delegate':
      return `${user(change.from)} lends the role ${nameOf(model, 'role', change.role)} to ${user(change.to)}`;
    case 'revoke': {
      const { from, to } = find(model, 'delegation', change.delegation) ?? { from: '?', to: '?' };
      return `The delegation from ${user(from)} to ${user(to)} is revoked`;
    }
  }
}
