import type { Depth } from '../../model/layers';
import { byId, indexOfId } from '../../model/lookup';
import type { Attributes, Credentials, Workflow } from '../../model/model';
import { testCondition } from '../condition/condition';
import { giversOf, rolesOn } from '../decision/grants';
import type { Policy } from '../decision/policy';
import type { Execution, Request } from '../decision/request';
import { rule, type Ruling } from '../decision/rule';
import { fire, isEnabled, netOf, type Marking } from '../net/net';
import { guardOf, guardScope } from './guards';

export interface Instance {
  workflow: Workflow;
  data: Attributes;
  marking: Marking;
  history: readonly Execution[];
}

/** Someone tries to fire a transition. */
export interface Move {
  transition: string;
  user: string;
  credentials: Credentials;
  at: number;
}

export type Attempt =
  | { outcome: 'not-enabled' }
  | { outcome: 'guard-fails'; request: Request }
  | { outcome: 'refused'; request: Request; ruling: Ruling }
  /** A transition that is no task has no ruling. */
  | { outcome: 'fired'; request: Request; ruling?: Ruling; instance: Instance };

export function startInstance(workflow: Workflow, data: Attributes): Instance {
  return { workflow, data, marking: netOf(workflow).initial, history: [] };
}

/** A transition fires when the net enables it, its guard holds and, for a task, the engine permits the actor. */
export function attempt(policy: Policy, instance: Instance, move: Move, depth: Depth): Attempt {
  const { workflow, marking } = instance;
  const arcs = netOf(workflow).transitions[indexOfId(workflow.transitions, move.transition) ?? -1];
  if (!arcs || !isEnabled(arcs, marking)) return { outcome: 'not-enabled' };
  const result = authorise(policy, instance, move, depth);
  if (result.outcome !== 'fired') return result;
  return { ...result, instance: { ...result.instance, marking: fire(arcs, marking) } };
}

/** What the guard and the policy say to a move, whatever the marking. No token is moved. */
export function authorise(policy: Policy, instance: Instance, move: Move, depth: Depth): Attempt {
  const { workflow, data, history } = instance;
  const transition = byId(workflow.transitions, move.transition);
  if (!transition) return { outcome: 'not-enabled' };

  const { user, credentials, at } = move;
  const request: Request = {
    user,
    credentials,
    at,
    operation: transition.operation ?? '',
    attributes: data,
    instance: { workflow: workflow.id, task: transition.id, constraints: workflow.constraints, history },
  };
  const guard = guardOf(transition);
  if (guard && testCondition(guard, guardScope(policy, request, depth)) !== 'met') {
    return { outcome: 'guard-fails', request };
  }
  if (transition.operation === undefined) return { outcome: 'fired', request, instance };

  const ruling = rule(policy, request, depth);
  if (!ruling.permitted) return { outcome: 'refused', request, ruling };
  const execution = {
    task: transition.id,
    user,
    givers: giversOf(ruling.grant),
    roles: rolesOn(ruling.grant),
  };
  return { outcome: 'fired', request, ruling, instance: { ...instance, history: [...history, execution] } };
}
