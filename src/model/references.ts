import { find, nameOf } from './lookup';
import type { Constraint, Effect, Expectation, Kind, Model, PartRef, Principals, Ref } from './model';
import { kindNamedBy } from './values';
import { describeThreat } from './threats';
import { fieldsFor, namedData } from './values';
import { listed } from './words';

export type TargetKind = 'user' | 'group' | 'position' | 'role' | 'operation';

/** Given an id that `owner` refers to, returns the id to store, or nothing if its target is gone. */
export type Rewrite = (kind: TargetKind | 'resource', id: string, owner: Ref | PartRef) => string | undefined;

/** Maps a list, dropping what maps to nothing. Returns the same list when nothing changed. */
export function mapList<Item>(list: Item[], change: (item: Item) => Item | undefined): Item[] {
  let result: Item[] | undefined;
  list.forEach((item, index) => {
    const next = change(item);
    if (next !== item) result ??= list.slice(0, index);
    if (next !== undefined) result?.push(next);
  });
  return result ?? list;
}

/** Sets fields, removing those set to undefined. Returns the same object when nothing changed. */
export function patched<Item extends object>(item: Item, patch: Partial<Item>): Item {
  const keys = Object.keys(patch) as (keyof Item)[];
  if (keys.every((key) => patch[key] === item[key])) return item;
  const result = { ...item, ...patch };
  for (const key of keys) if (result[key] === undefined) delete result[key];
  return result;
}

/**
 * Visits every reference to a user, group, position, role, operation or resource. Deleting, changing an id and
 * finding broken references all go through here, so a new kind of reference is added in this one place.
 *
 * A reference whose target is gone is dropped, unless that would change what its owner governs: a task would
 * become free for anyone, a regulation would cover everything. Those stay, broken, and show as problems.
 */
