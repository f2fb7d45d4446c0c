import { netOf, type Net } from '../../engine/net/net';
import { InputError } from '../../model/input-error';
import { byId, label } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { counted } from '../../model/words';
import { describeStop, forAWhile, race, type Budget, type Search } from '../search';
import { Approximation } from './approximation';
import { checksOf, type Check, type CheckName } from './checks';
import { completionOf } from './completion';
import { excludes } from './equation';
import { explore, type Ending } from './explore';
import { gatherFacts } from './facts';
import { testOf, type Formula } from './formula';
import { goalFormula } from './goal';
import { exploreReduced } from './reduced';
import { trimmed } from './trim';

/** A workflow's net, for a search. No verdict is given on a net that has lost one of its parts. @throws InputError */
export function wholeNet(workflow: Workflow): Net {
  const { places, transitions, arcs, finalMarkings = [] } = workflow;
  const loose = arcs.find((arc) => !byId(places, arc.place) || !byId(transitions, arc.transition));
  if (loose) throw new InputError(`arc “${loose.id}” in ${label(workflow)} has an end that does not exist`);
  const lost = finalMarkings.flat().find(({ place }) => !byId(places, place));
  if (lost)
    throw new InputError(`a final marking of ${label(workflow)} names “${lost.place}”, which does not exist`);
  return netOf(workflow);
}

const NO_WORKFLOW =
  'Soundness does not apply. A workflow has end places, or a final marking, or one token in its only source place and a sink.';

type SoundnessPart = Extract<CheckName, 'canComplete' | 'completesCleanly' | 'noDeadTask'>;

/** Whatever is not settled is null. */
export type NetSummary = {
  states: number;
  bounded: boolean | null;
  safe: boolean | null;
  /** Whether some marking enables nothing. The proper end of a workflow is one. */
  hasDeadlock: boolean | null;
  /** A run to such a marking, and a shortest one if the net was listed that far. */
  deadlock?: string[];
  /** Likewise, to one that is no proper end. */
  stuck?: string[];
  deadTransitions: string[] | null;
  /** Null also for a net that is no workflow, which has no `soundness`. */
  sound: boolean | null;
  soundness?: Record<SoundnessPart, boolean | null>;
  checks: Check[];
  /** A sentence on soundness, and one on the size of the state space. */
  headline: string;
  extent: string;
  /** Set if an unsupported transition leaves verdicts open. */
  doubt?: string;
} & (
  | { kind: 'bounded'; edges: number }
  | { kind: 'unbounded'; places: string[]; run: string[]; loopStart: number }
  | { kind: 'unknown'; reason: string }
);

/** Lists the states of the bare net and checks it: guards and policy play no part. `kind` is about the listing. */
export function* summariseNet(workflow: Workflow, budget: Budget): Search<NetSummary> {
  const net = wholeNet(workflow);
  const ids = (sequence: number[]): string[] => sequence.map((index) => net.transitions[index]!.id);
  const [completion, approximation] = [completionOf(workflow), new Approximation(workflow, net)];
  const { listing, facts: found } = yield* gatherFacts(net, completion, budget);
  const [facts, doubt] = [approximation.certain(found), approximation.doubt()];
  const reason =
    listing.kind === 'stopped'
      ? describeStop(listing.reason, budget, listing.states)
      : listing.kind === 'unbounded'
        ? 'the net has infinitely many states'
        : 'the budget ran out once the states were listed';

  const checks = checksOf(workflow, completion, facts, doubt ?? reason);
  const holds = (wanted: CheckName): boolean | null => checks.find(({ name }) => name === wanted)!.holds;
  const soundness = completion && {
    canComplete: holds('canComplete'),
    completesCleanly: holds('completesCleanly'),
    noDeadTask: holds('noDeadTask'),
  };
  const parts = Object.values(soundness ?? { none: null });
  const overflows = facts.growth && completion?.rigid;
  const sound = parts.includes(false) || (overflows && !doubt) ? false : parts.includes(null) ? null : true;
  const known = {
    states: listing.states,
    bounded: holds('bounded'),
    safe: facts.safe ?? null,
    hasDeadlock: facts.deadlock === undefined ? null : facts.deadlock !== false,
    deadlock: facts.deadlock ? ids(facts.deadlock) : undefined,
    stuck: facts.stuck ? ids(facts.stuck) : undefined,
    deadTransitions: facts.fires.includes(undefined)
      ? null
      : ids([...facts.fires.keys()].filter((index) => !facts.fires[index])),
    sound,
    soundness,
    checks,
    headline: !completion
      ? NO_WORKFLOW
      : sound === null
        ? `Soundness is unknown: ${doubt ?? reason}.`
        : sound
          ? 'The workflow is sound.'
          : 'The workflow is not sound.',
    extent:
      listing.kind === 'complete'
        ? `The bare net has ${counted(listing.states, 'state')} and ${counted(listing.edges, 'edge')}.`
        : `The states were not all listed: ${reason}.`,
    doubt,
  };
  if (listing.kind === 'complete') return { ...known, kind: 'bounded', edges: listing.edges };
  if (!found.growth) return { ...known, kind: 'unknown', reason };
  const { places, sequence, loopStart } = found.growth;
  return {
    ...known,
    kind: 'unbounded',
    places: places.map((place) => net.places[place]!),
    run: ids(sequence),
    loopStart,
  };
}

