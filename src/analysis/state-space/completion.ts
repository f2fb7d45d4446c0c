import { netOf, type Net } from '../../engine/net/net';
import { indexOfId } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { boundaryOf } from '../../model/workflow-ends';
import { dependenciesOf, isPlain } from './dependencies';

type Tokens = ArrayLike<number>;

/** What it means for a case of a workflow to be over. */
export interface Completion {
  /** `markings`: it is over in exactly one of some markings. `places`: once all its tokens are in end places. */
  kind: 'markings' | 'places';
  /** The places that may hold tokens then. */
  ends: number[];
  isComplete(marking: Tokens): boolean;
  /** The places with a token too many, if the marking is an end but for those. */
  surplus(marking: Tokens): number[] | undefined;
  /** Whether this marking or one below it might have a surplus. */
  mayHaveSurplus(marking: Tokens): boolean;
  /** A run that completes from one marking leaves a surplus from any above it. So a net that grows is not sound. */
  rigid: boolean;
  /** A complete marking enables nothing, and a case that has a surplus never gets rid of it. */
  lasting: boolean;
  /** Whether it is a fault that this transition is dead. */
  isTask(transition: number): boolean;
}

/**
 * Final markings come first, then end places. With neither, a net that starts with one token in its only source ends
 * with one token in one sink: tokens in two are more often a forgotten join than meant. Any other net is no workflow.
 */
export function completionOf(workflow: Workflow): Completion | undefined {
  const { places, transitions, finalMarkings = [] } = workflow;
  const net = netOf(workflow);
  const indexOf = (id: string): number => indexOfId(places, id)!;
  if (finalMarkings.length > 0) {
    const finals = finalMarkings.map((marking) => {
      const tokens = new Map<number, number>();
      for (const each of marking)
        tokens.set(indexOf(each.place), (tokens.get(indexOf(each.place)) ?? 0) + each.tokens);
      return tokens;
    });
    return inMarkings(net, finals);
  }
  const ends = places.filter(({ end }) => end).map(({ id }) => indexOf(id));
  if (ends.length > 0) return { ...inPlaces(net, ends), isTask: (index) => !transitions[index]!.silent };

  const { sources, sinks } = boundaryOf(workflow);
  if (sources.length !== 1 || sinks.length === 0) return undefined;
  if (net.initial.some((tokens, place) => tokens !== Number(place === indexOf(sources[0]!.id))))
    return undefined;
  return inMarkings(
    net,
    sinks.map(({ id }) => new Map([[indexOf(id), 1]])),
  );
}

function total(marking: Tokens): number {
  let sum = 0;
  for (let place = 0; place < marking.length; place++) sum += marking[place]!;
  return sum;
}

/** Nothing takes from these places, and nothing fires without taking from somewhere. */
function restsIn(net: Net, ends: number[]): boolean {
  const { takers, lowerers } = dependenciesOf(net);
  return (
    ends.every((place) => takers[place]!.length + lowerers[place]!.length === 0) &&
    net.transitions.every(({ inputs }) => inputs.length > 0)
  );
}

function inMarkings(net: Net, markings: Map<number, number>[]): Completion {
  const finals = markings.map((tokens) => ({
    tokens,
    pairs: [...tokens],
    size: total([...tokens.values()]),
  }));
  const covers = (marking: Tokens, { pairs }: (typeof finals)[number]): boolean =>
    pairs.every(([place, tokens]) => marking[place]! >= tokens);
  const isComplete = (marking: Tokens): boolean =>
    finals.some((final) => covers(marking, final) && total(marking) === final.size);
  const ends = [...new Set(markings.flatMap((tokens) => [...tokens.keys()]))];
  // Then a marking that lies above one of them is never another.
  const sameSize = finals.every(({ size }) => size === finals[0]!.size);
  return {
    kind: 'markings',
    ends,
    isComplete,
    surplus(marking) {
      const covered = finals.find((final) => final.size > 0 && covers(marking, final));
      if (!covered || isComplete(marking)) return undefined;
      return [...net.places.keys()].filter((place) => marking[place]! > (covered.tokens.get(place) ?? 0));
    },
    mayHaveSurplus: (marking) =>
      finals.some((final) => covers(marking, final) && total(marking) > final.size),
    rigid: sameSize && ends.length > 0 && isPlain(net),
    lasting:
      sameSize &&
      restsIn(net, ends) &&
      isPlain(net) &&
      net.transitions.every(({ outputs }) => outputs.length > 0),
    isTask: () => true,
  };
}

function inPlaces(net: Net, ends: number[]): Completion {
  const endSet = new Set(ends);
  const inner = [...net.places.keys()].filter((place) => !endSet.has(place));
  const isComplete = (marking: Tokens): boolean => inner.every((place) => marking[place] === 0);
  const overfull = (marking: Tokens): boolean => ends.some((place) => marking[place]! > 1);
  return {
    kind: 'places',
    ends,
    isComplete,
    surplus: (marking) =>
      isComplete(marking) && overfull(marking) ? ends.filter((place) => marking[place]! > 1) : undefined,
    mayHaveSurplus: overfull,
    rigid: false,
    lasting: restsIn(net, ends),
    isTask: () => true,
  };
}

/** A net that is no workflow has come to a proper end when its tokens lie only where no arc leads on. */
export function stuckTest(net: Net, completion: Completion | undefined): (marking: Tokens) => boolean {
  if (completion) return (marking) => !completion.isComplete(marking);
  const { takers } = dependenciesOf(net);
  return (marking) => takers.some((list, place) => list.length > 0 && marking[place]! > 0);
}

/** The largest set of places, none of them an end, that can never be emptied once it holds a token. */
export function trapOutside(net: Net, ends: readonly number[]): number[] {
  const trap = new Set(net.places.keys());
  const feeders = net.places.map((): number[] => []);
  net.transitions.forEach(({ outputs }, index) =>
    outputs.forEach(({ place }) => feeders[place]!.push(index)),
  );
  const refills = net.transitions.map(({ outputs }) => outputs.length);
  const drained = (index: number): number[] => {
    const { inputs, resets } = net.transitions[index]!;
    return refills[index] === 0 ? [...inputs.map(({ place }) => place), ...resets] : [];
  };
  const leaking = [...ends, ...refills.flatMap((_, index) => drained(index))];
  for (const place of leaking) {
    if (!trap.delete(place)) continue;
    for (const index of feeders[place]!) if (--refills[index]! === 0) leaking.push(...drained(index));
  }
  return [...trap];
}
