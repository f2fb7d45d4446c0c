import { conditionOf, policyOf } from '../../engine/decision/policy';
import { equal } from '../../model/changes';
import { remove } from '../../model/edits/entities';
import { nodeKey } from '../../model/links';
import { find, label, nameOf } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { AccessEntry, Regulation } from '../../model/model';
import { pathThrough, type Finding } from './finding';
import { isListed } from './grants';
import type { Holdings } from './holdings';
import { readRules, type Rule } from './rules';

/** Entries that can change no decision at any depth. */
export function* idleEntries({ model, members }: Holdings): Generator<Finding | undefined> {
  const bySubject = groupBy(
    model.accessList,
    ({ subject, operation }) => `${nodeKey(subject)}\0${operation}`,
  );
  const order = new Map(model.accessList.map((entry, index) => [entry, index]));
  /** Of two entries that say the same, only one may be called idle: the narrower, else the later. */
  const outranks = (other: AccessEntry, entry: AccessEntry): boolean => {
    if (other === entry || (other.standIn && !entry.standIn)) return false;
    if (other.effect !== entry.effect) return other.effect === 'deny';
    if (other.subject.kind !== entry.subject.kind) return other.subject.kind === 'group';
    return (
      nodeKey(other.subject) === nodeKey(entry.subject) &&
      (other.standIn !== entry.standIn || order.get(other)! < order.get(entry)!)
    );
  };
  const overruling = (entry: AccessEntry, user: string): AccessEntry | undefined =>
    [`user:${user}`, ...find(model, 'user', user)!.groups.map((group) => `group:${group}`)]
      .flatMap((subject) => bySubject.get(`${subject}\0${entry.operation}`) ?? [])
      .find((other) => outranks(other, entry));
  const whom = ({ subject }: AccessEntry): string => nameOf(model, subject.kind, subject.id);
  const inhabited = new Set(model.users.flatMap(({ groups }) => groups));

  for (const entry of model.accessList) {
    const { id, subject, effect, operation } = entry;
    const users =
      subject.kind === 'group'
        ? (members.get(subject.id) ?? [])
        : find(model, 'user', subject.id)
          ? [subject.id]
          : [];
    const other =
      users.length > 0 && users.every((user) => overruling(entry, user))
        ? overruling(entry, users[0]!)
        : undefined;
    const isEmpty = subject.kind === 'group' && !inhabited.has(subject.id);
    const why = other
      ? `is shadowed by the ${other.effect} for ${whom(other)}`
      : 'can never apply: the group has no members';
    const target = { kind: 'entry', id } as const;
    yield other || isEmpty
      ? {
          kind: 'entry',
          target,
          text: `The ${effect} of “${nameOf(model, 'operation', operation)}” for ${whom(entry)} ${why}.`,
          weight: other && other.effect !== effect ? users.length : 0,
          details: () => ({
            paths: users
              .slice(0, 3)
              .flatMap((user) =>
                pathThrough(model, { kind: 'user', id: user }, { kind: 'operation', id: operation }),
              ),
            fix: { title: 'Remove the entry', edit: remove([target]) },
          }),
        }
      : undefined;
  }
}

function ruleImplies(strong: Rule, weak: Rule): boolean {
  if (strong.field !== weak.field) return false;
  if (strong.operator === weak.operator && strong.value === weak.value) return true;
  const [a, b] = [strong.value, weak.value];
  if (typeof a !== 'number' || typeof b !== 'number') return false;
  const side = weak.operator[0]!;
  if (!'<>'.includes(side) || ![side, `${side}=`, '=='].includes(strong.operator)) return false;
  return a === b ? weak.operator.length === 2 : a < b === (side === '<');
}

/** Whether `strong` refuses all that `weak` does. It sees equal conditions and plain comparisons only. */
function shadows(strong: Regulation, weak: Regulation): boolean {
  const covers = (key: keyof Regulation['scope']): boolean => {
    const [wide, narrow]: string[][] = [strong.scope[key], weak.scope[key]];
    return wide!.length === 0 || (narrow!.length > 0 && narrow!.every((each) => wide!.includes(each)));
  };
  if (!covers('operations') || !covers('roles') || !covers('executionTypes')) return false;
  if (strong.xacml || weak.xacml) return equal(strong.xacml, weak.xacml);
  if (strong.condition.trim() === weak.condition.trim()) return true;
  const [given, needed] = [readRules(strong.condition), readRules(weak.condition)];
  if (given?.joiner !== 'and' || !needed || conditionOf(weak).kind !== 'valid') return false;
  return needed.rules[needed.joiner === 'and' ? 'every' : 'some']((each) =>
    given.rules.some((rule) => ruleImplies(rule, each)),
  );
}

export function* idleRegulations(holdings: Holdings): Generator<Finding | undefined> {
  const { model, network, inUse } = holdings;
  const lendable = network.reach(
    network.numbers('role', [
      ...model.delegations.map(({ role }) => role),
      ...model.roles.filter(({ delegable }) => delegable).map(({ id }) => id),
    ]),
  );
  const whyNever = ({ scope }: Regulation): string | undefined => {
    const ids = scope.operations.length > 0 ? scope.operations : model.operations.map(({ id }) => id);
    const operations = network.numbers('operation', ids);
    const leadsThere = (starts: readonly number[]): boolean =>
      network.reach(starts).length > 0 && operations.some((node) => network.reached(node));
    const roles = network.numbers('role', scope.roles);
    if (scope.roles.length > 0 && !leadsThere(roles))
      return 'none of its roles permits any of its operations';
    if (scope.executionTypes.join() === 'delegated') {
      return leadsThere(scope.roles.length > 0 ? roles.filter((node) => lendable.includes(node)) : lendable)
        ? undefined
        : 'nothing in its scope is delegated, or may be';
    }
    const isDone =
      scope.roles.length > 0
        ? leadsThere(roles.filter((node) => inUse[node]))
        : operations.some((node) => inUse[node]) || ids.some((id) => isListed(holdings, id));
    return isDone ? undefined : 'nobody can do anything in its scope';
  };

  for (const [index, regulation] of model.regulations.entries()) {
    const { id, scope, condition } = regulation;
    const never = whyNever(regulation);
    const rivals =
      scope.operations.length > 0 ? policyOf(model).regulationsFor(scope.operations[0]!) : model.regulations;
    const stronger = rivals.find(
      (other) =>
        other !== regulation &&
        shadows(other, regulation) &&
        (model.regulations.indexOf(other) < index || !shadows(regulation, other)),
    );
    const why = never
      ? `can never apply: ${never}`
      : condition.trim() === 'true'
        ? 'refuses nothing: its condition is always true'
        : stronger && `is shadowed by “${label(stronger)}”, which denies all that it does`;
    const target = { kind: 'regulation', id } as const;
    const details: Finding['details'] = () => ({
      paths: model.roles
        .flatMap((role) =>
          role.operations
            .filter((each) => scope.operations.includes(each))
            .map((operation) => [
              { kind: 'role', id: role.id } as const,
              { kind: 'operation', id: operation } as const,
            ]),
        )
        .slice(0, 5),
      fix: { title: 'Remove the regulation', edit: remove([target]) },
    });
    yield why
      ? { kind: 'regulation', target, text: `“${label(regulation)}” ${why}.`, weight: never ? 1 : 0, details }
      : undefined;
  }
}
