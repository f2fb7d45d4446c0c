import { find, own } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { Effect, Workflow } from '../../model/model';
import { rolesHeld } from '../decision/delegation';
import type { Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import { departmentsOf } from '../decision/scope';
import { netOf } from '../net/net';
import type { InstanceStores, RoleChange } from './stores';

type Case = Pick<Request, 'at'> & Partial<Pick<Request, 'attributes' | 'instance'>>;

/** The tasks that can come first. They are read off the net, since rules may not see a history's order. */
const openingTasks = memo((workflow: Workflow): string[] => {
  const { initial, transitions } = netOf(workflow);
  const reached = new Set([...initial.keys()].filter((place) => initial[place]! > 0));
  const opening = new Set<string>();
  for (const place of reached) {
    for (const [index, { id, inputs, outputs }] of transitions.entries()) {
      if (!inputs.some((arc) => arc.place === place) || !inputs.every((arc) => reached.has(arc.place)))
        continue;
      if (workflow.transitions[index]!.operation !== undefined) opening.add(id);
      else for (const arc of outputs) reached.add(arc.place);
    }
  }
  return [...opening];
});

/** An instance is a role change if its workflow takes a position or role from a user, and gives them another. */
function roleChangeIn(policy: Policy, { attributes = {}, instance }: Case): RoleChange | undefined {
  const { model } = policy;
  const workflow = instance && find(model, 'workflow', instance.workflow);
  const effects = workflow?.transitions.flatMap((each) => each.effects ?? []) ?? [];
  const idOf = (operand: Effect['user']): unknown =>
    operand.from === 'model' ? operand.id : operand.from === 'field' && own(attributes, operand.id);
  const [from, to] = (['take', 'give'] as const).map((kind) => {
    const effect = effects.find((each) => each.kind === kind);
    if (!effect || effect.kind === 'disable') return undefined;
    const [user, target] = [idOf(effect.user), idOf(effect.target)];
    if (typeof user !== 'string' || typeof target !== 'string' || !find(model, effect.what, target))
      return undefined;
    const positions = model.positions.filter(({ id, roles }) =>
      effect.what === 'role' ? roles.includes(target) : id === target,
    );
    return {
      user,
      isHeld: find(model, 'user', user)?.[`${effect.what}s`].includes(target),
      departments: positions.flatMap(({ department }) => department ?? []),
    };
  });
  if (!workflow || !from || !to || from.user !== to.user) return undefined;
  const isPending = from.isHeld === true && to.isHeld === false;
  return {
    user: from.user,
    isPending,
    from: from.departments,
    to: to.departments,
    requestTasks: openingTasks(workflow),
  };
}

/** The stores behind the workflow functions: the organisation at a moment, and one instance's data and execution list. */
export function storesFor(policy: Policy, about: Case): InstanceStores {
  const isActive = (user: string): boolean => find(policy.model, 'user', user)?.status === 'active';
  return {
    rolesOf: (user) => (isActive(user) ? rolesHeld(policy, user, about.at) : new Set()),
    departmentsOf: (user) => departmentsOf(policy, user),
    executions: () => about.instance?.history,
    roleChange: () => roleChangeIn(policy, about),
  };
}
