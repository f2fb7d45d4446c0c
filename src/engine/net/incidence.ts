import { fire, type Marking, type Net } from './net';

export interface IncidenceCell {
  place: number;
  /** The entry of I⁻. */
  taken: number;
  /** The entry of I⁺. That of I is `given - taken`. */
  given: number;
}

/** The non-zero cells of the incidence matrices, a row per transition, so that M = M0 + μ·I. */
export function incidence(net: Net): IncidenceCell[][] {
  return net.transitions.map(({ inputs, outputs }) => {
    const cells = new Map(inputs.map(({ place, weight }) => [place, { place, taken: weight, given: 0 }]));
    for (const { place, weight } of outputs)
      cells.set(place, { place, taken: cells.get(place)?.taken ?? 0, given: weight });
    return [...cells.values()];
  });
}

export interface StateEquation {
  initial: Marking;
  /** μ: how often each transition has fired. */
  firings: number[];
  /** μ·I. */
  change: number[];
  /** Tokens that reset arcs removed, which no incidence matrix can express: M = M0 + μ·I − cleared. */
  cleared: number[];
  marking: Marking;
}

/** The terms of the state equation after a firing sequence, given as transition indexes. */
export function stateEquation(net: Net, sequence: readonly number[]): StateEquation {
  const rows = incidence(net);
  const firings = net.transitions.map(() => 0);
  const change = net.places.map(() => 0);
  let marking = net.initial;
  for (const index of sequence) {
    firings[index]!++;
    for (const { place, taken, given } of rows[index]!) change[place]! += given - taken;
    marking = fire(net.transitions[index]!, marking);
  }
  const cleared = marking.map((tokens, place) => net.initial[place]! + change[place]! - tokens);
  return { initial: net.initial, firings, change, cleared, marking };
}