export type Verdict<Step> = { states: number } & (
  | { verdict: 'reachable'; witness: Step[] }
  | { verdict: 'unreachable' }
  | { verdict: 'unknown'; reason: string }
);

/** How a goal was settled. Only a `guided` search may give a witness that is not a shortest one. */
export type Method = 'listing' | 'equation' | 'reduced' | 'guided';

export interface Outcome {
  ending: Ending;
  states: number;
  method: Method;
}

/** In slices: how long the listing goes on alone, and how long a shorter witness is looked for. */
const [HEAD_START, SHORTENING] = [10, 200];

/** Decides a goal by whichever gets there first: listing, the state equation, or a search with stubborn sets. */
export function* searchGoal(net: Net, goal: Formula, budget: Budget): Search<Outcome> {
  // Two searches hold their states at the same time.
  const half = { ...budget, maxBytes: budget.maxBytes / 2 };
  function* by(method: Exclude<Method, 'equation'>): Search<Outcome> {
    const { ending, states } = yield* method === 'listing'
      ? explore(net, half, { goal })
      : exploreReduced(net, half, { goal, order: method === 'guided' ? 'promising' : 'nearest' });
    return { ending, states, method };
  }
  const settled = (outcome: Outcome | undefined): outcome is Outcome =>
    !!outcome && outcome.ending.kind !== 'stopped';

  // The listing goes on through all the stages, and drops out of them when it ends.
  const listed = [listing()];
  function* listing(): Search<Outcome> {
    const outcome = yield* by('listing');
    listed.pop();
    return outcome;
  }
  const early = yield* forAWhile(HEAD_START, listed[0]!);
  if (settled(early)) return early;
  if (yield* excludes(net, goal)) return { ending: { kind: 'complete' }, states: 0, method: 'equation' };
  const outcome = yield* race([...listed, by('guided')], settled);
  if (!settled(outcome)) return early ?? outcome;
  if (outcome.method !== 'guided' || outcome.ending.kind !== 'goal') return outcome;
  const sequence = yield* trimmed(net, outcome.ending.sequence, testOf(goal));
  const shortest = yield* forAWhile(SHORTENING, race([by('reduced'), ...listed], settled));
  return settled(shortest) ? shortest : { ...outcome, ending: { kind: 'goal', sequence } };
}

/** Whether some marking of the bare net meets the goal, with a firing sequence to one. */
export function* reachGoal(
  workflow: Workflow,
  goal: string,
  budget: Budget,
): Search<Verdict<string> & { method: Method }> {
  const net = wholeNet(workflow);
  const { ending, states, method } = yield* searchGoal(net, goalFormula(workflow, goal), budget);
  const approximation = new Approximation(workflow, net);
  const doubt = approximation.doubt();
  if (
    doubt &&
    (ending.kind === 'complete' || (ending.kind === 'goal' && !approximation.isExact(ending.sequence)))
  )
    return { verdict: 'unknown', reason: doubt, states, method };
  return { ...verdictOf(ending, states, budget, (index) => net.transitions[index]!.id), method };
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
