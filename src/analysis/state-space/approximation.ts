import type { Marking, Net } from '../../engine/net/net';
import { label } from '../../model/lookup';
import type { Transition, Workflow } from '../../model/model';
import { dependenciesOf } from './dependencies';
import type { Facts } from './facts';
import { markingAfter } from './space';

export function describeDependence(transition: Transition): string {
  return `it depends on “${label(transition)}”, which is only approximated`;
}

/**
 * A transition that is flagged as unsupported may in truth do anything once a token lies before it. This says which
 * findings stand whatever it does.
 */
export class Approximation {
  private readonly flagged: number[];

  constructor(
    private readonly workflow: Workflow,
    private readonly net: Net,
  ) {
    this.flagged = workflow.transitions.flatMap(({ unsupported }, index) =>
      unsupported === undefined ? [] : [index],
    );
  }

  /** Why nothing can be ruled out from this marking on, if a token can get to an unsupported transition. */
  doubt(marking: Marking = this.net.initial): string | undefined {
    if (this.flagged.length === 0) return undefined;
    const { raisers } = dependenciesOf(this.net);
    // What no token ever comes to, such as a compensation, is started in a way that the net does not show.
    const unfed = this.flagged
      .flatMap((index) => this.net.transitions[index]!.inputs)
      .map(({ place }) => place)
      .filter((place) => raisers[place]!.length === 0 && this.net.initial[place] === 0);
    const touched = this.downstream([
      ...unfed,
      ...marking.flatMap((tokens, place) => (tokens > 0 ? [place] : [])),
    ]);
    const culprit = this.workflow.transitions[this.flagged.find((index) => touched.has(index)) ?? -1];
    return culprit && describeDependence(culprit);
  }

  isExact(run: readonly number[]): boolean {
    return !this.flagged.some((index) => run.includes(index));
  }

  /** Leaves out what is in doubt. */
  certain(facts: Facts): Facts {
    if (!this.doubt()) return facts;
    const { growth, deadlock, stuck, doomed, unclean, fires } = facts;
    const reached = (run: Facts['stuck']): number[] | undefined =>
      run && this.isExact(run) ? run : undefined;
    const final = (run: Facts['stuck']): number[] | undefined =>
      run && this.isExact(run) && !this.doubt(markingAfter(this.net, run)) ? run : undefined;
    const affected = this.downstream(
      this.flagged.flatMap((index) => {
        const { inputs, outputs, resets } = this.net.transitions[index]!;
        return [...[...inputs, ...outputs].map(({ place }) => place), ...resets];
      }),
    );
    return {
      growth: growth && this.isExact(growth.sequence) ? growth : undefined,
      deadlock: final(deadlock),
      stuck: final(stuck),
      doomed: final(doomed) ?? final(stuck),
      unclean: reached(unclean),
      fires: fires.map((can, index) => (affected.has(index) ? undefined : can)),
    };
  }

  /** The transitions that the tokens of these places can bear on, and those that need no token. */
  private downstream(places: number[]): Set<number> {
    const { takers, inhibited } = dependenciesOf(this.net);
    const { transitions } = this.net;
    const found = new Set(transitions.flatMap(({ inputs }, index) => (inputs.length === 0 ? [index] : [])));
    const [seen, emptied] = [new Set<number>(), new Set<number>()];
    const spread = (place: number): void => {
      if (seen.has(place)) return;
      seen.add(place);
      for (const index of [...takers[place]!, ...inhibited[place]!]) found.add(index);
    };
    places.forEach(spread);
    for (const index of found) {
      const { inputs, outputs, resets } = transitions[index]!;
      for (const { place } of outputs) spread(place);
      // Emptying a place lets through what it inhibits.
      for (const place of [...inputs.map((arc) => arc.place), ...resets]) {
        if (emptied.has(place)) continue;
        emptied.add(place);
        for (const other of inhibited[place]!) found.add(other);
      }
    }
    return found;
  }
}
