import { completionOf } from '../../analysis/state-space/completion';
import { stateEquation, type StateEquation } from '../../engine/net/incidence';
import { netOf } from '../../engine/net/net';
import { attempt, type Instance, type Move } from '../../engine/workflow/instance';
import { reportAttempt, type AttemptReport } from '../../engine/workflow/report';
import {
  simulate,
  type Action,
  type ExecutionEntry,
  type Scenario,
  type Simulation,
} from '../../engine/workflow/simulation';
import { csvFile } from '../../formats/csv/table';
import { InputError } from '../../model/input-error';
import type { Depth } from '../../model/layers';
import { indexOfId } from '../../model/lookup';
import type { Model, Transition } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';

/** A run is its actions and nothing else. Every question plays it from the start, so no edit can leave it stale. */
export interface Played {
  scenario: Scenario;
  depth: Depth;
}

type Actor = Omit<Move, 'transition'>;

function endOf(model: Model, { scenario, depth }: Played): Simulation {
  const { start, steps } = simulate(model, scenario, depth);
  return steps.at(-1)?.after ?? start;
}

/** What would happen if the actor tried a transition now. */
function tryOut(
  { world, depth, now }: Simulation,
  instance: Instance,
  actor: Actor,
  { id }: Transition,
): AttemptReport {
  const move = { ...actor, at: Math.max(actor.at, now), transition: id };
  return reportAttempt(instance, move, attempt(world, instance, move, depth), depth);
}

/** How many moves are tried in search of a colleague, since it is done after every step. */
const MOST_TRIES = 2000;

function colleagueFor(
  { world, depth, now }: Simulation,
  instance: Instance,
  actor: Actor,
  refused: string[],
): RunState['colleague'] {
  if (refused.length === 0) return undefined;
  for (const { id: user } of world.document.users.slice(0, MOST_TRIES / refused.length)) {
    const transition = refused.find(
      (id) =>
        attempt(world, instance, { ...actor, user, at: Math.max(actor.at, now), transition: id }, depth)
          .outcome === 'fired',
    );
    if (transition !== undefined) return { user, transition };
  }
  return undefined;
}

export interface RunState {
  cursor: number;
  instance: string;
  /** The time that the run has reached at the cursor. */
  now: number;
  /** What comes of every action, those after the cursor too. Only the latest one played keeps its decision. */
  steps: (AttemptReport & { action: Action })[];
  tokens: Map<string, number>;
  complete: boolean;
  equation: StateEquation;
  /** The transitions that have fired in this instance, by index. */
  fired: number[];
  /** For each transition that the net enables at the cursor, what would happen if the actor tried it. */
  choices: Map<string, AttemptReport>;
  /** If the actor can fire nothing, a move that someone else can make. */
  colleague?: { user: string; transition: string };
}

/** One instance as it stands after `cursor` actions. */
export function run(
  model: Model,
  question: Played & { cursor: number; instance: string; actor: Actor },
): RunState {
  const { scenario, depth, cursor, actor } = question;
  const { start, steps } = simulate(model, scenario, depth);
  const state = steps[cursor - 1]?.after ?? start;
  const instance = state.instances.get(question.instance);
  if (!instance) throw new InputError('that instance no longer exists');
  const { workflow, marking } = instance;

  const fired = steps
    .slice(0, cursor)
    .flatMap(({ action, report }) =>
      action.kind === 'fire' && action.instance === question.instance && report.outcome === 'fired'
        ? [indexOfId(workflow.transitions, action.transition)!]
        : [],
    );
  const choices = workflow.transitions.map(
    (transition) => [transition.id, tryOut(state, instance, actor, transition)] as const,
  );
  return {
    cursor,
    fired,
    instance: question.instance,
    now: state.now,
    steps: steps.map(({ action, report }, index) => ({
      ...report,
      action,
      decision: index === cursor - 1 ? report.decision : undefined,
    })),
    tokens: new Map(workflow.places.map((place, index) => [place.id, marking[index]!])),
    complete: !!completionOf(workflow)?.isComplete(marking),
    equation: stateEquation(netOf(workflow), fired),
    choices: new Map(choices.filter(([, { outcome }]) => outcome !== 'not-enabled')),
    colleague: choices.some(([, { outcome }]) => outcome === 'fired')
      ? undefined
      : colleagueFor(
          state,
          instance,
          actor,
          choices.flatMap(([id, { outcome }]) => (outcome === 'refused' ? [id] : [])),
        ),
  };
}

/** The changes to the organisation that are in force at the end of the run, or at `at` if that is later. */
export function runChanges(model: Model, question: Played & { at: number }): OrgChange[] {
  const { world, now } = endOf(model, question);
  return world.inForce(Math.max(now, question.at));
}

export interface Inbox {
  instances: { id: string; workflow: string; marked: string[]; tasks: (AttemptReport & { id: string })[] }[];
  /** How many tasks each of the first users could do now. */
  counts: Map<string, number>;
}

const MOST_COUNTED = 50;

export function inbox(model: Model, question: Played & { actor: Actor }): Inbox {
  const state = endOf(model, question);
  const inboxOf = (actor: Actor): Inbox['instances'] =>
    [...state.instances].map(([id, instance]) => ({
      id,
      workflow: instance.workflow.id,
      marked: instance.workflow.places
        .filter((_, index) => instance.marking[index]! > 0)
        .map((place) => place.id),
      tasks: instance.workflow.transitions
        .filter(({ operation }) => operation !== undefined)
        .map((task) => ({ ...tryOut(state, instance, actor, task), decision: undefined, id: task.id })),
    }));
  const count = (user: string): number =>
    inboxOf({ ...question.actor, user }).flatMap(({ tasks }) =>
      tasks.filter(({ outcome }) => outcome === 'fired'),
    ).length;
  return {
    instances: inboxOf(question.actor),
    counts: new Map(model.users.slice(0, MOST_COUNTED).map(({ id }) => [id, count(id)])),
  };
}

export function executionList(
  model: Model,
  { scenario, depth }: Played,
): (ExecutionEntry & { step: number })[] {
  return simulate(model, scenario, depth).steps.flatMap(({ entry }, step) =>
    entry ? [{ ...entry, step }] : [],
  );
}

export function executionCsv(model: Model, played: Played): string {
  return csvFile(
    ['instance', 'user', 'role', 'task', 'resource', 'action', 'time', 'outcome', 'reason'],
    executionList(model, played),
  );
}
