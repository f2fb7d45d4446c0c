import { incidence } from '../../engine/net/incidence';
import type { Net } from '../../engine/net/net';
import { memo } from '../../model/memo';

/** What a firing does: it adds `by` tokens to some places, and leaves each that it resets with `to`. */
export interface Effect {
  changes: { place: number; by: number }[];
  sets: { place: number; to: number }[];
}

/** Per transition its effect, and per place the transitions that bear on it in each way. */
export interface Dependencies {
  effects: Effect[];
  raisers: number[][];
  lowerers: number[][];
  resetters: number[][];
  /** Those with an input arc from the place. */
  takers: number[][];
  inhibited: number[][];
}

export const dependenciesOf = memo((net: Net): Dependencies => {
  const perPlace = (): number[][] => net.places.map(() => []);
  const [raisers, lowerers, resetters] = [perPlace(), perPlace(), perPlace()];
  const [takers, inhibited] = [perPlace(), perPlace()];
  const effects = incidence(net).map((cells, index): Effect => {
    const { inputs, inhibitors } = net.transitions[index]!;
    const sets = new Map(net.transitions[index]!.resets.map((place) => [place, 0]));
    const changes: Effect['changes'] = [];
    for (const { place, taken, given } of cells) {
      if (sets.has(place)) sets.set(place, given);
      else if (given !== taken) changes.push({ place, by: given - taken });
      if (given > taken) raisers[place]!.push(index);
      else if (given < taken && !sets.has(place)) lowerers[place]!.push(index);
    }
    for (const place of sets.keys()) for (const list of [lowerers, resetters]) list[place]!.push(index);
    for (const { place } of inputs) takers[place]!.push(index);
    for (const { place } of inhibitors) inhibited[place]!.push(index);
    return { changes, sets: [...sets].map(([place, to]) => ({ place, to })) };
  });
  return { effects, raisers, lowerers, resetters, takers, inhibited };
});

/** The lists of transitions that do not commute with this one, because one resets a place that the other changes. */
export function resetClashes(
  { effects, raisers, lowerers, resetters }: Dependencies,
  index: number,
): number[][] {
  const { changes, sets } = effects[index]!;
  return [
    ...changes.map(({ place }) => resetters[place]!),
    ...sets.flatMap(({ place }) => [raisers[place]!, lowerers[place]!]),
  ];
}

/** With no inhibitor and no reset arc, whatever can happen still can with more tokens, and leaves them over. */
export function isPlain({ transitions }: Net): boolean {
  return transitions.every(({ inhibitors, resets }) => inhibitors.length + resets.length === 0);
}
