import type { Condition } from '../../engine/condition/condition';
import { childrenOf, descendants, type Expression } from '../../engine/condition/syntax';
import { byId, indexOfId } from '../../model/lookup';
import { groupBy, memo } from '../../model/memo';
import type { Model, Threat, User } from '../../model/model';
import { rewriteReferences } from '../../model/references';

/** Users whom nothing in the question tells apart. Any of them can stand for any other. */
export interface UserClass {
  members: readonly User[];
}

const bySignature = memo((users: readonly User[]) => [
  ...groupBy(users, ({ status, positions, roles, groups, attributes }) =>
    JSON.stringify([status, positions, roles, groups, attributes]),
  ).values(),
]);

/** The users whom some rule of the model mentions. */
const namedInRules = memo((model: Model) => {
  const named = new Set<string>();
  rewriteReferences({ ...model, users: [], expectations: [], threats: [] }, (kind, id, owner) => {
    if (kind === 'user' && owner.kind !== 'field') named.add(id);
    return id;
  });
  // An attribute such as `manager` can hold a user's id.
  for (const [user] of bySignature(model.users))
    for (const value of Object.values(user!.attributes).flat()) named.add(String(value));
  return named;
});

const wordsIn = memo(({ groups, positions, roles, operations, workflows }: Model): string[] => [
  ...[groups, positions, roles, operations, workflows, workflows.flatMap(({ transitions }) => transitions)]
    .flat()
    .map(({ id }) => id),
  ...positions.flatMap(({ name, department }) => [name ?? '', department ?? '']),
]);

/** The key of `a.key` or `a["key"]`. */
export function keyOf(part: Expression): string | undefined {
  return (part.kind === 'member' || part.kind === 'has') && part.key.kind === 'literal'
    ? String(part.key.value)
    : undefined;
}

/** Whether a condition only ever asks of a user's id if it equals another. If not, no two users are alike. */
function treatsUsersAlike(expression: Expression, userFields: ReadonlySet<string>): boolean {
  const isNamed = (part: Expression, name: string): boolean => part.kind === 'name' && part.name === name;
  const isPerson = (part: Expression): boolean =>
    isNamed(part, 'actor') || (part.kind === 'call' && part.name === 'user');
  const check = (part: Expression, parent?: Expression): boolean => {
    const compared = parent?.kind === 'compare' && ['==', '!=', 'in'].includes(parent.operator);
    const readByKey = !!parent && keyOf(parent) !== undefined;
    const target = part.kind === 'member' ? part.target : undefined;
    if (isPerson(part) || isNamed(part, 'instance') || isNamed(part, 'request')) {
      if (!readByKey) return false;
    } else if (target && isPerson(target) && keyOf(part) === 'name') return false;
    else if (target && keyOf(part) === 'performers' && !readByKey) return false;
    else if (target && keyOf(target) === 'performers') {
      if (!(compared || (parent?.kind === 'call' && parent.name === 'size'))) return false;
    } else if (
      (target && isPerson(target) && keyOf(part) === 'id') ||
      (part.kind === 'name' && userFields.has(part.name)) ||
      (target && isNamed(target, 'request') && userFields.has(keyOf(part) ?? ''))
    ) {
      const other = compared ? childrenOf(parent).find((each) => each !== part) : undefined;
      // What it is compared with must not be pieced together, or it could be the id of a user who is never named.
      const isPlain =
        other && descendants(other).every(({ kind }) => ['literal', 'name', 'member', 'list'].includes(kind));
      if (!isPlain && !(parent?.kind === 'call' && parent.name === 'user')) return false;
    }
    return childrenOf(part).every((child) => check(child, part));
  };
  return check(expression);
}

/** Sorts the users into classes. One who is named anywhere is a class alone. */
export function classify(model: Model, conditions: readonly Condition[], threat?: Threat): UserClass[] {
  const expressions = conditions.flatMap((condition) =>
    condition.kind === 'valid' ? [condition.expression] : [],
  );
  const fields = model.workflows.flatMap((workflow) => workflow.fields);
  const userFields = new Set(fields.filter(({ type }) => type === 'user').map(({ id }) => id));
  if (!expressions.every((expression) => treatsUsersAlike(expression, userFields)))
    return model.users.map((user) => ({ members: [user] }));

  const named = new Set([
    ...namedInRules(model),
    ...expressions
      .flatMap(descendants)
      .flatMap((part) => (part.kind === 'literal' ? [String(part.value)] : [])),
    ...fields.flatMap(({ options }) => options),
    ...(threat?.stolen ?? []),
    ...(threat?.attackers.kind === 'users' ? threat.attackers.users : []),
    ...(threat?.goal.kind === 'roles' && threat.goal.holder.kind === 'user' ? [threat.goal.holder.id] : []),
    // A condition could compare a user's id with one of these.
    ...(expressions.length > 0 ? wordsIn(model) : []),
  ]);
  const apart = new Set([...named].flatMap((id) => byId(model.users, id) ?? []));
  return [
    ...[...apart].map((user) => ({ members: [user] })),
    ...bySignature(model.users).map((alike) => ({ members: alike.filter((user) => !apart.has(user)) })),
  ]
    .filter(({ members }) => members.length > 0)
    .sort((a, b) => indexOfId(model.users, a.members[0]!.id)! - indexOfId(model.users, b.members[0]!.id)!);
}
