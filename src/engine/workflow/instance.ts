import type { Depth } from '../../model/layers';
import { byId, find, indexOfId } from '../../model/lookup';
import type { Attributes, Credentials, Workflow } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import { testCondition } from '../condition/condition';
import { newlyBroken } from '../decision/duties';
import { giversOf, rolesOn } from '../decision/grants';
import type { Policy } from '../decision/policy';
import type { Execution, Request } from '../decision/request';
import { rule, type Cause, type Ruling } from '../decision/rule';
import { fire, isEnabled, netOf, type Marking } from '../net/net';
import { resolveEffects } from './effects';
import { guardOf, guardScope } from './guards';
import { rulePassOff } from './pass-off';
import type { World } from './world';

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
  /** An operation that the actor does in the task's place, in the hope that its result is taken for the task's. */
  passOff?: string;
}

interface Asked {
  request: Request;
  /** The organisation as it stood for the request. */
  policy: Policy;
}

export type Attempt =
  | { outcome: 'not-enabled' }
  | (Asked & { outcome: 'guard-fails' })
  | (Asked & { outcome: 'refused'; ruling: Ruling })
  | (Asked & { outcome: 'effect-fails'; fault: string })
  /** A transition that is no task has no ruling. */
  | (Asked & { outcome: 'fired'; ruling?: Ruling; instance: Instance; world: World; changes: OrgChange[] });

export function startInstance(workflow: Workflow, data: Attributes): Instance {
  return { workflow, data, marking: netOf(workflow).initial, history: [] };
}

/** A transition fires when the net enables it, its guard holds and, for a task, the engine permits the actor. */
export function attempt(world: World, instance: Instance, move: Move, depth: Depth): Attempt {
  const { workflow, marking } = instance;
  const arcs = netOf(workflow).transitions[indexOfId(workflow.transitions, move.transition) ?? -1];
  if (!arcs || !isEnabled(arcs, marking)) return { outcome: 'not-enabled' };
  const result = authorise(world, instance, move, depth);
  if (result.outcome !== 'fired') return result;
  return { ...result, instance: { ...result.instance, marking: fire(arcs, marking) } };
}

/** What the guard, the policy and the effects make of a move, whatever the marking. No token is moved. */
export function authorise(world: World, instance: Instance, move: Move, depth: Depth): Attempt {
  const { workflow, data, history } = instance;
  const { user, credentials, at, passOff } = move;
  const transition = byId(workflow.transitions, move.transition);
  if (!transition) return { outcome: 'not-enabled' };
  const { id: task, operation, effects = [] } = transition;
  if (
    passOff !== undefined &&
    !find(world.document, 'operation', passOff)?.passesAs.includes(operation ?? '')
  ) {
    return { outcome: 'not-enabled' };
  }

  const policy = world.policyAt(at);
  const context = { workflow: workflow.id, task, constraints: workflow.constraints, history };
  const asTask: Request = {
    user,
    credentials,
    at,
    operation: operation ?? '',
    attributes: data,
    instance: context,
  };
  const guard = guardOf(transition);
  if (guard && testCondition(guard, guardScope(policy, asTask, depth)) !== 'met') {
    return { outcome: 'guard-fails', policy, request: asTask };
  }

  const request = passOff === undefined ? asTask : { ...asTask, operation: passOff };
  let ruling: Ruling | undefined;
  if (operation !== undefined) {
    ruling =
      passOff === undefined ? rule(policy, request, depth) : rulePassOff(world, request, operation, depth);
    if (!ruling.permitted) return { outcome: 'refused', policy, request, ruling };
  }

  const changes = resolveEffects(world.document, effects, request);
  if ('fault' in changes) return { outcome: 'effect-fails', policy, request, ...changes };
  const after = world.with(changes);
  const cause = depth >= 3 ? combinedBy(world, after, changes, at) : undefined;
  if (cause)
    return {
      outcome: 'refused',
      policy,
      request,
      ruling: { permitted: false, layer: 3, cause, grant: ruling?.grant },
    };

  const done = ruling
    ? [...history, { task, user, givers: giversOf(ruling.grant), roles: rolesOn(ruling.grant) }]
    : history;
  return {
    outcome: 'fired',
    policy,
    request,
    ruling,
    changes,
    world: after,
    instance: { ...instance, history: done },
  };
}

/** With roles enforced, nobody is given a role that is exclusive with one they hold. */
export function combinedBy(
  before: World,
  after: World,
  changes: readonly OrgChange[],
  at: number,
): Cause | undefined {
  for (const change of changes) {
    const broken =
      change.kind === 'give' && newlyBroken(before.policyAt(at), after.policyAt(at), change.user, at);
    if (broken) return { kind: 'would-combine', user: change.user, ...broken };
  }
  return undefined;
}

/** Orders failed attempts by how far they got. The furthest one says best what stands in the way. */
export function progressOf(result: Attempt | undefined): number {
  if (!result) return -1;
  return result.outcome === 'refused' ? result.ruling.layer : result.outcome === 'effect-fails' ? 5 : 0;
}

export function isOver({ workflow, marking }: Instance): boolean {
  return !netOf(workflow).transitions.some((transition) => isEnabled(transition, marking));
}
