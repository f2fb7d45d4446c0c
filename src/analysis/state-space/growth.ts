import type { Space } from './space';

export interface Growth {
  /** A firing sequence whose steps from `loopStart` on can be repeated for ever. */
  sequence: number[];
  loopStart: number;
  /** The places that gain tokens each time round. */
  places: number[];
}

/** How many token counts may be unpacked, and how many compared. The end of a long run is looked at first. */
const [MOST_UNPACKED, MOST_COMPARED] = [1_000_000, 4_000_000];

/**
 * Looks along the run to the newest marking for one that covers an earlier one. The steps between them can be
 * repeated, and so prove the net unbounded, unless one of them is inhibited by or resets a place that grew.
 */
export function findGrowth(space: Space): Growth | undefined {
  const { net, store, overflow } = space;
  const last = overflow?.state ?? store.size - 1;
  const sequence = space.runTo(last);
  const markings = overflow ? [overflow.marking] : [];
  if (overflow) sequence.push(overflow.transition);
  const mostSteps = MOST_UNPACKED / (net.places.length + 100);
  for (let state = last; state >= 0 && markings.length < mostSteps; state = store.parentOf(state))
    markings.push(space.markingOf(state));

  // Both count back from the end of the run.
  let compared = 0;
  for (let late = 0; late < markings.length && compared < MOST_COMPARED; late++) {
    const sensitive = new Set<number>();
    for (let early = late + 1; early < markings.length; early++, compared += net.places.length + 100) {
      const { inhibitors, resets } = net.transitions[sequence[sequence.length - early]!]!;
      for (const place of [...resets, ...inhibitors.map((arc) => arc.place)]) sensitive.add(place);
      const [before, after] = [markings[early]!, markings[late]!];
      if (after.some((tokens, place) => tokens < before[place]!)) continue;
      const places = [...after.keys()].filter((place) => after[place]! > before[place]!);
      if (places.length > 0 && !places.some((place) => sensitive.has(place)))
        return {
          sequence: sequence.slice(0, sequence.length - late),
          loopStart: sequence.length - early,
          places,
        };
    }
  }
  return undefined;
}
