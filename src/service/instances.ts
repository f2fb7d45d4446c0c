import { isEnabled, netOf } from '../engine/net/net';
import { attempt, type Instance, type Move } from '../engine/workflow/instance';
import { reportAttempt, type AttemptReport } from '../engine/workflow/report';
import { byId, find } from '../model/lookup';
import type { Model, Transition } from '../model/model';
import type { Moment } from './store/ledger';
import type { StoredInstance } from './store/tables';

/** The caller has authenticated the user. */
export const CREDENTIALS = { kind: 'valid' } as const;

export function enabledIn({ workflow, marking }: Instance): Transition[] {
  const net = netOf(workflow);
  return workflow.transitions.filter((_, index) => isEnabled(net.transitions[index]!, marking));
}

/** The part of a stored instance that firing changes. */
export function progressIn(instance: Instance): Pick<StoredInstance, 'marking' | 'history' | 'finished'> {
  const { workflow, marking, history } = instance;
  return {
    marking: workflow.places.flatMap(({ id, tokens }, index): StoredInstance['marking'] =>
      tokens > 0 || marking[index]! > 0 ? [[id, marking[index]!]] : [],
    ),
    history,
    finished: enabledIn(instance).length === 0,
  };
}

/**
 * A stored instance under today's workflow, so that a rule added since binds it too. If an edit has changed what its
 * state means, the result says why it cannot go on: with a task renamed, a separation would forget who did it.
 */
export function resume(model: Model, stored: StoredInstance): Instance | { misfit: string } {
  const workflow = find(model, 'workflow', stored.workflow);
  if (!workflow) return { misfit: `The model no longer has the workflow “${stored.workflow}”.` };
  const lostPlace = stored.marking.find(([id, tokens]) => tokens > 0 && !byId(workflow.places, id));
  if (lostPlace)
    return { misfit: `The workflow no longer has the place “${lostPlace[0]}”, which holds a token.` };
  const lostTask = stored.history.find(({ task }) => !byId(workflow.transitions, task));
  if (lostTask) return { misfit: `The workflow no longer has the task “${lostTask.task}”, which was done.` };
  const held = new Map(stored.marking);
  const added = workflow.places.find(({ id, tokens }) => tokens > 0 && !held.has(id));
  if (added)
    return { misfit: `The workflow now starts with a token in “${added.id}”, and this instance did not.` };

  const marking = workflow.places.map(({ id }) => held.get(id) ?? 0);
  const instance = { workflow, marking, data: stored.data, history: stored.history };
  return stored.finished && enabledIn(instance).length > 0
    ? { misfit: 'The instance finished before the workflow was extended.' }
    : instance;
}

function moveAt({ now }: Moment, user: string, transition: string): Move {
  return { transition, user, credentials: CREDENTIALS, at: now };
}

/** Whether the transition would fire for this user. Nothing is stored. */
export function wouldFire(moment: Moment, instance: Instance, user: string, transition: string): boolean {
  return attempt(moment.world, instance, moveAt(moment, user, transition), moment.depth).outcome === 'fired';
}

/** The same, in words. */
export function tryOut(moment: Moment, instance: Instance, user: string, transition: string): AttemptReport {
  const move = moveAt(moment, user, transition);
  return reportAttempt(instance, move, attempt(moment.world, instance, move, moment.depth), moment.depth);
}
