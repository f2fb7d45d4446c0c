import { effectiveAccess, type Access } from '../../engine/decision/effective';
import { conditionOf, policyOf } from '../../engine/decision/policy';
import { verdictsOf } from '../../engine/decision/verdicts';
import { networkOf } from '../../engine/organisation/network';
import type { Depth } from '../../model/layers';
import { nodeKey } from '../../model/links';
import { byId, find, listOf } from '../../model/lookup';
import { groupBy, memo, obtain } from '../../model/memo';
import type { Kind, Model } from '../../model/model';
import type { Search } from '../search';

interface Shift {
  operation: string;
  from: Access;
  to: Access;
}

export interface AccessChange extends Shift {
  user: string;
}

/** Users whose access changes in the same way. */
export interface SharedChange {
  users: string[];
  shifts: Shift[];
}

/** A model, and how deeply it is enforced. */
export interface Side {
  model: Model;
  depth: Depth;
}

const RANKS: Record<Access, number> = { denied: 0, conditional: 1, permitted: 2 };

export type Way = 'gained' | 'lost' | 'changed';

/** Access that was conditional and still is has `changed` if it is so on other terms. */
export function wayOf({ from, to }: Shift): Way {
  return from === to ? 'changed' : RANKS[to] > RANKS[from] ? 'gained' : 'lost';
}

/** The regulations and the spells of delegation on which conditional access depends. */
function termsOf({ model, depth }: Side, user: string, operation: string): string {
  const [policy, network] = [policyOf(model), networkOf(model)];
  const [wanted] = network.numbers('operation', [operation]);
  const lent = policy
    .delegationsTo(user)
    .filter(({ role }) => network.reach(network.numbers('role', [role])).includes(wanted!));
  const regulations = depth === 4 ? policy.regulationsFor(operation) : [];
  return [
    ...lent.map(({ startsAt, stopsAt }) => `${startsAt} ${stopsAt}`),
    ...regulations.map(({ scope, condition, xacml }) =>
      JSON.stringify([scope.roles, scope.executionTypes, condition.trim(), xacml]),
    ),
  ]
    .sort()
    .join();
}

const entriesBySubject = memo((model: Model) =>
  groupBy(model.accessList, ({ subject }) => `${subject.kind} ${subject.id}`),
);

/** Every operation that the user might be permitted. The rest need not be asked about. */
export function candidates({ model, depth }: Side, id: string): string[] {
  const [network, user] = [networkOf(model), find(model, 'user', id)];
  if (!user) return [];
  if (depth === 1) return model.operations.map((operation) => operation.id);
  const subjects = [`user ${id}`, ...user.groups.map((group) => `group ${group}`)];
  const lent = policyOf(model)
    .delegationsTo(id)
    .map(({ role }) => role);
  return [
    ...subjects
      .flatMap((subject) => entriesBySubject(model).get(subject) ?? [])
      .map(({ operation }) => operation),
    ...network
      .operationsFrom(network.numbers('role', lent, network.linksOf(user)))
      .map((node) => model.operations[node - network.first.operation]!.id),
  ];
}

/** Access over all time: a right that holds only at some times, or for some case data, is conditional. */
function accessOn({ model, depth }: Side): (user: string, operation: string) => Access {
  const [policy, verdicts] = [policyOf(model), verdictsOf(model)];
  return (user, operation) => {
    const known = depth >= 3 ? verdicts.byRoles(user, operation) : undefined;
    if (known !== undefined) return known ? 'permitted' : 'denied';
    // A delegation also starts and stops with those that its giver relies on.
    const givers = new Set([user]);
    for (const giver of givers) for (const { from } of policy.delegationsTo(giver)) givers.add(from);
    const moments = [...givers]
      .flatMap((each) => policy.delegationsTo(each))
      .flatMap(({ startsAt, stopsAt }) => [startsAt - 1, startsAt, stopsAt]);
    const seen = new Set(
      [0, ...moments.filter(Number.isFinite)].map(
        (at) => effectiveAccess(policy, user, operation, at, depth, true).access,
      ),
    );
    return seen.size === 1 ? [...seen][0]! : 'conditional';
  };
}

