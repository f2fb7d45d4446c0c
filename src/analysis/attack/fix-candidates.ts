import { fullPath, type Grant } from '../../engine/decision/grants';
import { policyOf } from '../../engine/decision/policy';
import { rule } from '../../engine/decision/rule';
import { shortestPath } from '../../engine/organisation/graph';
import { simulate } from '../../engine/workflow/simulation';
import { add, remove, update } from '../../model/edits/entities';
import { disconnect } from '../../model/edits/organisation';
import { addPart, newPartId } from '../../model/edits/workflow';
import type { Edit } from '../../model/history';
import { IdSource } from '../../model/ids';
import { LAYER_NAMES, LAYERS, type Depth } from '../../model/layers';
import { describeLink, hasLink, type NodeRef } from '../../model/links';
import { byId, find, label, nameIn, nameOf } from '../../model/lookup';
import type { Model, Regulation, Threat } from '../../model/model';
import { describeAdminRule } from '../../model/threats';
import { describeTime, isoTime, parseTime } from '../../model/time';
import { readRules } from '../findings/rules';
import type { Witness } from './witness';

/** One small change that might spoil an attack. */
export interface Remedy {
  title: string;
  edit?: Edit;
  depth?: Depth;
}

const OPPOSITES = { '>': '<=', '>=': '<', '<': '>=', '<=': '>', '==': '!=', '!=': '==' } as const;

