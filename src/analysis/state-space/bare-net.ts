import { netOf, type Net } from '../../engine/net/net';
import { InputError } from '../../model/input-error';
import { byId, label } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { describeStop, type Budget, type Search } from '../search';
import { explore, type Ending } from './explore';
import { compileGoal } from './goal';

/** A workflow's net, for a search. No verdict is given on a net that has lost part of an arc. @throws InputError */
export function wholeNet(workflow: Workflow): Net {
  const { places, transitions, arcs } = workflow;
  const loose = arcs.find((arc) => !byId(places, arc.place) || !byId(transitions, arc.transition));
  if (loose) throw new InputError(`arc “${loose.id}” in ${label(workflow)} has an end that does not exist`);
  return netOf(workflow);
}

export type NetSummary = {
  states: number;
  /** A shortest run to a marking that enables nothing. */
  deadlock?: string[];
  /** A shortest run to a deadlock that leaves a token short of an end place. */
  stuck?: string[];
} & (
  | { kind: 'bounded'; edges: number; deadTransitions: string[] }
  | { kind: 'unbounded'; places: string[]; run: string[]; loopStart: number }
  | { kind: 'unknown'; reason: string }
);

/** Lists the states of the bare net: guards and policy play no part. */
export function* summariseNet(workflow: Workflow, budget: Budget): Search<NetSummary> {
  const net = wholeNet(workflow);
  const ids = (sequence: number[]): string[] => sequence.map((index) => net.transitions[index]!.id);
  const { ending, states, edges, everEnabled, deadlock, stuck } = yield* explore(net, budget, {
    watchGrowth: true,
  });
  const known = { states, deadlock: deadlock && ids(deadlock), stuck: stuck && ids(stuck) };
  if (ending.kind === 'stopped')
    return { ...known, kind: 'unknown', reason: describeStop(ending.reason, budget, states) };
  if (ending.kind === 'unbounded') {
    const { places, sequence, loopStart } = ending.growth;
    return {
      ...known,
      kind: 'unbounded',
      places: places.map((place) => net.places[place]!),
      run: ids(sequence),
      loopStart,
    };
  }
  const deadTransitions = ids([...everEnabled.keys()].filter((index) => !everEnabled[index]));
  return { ...known, kind: 'bounded', edges, deadTransitions };
}

export type Verdict<Step> = { states: number } & (
  | { verdict: 'reachable'; witness: Step[] }
  | { verdict: 'unreachable' }
  | { verdict: 'unknown'; reason: string }
);

/** Whether some marking of the bare net meets the goal, with a shortest firing sequence to one. */
export function* reachGoal(workflow: Workflow, goal: string, budget: Budget): Search<Verdict<string>> {
  const net = wholeNet(workflow);
  const { ending, states } = yield* explore(net, budget, { goal: compileGoal(workflow, goal) });
  return verdictOf(ending, states, budget, (index) => net.transitions[index]!.id);
}

export function verdictOf<Step>(
  ending: Ending,
  states: number,
  budget: Budget,
  step: (transition: number) => Step,
): Verdict<Step> {
  switch (ending.kind) {
    case 'goal':
      return { states, verdict: 'reachable', witness: ending.sequence.map((each) => step(each)) };
    case 'complete':
      return { states, verdict: 'unreachable' };
    case 'stopped':
      return { states, verdict: 'unknown', reason: describeStop(ending.reason, budget, states) };
    case 'unbounded':
      return { states, verdict: 'unknown', reason: 'the net is unbounded' };
  }
}
