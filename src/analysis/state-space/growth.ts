import type { Marking, Net } from '../../engine/net/net';

export interface Growth {
  /** A firing sequence whose steps from `loopStart` on can be repeated for ever. */
  sequence: number[];
  loopStart: number;
  /** The places that gain tokens each time round. */
  places: number[];
}

/** Enough to compare all pairs on a short run. On a long one, the latest markings are compared first. */
const MOST_COMPARISONS = 20_000;

/**
 * Looks along a run for a marking that covers an earlier one. The steps between them can be repeated, and so
 * prove the net unbounded, unless one of them is inhibited by or resets a place that grew.
 */
export function findGrowth(
  net: Net,
  markings: readonly Marking[],
  sequence: readonly number[],
): Growth | undefined {
  let comparisons = 0;
  for (let late = markings.length - 1; late > 0 && comparisons < MOST_COMPARISONS; late--) {
    const sensitive = new Set<number>();
    for (let early = late - 1; early >= 0; early--, comparisons++) {
      const { inhibitors, resets } = net.transitions[sequence[early]!]!;
      for (const place of [...resets, ...inhibitors.map((arc) => arc.place)]) sensitive.add(place);
      const [before, after] = [markings[early]!, markings[late]!];
      if (after.some((tokens, place) => tokens < before[place]!)) continue;
      const places = [...after.keys()].filter((place) => after[place]! > before[place]!);
      if (places.length > 0 && !places.some((place) => sensitive.has(place))) {
        return { sequence: sequence.slice(0, late), loopStart: early, places };
      }
    }
  }
  return undefined;
}