/** Changes to what a witness relies on, the least disruptive kinds first. None is known to work yet. */
export function remediesFor(
  model: Model,
  threat: Threat,
  depth: Depth,
  { scenario, attackers }: Witness,
): Remedy[] {
  const [rules, cuts]: [Remedy[], Remedy[]] = [[], []];
  const cutAlong = (path: readonly NodeRef[] = []): void =>
    path.slice(1).forEach((to, index) => {
      const link = { from: path[index]!, to };
      if (hasLink(model, link))
        cuts.push({ title: `Cut the link “${describeLink(model, link)}”`, edit: disconnect(link) });
    });
  const cutRole = (user: string, role: string): void => {
    const { graph } = policyOf(model);
    const [from, to] = [graph.node('user', user), graph.node('role', role)];
    cutAlong(from && to && shortestPath(graph, from, to));
  };
  const endDelegation = (id: string, at: number): void => {
    const delegation = find(model, 'delegation', id);
    if (!delegation) return;
    const end = Math.min(at, parseTime(delegation.start ?? '') ?? -Infinity);
    const whose = `the delegation from ${nameOf(model, 'user', delegation.from)} to ${nameOf(model, 'user', delegation.to)}`;
    rules.push(
      end > -Infinity
        ? {
            title: `Revoke ${whose}, as of ${describeTime(end)}`,
            edit: update('delegation', id, { revokedAt: isoTime(end) }),
          }
        : { title: `Remove ${whose}`, edit: remove([{ kind: 'delegation', id }]) },
    );
  };
  const spoil = (grant: Grant | undefined, operation: string, at: number, path: readonly NodeRef[]): void => {
    cutAlong(path);
    if (grant?.kind === 'listed') {
      const { id, subject } = grant.entry;
      rules.push({
        title: `Remove the entry that permits “${nameOf(model, 'operation', operation)}” to ${nameOf(model, subject.kind, subject.id)}`,
        edit: remove([{ kind: 'entry', id }]),
      });
    }
    if (grant?.kind !== 'delegated') return;
    rules.push(...capOn(model, threat, operation));
    for (const { id } of grant.chain) endDelegation(id, at);
  };

  const { start, steps } = simulate(model, scenario, depth);
  steps.forEach(({ action, attempt }, index) => {
    if (action.kind === 'revoke' || !attackers.includes(action.user)) return;
    if (action.kind === 'administer') {
      const used = find(model, 'rule', action.rule)!;
      rules.push({
        title: `Remove the rule “${describeAdminRule(model, used)}”`,
        edit: remove([{ kind: 'rule', id: used.id }]),
      });
      cutRole(action.user, used.admin);
    } else if (action.kind === 'delegate') {
      if (find(model, 'role', action.role)!.delegable) {
        rules.push({
          title: `Stop ${nameOf(model, 'role', action.role)} from being delegated at will`,
          edit: update('role', action.role, { delegable: undefined }),
        });
      }
      for (const { id, from } of model.delegations.filter(({ to, passOn }) => to === action.user && passOn)) {
        rules.push({
          title: `Forbid passing on the delegation from ${nameOf(model, 'user', from)}`,
          edit: update('delegation', id, { passOn: false }),
        });
      }
    } else if (action.kind === 'perform') {
      const { user, operation, at, data: attributes } = action;
      const policy = (steps[index - 1]?.after ?? start).world.policyAt(at);
      const { grant } = rule(
        policy,
        { user, operation, at, attributes, credentials: { kind: 'valid' } },
        depth,
      );
      spoil(grant, operation, at, fullPath(policy, grant));
    } else if (attempt?.outcome === 'fired' && attempt.ruling) {
      const { workflow } = attempt.instance;
      for (const { action: earlier } of steps.slice(0, index)) {
        if (
          earlier.kind !== 'fire' ||
          earlier.instance !== action.instance ||
          earlier.user !== action.user ||
          earlier.transition === action.transition
        )
          continue;
        const tasks = [earlier.transition, action.transition];
        const known = workflow.constraints.some(
          (each) => each.kind === 'separation' && tasks.every((task) => each.tasks.includes(task)),
        );
        if (known || byId(workflow.transitions, earlier.transition)!.operation === undefined) continue;
        const title = `Separate “${nameIn(workflow.transitions, tasks[0]!)}” from “${nameIn(workflow.transitions, tasks[1]!)}” in ${label(workflow)}`;
        rules.push({
          title,
          edit: addPart(workflow.id, 'constraint', {
            id: newPartId(workflow, 'constraint', `${tasks.join('-')}-apart`),
            kind: 'separation',
            tasks,
          }),
        });
      }
      spoil(
        attempt.ruling.grant,
        attempt.request.operation,
        action.at,
        fullPath(attempt.policy, attempt.ruling.grant),
      );
      // Passing off at depth 3 rests on a role that is held at some time.
      if (action.passOff !== undefined)
        for (const { id } of model.delegations.filter(({ to }) => to === action.user))
          endDelegation(id, action.at);
    }
  });

  const { goal } = threat;
  if (goal.kind === 'roles') {
    const policy = policyOf(model);
    const holders =
      goal.holder.kind === 'user'
        ? [goal.holder.id]
        : [...attackers, ...scenario.actions.flatMap((each) => ('target' in each ? [each.target] : []))];
    const already =
      goal.holder.kind === 'anyone'
        ? model.users.find(({ id }) => goal.roles.every((role) => policy.rolesOf('user', id).has(role)))
        : undefined;
    for (const user of already ? [already.id] : holders) for (const role of goal.roles) cutRole(user, role);
    for (const { id } of model.delegations.filter(({ role }) =>
      goal.roles.some((each) => policy.rolesOf('role', role).has(each)),
    ))
      endDelegation(id, Infinity);
    if (goal.roles.length === 2) {
      const id = new IdSource(model.exclusions).like(goal.roles.join('-or-'));
      rules.push({
        title: `Make ${goal.roles.map((role) => nameOf(model, 'role', role)).join(' and ')} exclusive`,
        edit: add('exclusion', { id, kind: 'static', roles: goal.roles }),
      });
    }
  }

  const deeper = LAYERS.filter((layer) => layer > depth).map((layer) => ({
    title: `Enforce layer ${layer}: ${LAYER_NAMES[layer]}`,
    depth: layer,
  }));
  return [...new Map([...deeper, ...rules, ...cuts].map((remedy) => [remedy.title, remedy])).values()];
}

/** A regulation that keeps a delegated operation out of the range that the threat's condition names. */
function capOn(model: Model, { condition = '' }: Threat, operation: string): Remedy[] {
  const { joiner, rules = [] } = readRules(condition) ?? {};
  return (joiner === 'and' ? rules : []).flatMap(({ field, operator, value }) => {
    if (typeof value !== 'number' || operator === 'includes' || operator === 'lacks') return [];
    const [limit, name] = [`${field} ${OPPOSITES[operator]} ${value}`, nameOf(model, 'operation', operation)];
    const regulation: Regulation = {
      id: new IdSource(model.regulations).like(`${operation}-cap`),
      name: `${name}: cap when delegated`,
      scope: { operations: [operation], roles: [], executionTypes: ['delegated'] },
      condition: limit,
    };
    return [{ title: `Cap delegated “${name}” at ${limit}`, edit: add('regulation', regulation) }];
  });
}
