import type { Net } from '../../engine/net/net';
import { dependenciesOf, resetClashes } from './dependencies';
import { CHUNK, CHUNK_BITS, type Memory } from './store';

/** The table of what commutes is square, so larger nets go without. */
const MOST_TRANSITIONS = 2048;

/**
 * Sleep sets, which spare a breadth-first search most firings that lead to a known state, and lose no state.
 *
 * Firing in order, the search reaches each state first by its alphabetically least shortest run. Say `u` comes before
 * `t`, both are enabled, and they commute. Then no least run takes `t` and then `u`, so `u` sleeps after `t`, and goes
 * on sleeping while the steps that follow commute with it.
 */
export class SleepSets {
  /** Words per set. None if the net is too large. */
  readonly width: number;
  /** Per transition `t`, each `u` such that `u t` does what `t u` does, where both `u` and `t u` can fire. */
  readonly commuting: Int32Array;
  /** Only the states that wait in the queue have a set. */
  private readonly chunks: (Int32Array | undefined)[] = [];
  private readonly spare: Int32Array[] = [];

  constructor(
    net: Net,
    private readonly memory: Memory,
  ) {
    const { transitions } = net;
    const width = (this.width =
      transitions.length > MOST_TRANSITIONS ? 0 : Math.ceil(transitions.length / 32));
    this.commuting = new Int32Array(transitions.length * width).fill(-1);
    if (width === 0) return;
    const dependencies = dependenciesOf(net);
    const { raisers, lowerers } = dependencies;
    const gives = transitions.map(
      ({ outputs }) => new Map(outputs.map(({ place, weight }) => [place, weight])),
    );
    transitions.forEach(({ inputs, inhibitors }, index) => {
      const clashes = [
        ...resetClashes(dependencies, index),
        ...inhibitors.map(({ place }) => raisers[place]!),
        // Where there are tokens for `t u`, there are for `u t`, unless `u` needs what `t` puts back.
        ...inputs.map(({ place }) =>
          lowerers[place]!.filter(
            (other) =>
              (gives[other]!.get(place) ?? 0) < (gives[index]!.get(place) ?? 0) ||
              transitions[other]!.resets.includes(place),
          ),
        ),
      ];
      for (const list of clashes)
        for (const other of list) this.commuting[index * width + (other >>> 5)]! &= ~(1 << other);
    });
  }

  /** Gives the next state its set. @throws Stopped */
  push(state: number, source: Int32Array, at: number): void {
    if ((state & (CHUNK - 1)) === 0)
      this.chunks.push(this.spare.pop() ?? this.memory.allocate(CHUNK * this.width));
    const chunk = this.chunkOf(state);
    const start = this.offsetOf(state);
    for (let word = 0; word < this.width; word++) chunk[start + word] = source[at + word]!;
  }

  chunkOf(state: number): Int32Array {
    return this.chunks[state >>> CHUNK_BITS]!;
  }

  offsetOf(state: number): number {
    return (state & (CHUNK - 1)) * this.width;
  }

  /** Called in the order of the states. */
  release(state: number): void {
    if ((state & (CHUNK - 1)) !== CHUNK - 1) return;
    this.spare.push(this.chunkOf(state));
    this.chunks[state >>> CHUNK_BITS] = undefined;
  }
}