export function rewriteReferences(model: Model, rewrite: Rewrite): Model {
  const each = (kind: TargetKind, ids: string[], owner: Ref | PartRef): string[] =>
    mapList(ids, (id) => rewrite(kind, id, owner));
  const kept = (kind: TargetKind, id: string, owner: Ref | PartRef): string => rewrite(kind, id, owner) ?? id;
  const allKept = (kind: TargetKind, ids: string[], owner: Ref): string[] =>
    mapList(ids, (id) => kept(kind, id, owner));
  const neverEmptied = (kind: TargetKind, ids: string[], owner: Ref): string[] => {
    const left = each(kind, ids, owner);
    return left.length > 0 ? left : ids;
  };
  const within = <Item extends { id: string }>(
    kind: Kind,
    list: Item[],
    change: (item: Item, owner: Ref) => Partial<Item> | undefined,
  ): Item[] =>
    mapList(list, (item) => {
      const patch = change(item, { kind, id: item.id });
      return patch && patched(item, patch);
    });
  const subjectAndResource = (
    item: { role: string; resource: string },
    owner: Ref,
  ): typeof item | undefined => {
    const [role, resource] = [rewrite('role', item.role, owner), rewrite('resource', item.resource, owner)];
    return role === undefined || resource === undefined ? undefined : { role, resource };
  };
  const principals = (set: Principals, owner: Ref): Principals =>
    patched(set, { users: each('user', set.users, owner) });

  return patched(model, {
    users: within('user', model.users, (user, owner) => ({
      positions: each('position', user.positions, owner),
      roles: each('role', user.roles, owner),
      groups: each('group', user.groups, owner),
    })),
    positions: within('position', model.positions, (position, owner) => ({
      inherits: each('position', position.inherits, owner),
      roles: each('role', position.roles, owner),
    })),
    roles: within('role', model.roles, (role, owner) => ({
      inherits: each('role', role.inherits, owner),
      operations: each('operation', role.operations, owner),
    })),
    operations: within('operation', model.operations, (operation, owner) => ({
      passesAs: each('operation', operation.passesAs, owner),
    })),
    accessList: within('entry', model.accessList, (entry, owner) => {
      const id = rewrite(entry.subject.kind, entry.subject.id, owner);
      const operation = rewrite('operation', entry.operation, owner);
      if (id === undefined || operation === undefined) return undefined;
      return { subject: patched(entry.subject, { id }), operation };
    }),
    delegations: within('delegation', model.delegations, (delegation, owner) => {
      const [from, to] = [rewrite('user', delegation.from, owner), rewrite('user', delegation.to, owner)];
      const role = rewrite('role', delegation.role, owner);
      return from === undefined || to === undefined || role === undefined ? undefined : { from, to, role };
    }),
    exclusions: within('exclusion', model.exclusions, ({ roles }, owner) => ({
      roles: each('role', roles, owner),
    })),
    adminRules: within('rule', model.adminRules, (rule, owner) => {
      const [admin, role] = [rewrite('role', rule.admin, owner), rewrite('role', rule.role, owner)];
      if (admin === undefined || role === undefined) return undefined;
      return {
        admin,
        role,
        holds: allKept('role', rule.holds, owner),
        lacks: each('role', rule.lacks, owner),
      };
    }),
    threats: within('threat', model.threats, ({ attackers, stolen, goal }, owner) => {
      if (attackers.kind === 'users')
        attackers = patched(attackers, { users: allKept('user', attackers.users, owner) });
      if (attackers.kind === 'role')
        attackers = patched(attackers, { role: kept('role', attackers.role, owner) });
      if ('operations' in goal)
        goal = patched(goal, { operations: allKept('operation', goal.operations, owner) });
      if (goal.kind === 'roles') {
        const holder =
          goal.holder.kind === 'user'
            ? patched(goal.holder, { id: kept('user', goal.holder.id, owner) })
            : goal.holder;
        goal = patched(goal, { holder, roles: allKept('role', goal.roles, owner) });
      }
      return { attackers, goal, stolen: allKept('user', stolen, owner) };
    }),
    regulations: within('regulation', model.regulations, ({ scope }, owner) => ({
      scope: patched(scope, {
        operations: neverEmptied('operation', scope.operations, owner),
        roles: neverEmptied('role', scope.roles, owner),
      }),
    })),
    filters: within('filter', model.filters, (filter, owner) => {
      const [ends, among] = [
        subjectAndResource(filter, owner),
        filter.among && principals(filter.among, owner),
      ];
      return ends && { ...ends, among };
    }),
    validators: within('validator', model.validators, subjectAndResource),
    grants: within('grant', model.grants, (grant, owner) => {
      const [from, resource] = [
        rewrite('user', grant.from, owner),
        rewrite('resource', grant.resource, owner),
      ];
      const [to, roles] = [principals(grant.to, owner), neverEmptied('role', grant.roles, owner)];
      return from === undefined || resource === undefined ? undefined : { from, resource, to, roles };
    }),
    workflows: within('workflow', model.workflows, ({ id: workflow, fields, transitions, constraints }) => ({
      fields: mapList(fields, (field) => {
        const kind = kindNamedBy(field);
        if (!kind || typeof field.sample !== 'string') return field;
        return patched(field, {
          sample: rewrite(kind, field.sample, { kind: 'field', id: field.id, workflow }),
        });
      }),
      transitions: mapList(transitions, (transition) => {
        const owner: PartRef = { kind: 'transition', id: transition.id, workflow };
        const operand = <Operand extends Effect['user']>(kind: TargetKind, value: Operand): Operand =>
          value.from === 'model'
            ? (patched<{ id: string }>(value, { id: kept(kind, value.id, owner) }) as Operand)
            : value;
        const { operation, effects } = transition;
        return patched(transition, {
          operation: operation && kept('operation', operation, owner),
          effects:
            effects &&
            mapList<Effect>(effects, (effect) => {
              const user = operand('user', effect.user);
              return effect.kind === 'disable'
                ? patched(effect, { user })
                : patched(effect, { user, target: operand(effect.what, effect.target) });
            }),
        });
      }),
      constraints: mapList<Constraint>(constraints, (constraint) => {
        if (constraint.kind !== 'one-team') return constraint;
        const owner: PartRef = { kind: 'constraint', id: constraint.id, workflow };
        return patched(constraint, { teams: mapList(constraint.teams, (team) => each('user', team, owner)) });
      }),
    })),
    expectations: within('expectation', model.expectations, (expectation, owner) => ({
      user: kept('user', expectation.user, owner),
      operation: kept('operation', expectation.operation, owner),
    })),
  });
}

export function describeExpectation(
  model: Model,
  { name, user, operation, attributes, expect }: Expectation,
): string {
  if (name) return name;
  const may = expect === 'permit' ? 'may' : 'may not';
  const data = namedData(model, fieldsFor(model, operation), attributes).map((each) => each.join(' is '));
  return `${nameOf(model, 'user', user)} ${may} do “${nameOf(model, 'operation', operation)}”${data.length > 0 ? ` when ${listed(data, 'and', 3)}` : ''}`;
}

export function describeRef(model: Model, ref: Ref): string {
  const expectation = ref.kind === 'expectation' && find(model, ref.kind, ref.id);
  if (expectation) return `expectation “${describeExpectation(model, expectation)}”`;
  const threat = ref.kind === 'threat' && find(model, ref.kind, ref.id);
  if (threat) return `threat “${describeThreat(model, threat)}”`;
  return `${ref.kind === 'entry' ? 'access-list entry' : ref.kind} “${nameOf(model, ref.kind, ref.id)}”`;
}
