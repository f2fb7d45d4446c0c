import { findBreach, type Breach } from '../../analysis/attack/breach';
import type { Budget, Search } from '../../analysis/search';
import { reachAsActor, type ActorAnswer, type ActorQuestion } from '../../analysis/state-space/actor-reach';
import { summariseNet, type NetSummary } from '../../analysis/state-space/bare-net';
import { policyOf } from '../../engine/decision/policy';
import { incidence, stateEquation, type IncidenceCell, type StateEquation } from '../../engine/net/incidence';
import { netOf } from '../../engine/net/net';
import { governingLayers } from '../../engine/workflow/governance';
import { attempt, startInstance, type Move } from '../../engine/workflow/instance';
import { reportAttempt, type AttemptReport } from '../../engine/workflow/report';
import { InputError } from '../../model/input-error';
import type { Depth, Layer } from '../../model/layers';
import { find, indexOfId } from '../../model/lookup';
import type { Attributes, Model, Workflow } from '../../model/model';

function workflowOf(model: Model, id: string): Workflow {
  const workflow = find(model, 'workflow', id);
  if (!workflow) throw new InputError(`there is no workflow “${id}”`);
  return workflow;
}

export function governance(model: Model, id: string): Map<string, Layer[]> {
  const workflow = workflowOf(model, id);
  return new Map(
    workflow.transitions.map((each) => [each.id, governingLayers(policyOf(model), workflow, each)]),
  );
}

export function incidenceRows(model: Model, id: string): IncidenceCell[][] {
  return incidence(netOf(workflowOf(model, id)));
}

export interface RunQuestion {
  workflow: string;
  data: Attributes;
  depth: Depth;
  moves: Move[];
  /** How many of the moves have been played. */
  cursor: number;
  /** Who is to move next. */
  actor: Omit<Move, 'transition'>;
}

export interface RunState {
  cursor: number;
  /** What comes of every move, those after the cursor too. Only the latest one played keeps its decision. */
  steps: (AttemptReport & { move: Move })[];
  tokens: Map<string, number>;
  equation: StateEquation;
  /** For each transition that the net enables at the cursor, what would happen if the actor tried it. */
  choices: Map<string, AttemptReport>;
}

/** A run is its moves and nothing else. It is played again from the start, so no edit can leave it stale. */
export function run(
  model: Model,
  { workflow: id, data, depth, moves, cursor, actor }: RunQuestion,
): RunState {
  const [policy, workflow] = [policyOf(model), workflowOf(model, id)];
  const fired: number[] = [];
  let instance = startInstance(workflow, data);
  let atCursor = instance;
  const steps = moves.map((move, index) => {
    const result = attempt(policy, instance, move, depth);
    const report = reportAttempt(policy, instance, move, result, depth);
    if (result.outcome === 'fired') {
      instance = result.instance;
      if (index < cursor) {
        atCursor = instance;
        fired.push(indexOfId(workflow.transitions, move.transition)!);
      }
    }
    return { ...report, move, decision: index === cursor - 1 ? report.decision : undefined };
  });

  const choices = new Map<string, AttemptReport>();
  for (const { id: transition } of workflow.transitions) {
    const move = { ...actor, transition };
    const result = attempt(policy, atCursor, move, depth);
    if (result.outcome !== 'not-enabled')
      choices.set(transition, reportAttempt(policy, atCursor, move, result, depth));
  }
  const tokens = new Map(workflow.places.map((place, index) => [place.id, atCursor.marking[index]!]));
  return { cursor, steps, tokens, equation: stateEquation(netOf(workflow), fired), choices };
}

export function stateSpace(
  model: Model,
  { workflow, budget }: { workflow: string; budget: Budget },
): Search<NetSummary> {
  return summariseNet(workflowOf(model, workflow), budget);
}

export function actorReach(
  model: Model,
  { workflow, question, budget }: { workflow: string; question: ActorQuestion; budget: Budget },
): Search<ActorAnswer> {
  return reachAsActor(model, workflowOf(model, workflow), question, budget);
}

export function breach(model: Model, workflow: string): Search<Breach | null> {
  return findBreach(model, workflowOf(model, workflow));
}
