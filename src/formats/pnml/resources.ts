import { IdSource, slug } from '../../model/ids';
import { label } from '../../model/lookup';
import { obtain } from '../../model/memo';
import {
  BLANK,
  emptyModel,
  type Model,
  type Named,
  type Operation,
  type Regulation,
} from '../../model/model';
import { child } from '../xml/tree';
import { childrenNamed, toolData } from './labels';
import type { NetReader } from './net';

/** Makes each named thing once, with an id like its name. */
function register<Item extends Named>(
  list: Item[],
  blank: (id: string) => Item,
): (name: string, key?: string) => Item {
  const [ids, known] = [new IdSource(), new Map<string, Item>()];
  return (name, key = name) =>
    obtain(known, key, () => {
      list.push({ ...blank(ids.like(slug(name) || 'unnamed')), name });
      return list.at(-1)!;
    });
}

/**
 * WoPeD's resources become users, its roles roles and its organisational units groups. A task is for those in both
 * its role and its unit, so the role grants the operation and a regulation asks for the group.
 */
export function readResources(readers: readonly NetReader[]): Model {
  const model = emptyModel();
  const [user, group] = [register(model.users, BLANK.user), register(model.groups, BLANK.group)];
  const [role, operation] = [
    register(model.roles, BLANK.role),
    register<Operation>(model.operations, BLANK.operation),
  ];
  const regulation = register(model.regulations, (id): Regulation => ({
    id,
    scope: { operations: [], roles: [], executionTypes: [] },
    condition: '',
  }));
  const include = (ids: string[], { id }: Named): unknown => ids.includes(id) || ids.push(id);

  for (const { workflow, net, elementOf, remarks } of readers) {
    const resources = child(toolData(net, 'WoPeD'), 'resources');
    const names = (kind: string): Set<string> =>
      new Set(childrenNamed(resources, kind).flatMap(({ attributes }) => attributes.Name ?? []));
    const [roles, units] = [names('role'), names('organizationUnit')];
    for (const name of names('resource')) user(name);
    for (const name of roles) role(name);
    for (const name of units) group(name);
    for (const { children, line } of resources?.children ?? [])
      if (children.length > 0) remarks.leftOut('the compound roles or units that one belongs to', line);
    for (const { attributes, line } of childrenNamed(resources, 'resourceMapping')) {
      const { resourceClass = '', resourceID } = attributes;
      if (!resourceID || !(roles.has(resourceClass) || units.has(resourceClass)))
        remarks.leftOut('a member of an undeclared role or unit', line);
      else if (roles.has(resourceClass)) include(user(resourceID).roles, role(resourceClass));
      if (resourceID && units.has(resourceClass)) include(user(resourceID).groups, group(resourceClass));
    }

    const unitsAsRoles = new Set<string>();
    for (const transition of workflow.transitions) {
      const data = toolData(elementOf.get(transition)!, 'WoPeD');
      const { roleName, organizationalUnitName: unit } = child(data, 'transitionResource')?.attributes ?? {};
      if (!roleName && !unit) continue;
      // The branches of an operator are transitions of their own, but one task.
      const task = child(data, 'operator')?.attributes.id ?? transition.id;
      const bound = operation(label(transition), JSON.stringify([workflow.id, task, roleName, unit]));
      transition.operation = bound.id;
      include(role(roleName || unit!).operations, bound);
      if (!roleName) unitsAsRoles.add(unit!);
      else if (unit) {
        const rule = regulation(`Only members of ${unit}`);
        rule.condition = `${JSON.stringify(group(unit).id)} in actor.groups`;
        include(rule.scope.operations, bound);
        rule.wording = `Only a member of ${unit} may do this.`;
      }
    }
    const roleOf = new Map([...unitsAsRoles].map((unit) => [group(unit).id, role(unit)]));
    for (const { groups, roles: held } of model.users)
      for (const each of groups.flatMap((id) => roleOf.get(id) ?? [])) include(held, each);
  }
  return model;
}