/** The users whom the difference can touch. After an edit to a few links, that is few. */
function concerned(before: Side, after: Side): string[] {
  const [old, model] = [before.model, after.model];
  const everyone = [...model.users, ...old.users.filter(({ id }) => !byId(model.users, id))].map(
    ({ id }) => id,
  );
  const sameRules = (['regulations', 'exclusions', 'systemAccess'] as const).every(
    (key) => old[key] === model[key],
  );
  const looksAround = model.regulations.some((each) =>
    /\b(user|position)\s*\(/.test(conditionOf(each).source),
  );
  if (
    !sameRules ||
    looksAround ||
    before.depth !== after.depth ||
    after.depth === 1 ||
    policyOf(old).cycle ||
    policyOf(model).cycle
  )
    return everyone;

  const changed = (kind: Kind): Set<string> => {
    const [was, is] = [listOf(old, kind), listOf(model, kind)];
    return new Set(
      was === is
        ? []
        : [...was, ...is].filter(({ id }) => byId(was, id) !== byId(is, id)).map(({ id }) => id),
    );
  };
  const withHeirs = (ids: Set<string>, list: readonly { id: string; inherits: string[] }[]): Set<string> => {
    const heirs = groupBy(
      list.flatMap(({ id, inherits }) => inherits.map((from) => ({ id, from }))),
      ({ from }) => from,
    );
    for (const id of ids) for (const heir of heirs.get(id) ?? []) ids.add(heir.id);
    return ids;
  };
  const [operations, entries] = [changed('operation'), changed('entry')];
  const subjects = new Set(
    [...old.accessList, ...model.accessList]
      .filter(({ id, operation }) => entries.has(id) || operations.has(operation))
      .map(({ subject }) => nodeKey(subject)),
  );
  const permitting = model.roles
    .filter((each) => each.operations.some((id) => operations.has(id)))
    .map(({ id }) => id);
  const roles = withHeirs(new Set([...changed('role'), ...permitting]), model.roles);
  const carriers = model.positions
    .filter((each) => each.roles.some((id) => roles.has(id)))
    .map(({ id }) => id);
  const positions = withHeirs(new Set([...changed('position'), ...carriers]), model.positions);
  const receivers = new Set([...old.delegations, ...model.delegations].map(({ to }) => to));
  return everyone.filter((id) => {
    const user = byId(model.users, id);
    return (
      !user ||
      user !== byId(old.users, id) ||
      receivers.has(id) ||
      subjects.has(`user:${id}`) ||
      user.groups.some((each) => subjects.has(`group:${each}`)) ||
      user.positions.some((each) => positions.has(each)) ||
      user.roles.some((each) => roles.has(each))
    );
  });
}

/** Equal for two users only if no rule can tell them apart. */
function likenessIn(model: Model): (id: string) => unknown {
  const conditions = model.regulations.map((each) => conditionOf(each).source).join();
  const readsActor = /\bactor\b/.test(conditions);
  const readsIdentity = /\bactor\b(?!\s*\.\s*(?!id\b|name\b)\w)/.test(conditions);
  return (id) => {
    const user = byId(model.users, id);
    const isNamed =
      readsIdentity ||
      entriesBySubject(model).has(`user ${id}`) ||
      policyOf(model).delegationsTo(id).length > 0;
    return (
      user &&
      (isNamed ? id : [user.status, user.positions, user.roles, user.groups, readsActor && user.attributes])
    );
  };
}

/** Who gains and who loses which operation. Yields the number of users done. */
export function* sharedChanges(before: Side, after: Side): Search<SharedChange[]> {
  const likenesses = [before, after].map(({ model }) => likenessIn(model));
  const [was, is] = [accessOn(before), accessOn(after)];
  const groups = new Map<string, SharedChange>();
  let done = 0;
  for (const user of concerned(before, after)) {
    const { users } = obtain(groups, JSON.stringify(likenesses.map((likeness) => likeness(user))), () => {
      const shifts: Shift[] = [];
      for (const operation of new Set([...candidates(after, user), ...candidates(before, user)])) {
        const [from, to] = [was(user, operation), is(user, operation)];
        if (
          from !== to ||
          (from === 'conditional' && termsOf(before, user, operation) !== termsOf(after, user, operation))
        )
          shifts.push({ operation, from, to });
      }
      return { users: [], shifts };
    });
    users.push(user);
    if (++done % 20 === 0) yield done;
  }
  return [...groups.values()].filter(({ shifts }) => shifts.length > 0);
}

export function* accessChanges(before: Side, after: Side): Search<AccessChange[]> {
  return (yield* sharedChanges(before, after)).flatMap(({ users, shifts }) =>
    users.flatMap((user) => shifts.map((shift) => ({ user, ...shift }))),
  );
}
