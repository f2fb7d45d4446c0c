import { findBreach, type Breach } from '../../analysis/attack/breach';
import type { Budget, Search } from '../../analysis/search';
import { reachAsActor, type ActorAnswer, type ActorQuestion } from '../../analysis/state-space/actor-reach';
import {
  reachGoal,
  summariseNet,
  type Method,
  type NetSummary,
  type Verdict,
} from '../../analysis/state-space/bare-net';
import { playBare, stateGraphOf, type BareState, type StateGraph } from '../../analysis/state-space/graph';
import { policyOf } from '../../engine/decision/policy';
import { incidence, type IncidenceCell } from '../../engine/net/incidence';
import { netOf } from '../../engine/net/net';
import { governingLayers } from '../../engine/workflow/governance';
import type { Layer } from '../../model/layers';
import type { Model } from '../../model/model';
import { existing } from '../existing';

export function governance(model: Model, id: string): Map<string, Layer[]> {
  const workflow = existing(model, 'workflow', id);
  return new Map(
    workflow.transitions.map((each) => [each.id, governingLayers(policyOf(model), workflow, each)]),
  );
}

export function incidenceRows(model: Model, id: string): IncidenceCell[][] {
  return incidence(netOf(existing(model, 'workflow', id)));
}

export function stateSpace(
  model: Model,
  { workflow, budget }: { workflow: string; budget: Budget },
): Search<NetSummary> {
  return summariseNet(existing(model, 'workflow', workflow), budget);
}

export function stateGraph(model: Model, workflow: string): StateGraph | null {
  return stateGraphOf(existing(model, 'workflow', workflow));
}

export function bareState(model: Model, { workflow, run }: { workflow: string; run: string[] }): BareState {
  return playBare(existing(model, 'workflow', workflow), run);
}

export function markingReach(
  model: Model,
  { workflow, goal, budget }: { workflow: string; goal: string; budget: Budget },
): Search<Verdict<string> & { method: Method }> {
  return reachGoal(existing(model, 'workflow', workflow), goal, budget);
}

export function actorReach(
  model: Model,
  { workflow, question, budget }: { workflow: string; question: ActorQuestion; budget: Budget },
): Search<ActorAnswer> {
  return reachAsActor(model, existing(model, 'workflow', workflow), question, budget);
}

export function breach(model: Model, workflow: string): Search<Breach | null> {
  return findBreach(model, existing(model, 'workflow', workflow));
}
