import { isEnabled, type Net } from '../../engine/net/net';
import { incidence } from '../../engine/net/incidence';
import type { Packing } from './packing';

/** A list of pairs for each transition, in two flat arrays. Those of `t` lie from `start[t]` to `start[t + 1]`. */
interface PairLists {
  start: Int32Array;
  pairs: Int32Array;
}

function flatten(lists: (readonly [number, number])[][]): PairLists {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (start[index + 1] = start[index]! + 2 * list.length));
  return { start, pairs: Int32Array.from(lists.flat(2)) };
}

export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * Fires transitions on packed markings. A firing adds a constant to a few words. The hash is a weighted sum of
 * the tokens, so a firing adds a constant to that too, and it does not depend on the packing.
 */
export class Stepper {
  /** The state in hand, unpacked and packed, and its latest successor. */
  readonly marking: Int32Array;
  readonly current: Int32Array;
  readonly successor: Int32Array;
  /** After `listEnabled`, the transitions that the state in hand enables. */
  readonly enabled: Int32Array;
  successorHash = 0;

  private sum = 0;
  private readonly weights: Int32Array;
  private readonly inputs: PairLists;
  private readonly ceilings: PairLists;
  private readonly wordChanges: PairLists;
  private readonly sumChanges: Int32Array;
  /** Each transition is listed under one of its input places, and is looked at only while that place is marked. */
  private readonly watchers: PairLists;
  /** Those with no input, with an inhibitor, or with a weight beyond 32 bits, take the plain test. */
  private readonly irregular: number[] = [];
  private readonly resets: Uint8Array;

  constructor(
    private readonly net: Net,
    readonly packing: Packing,
  ) {
    const { transitions, places } = net;
    this.marking = new Int32Array(places.length);
    this.current = new Int32Array(packing.words);
    this.successor = new Int32Array(packing.words);
    this.enabled = new Int32Array(transitions.length);
    this.weights = Int32Array.from(places, (_, place) => mix(place + 0x9e3779b9) | 1);
    this.resets = Uint8Array.from(transitions, ({ resets }) => (resets.length > 0 ? 1 : 0));
    this.inputs = flatten(
      transitions.map(({ inputs }) => inputs.map(({ place, weight }) => [place, weight])),
    );

    const changes = incidence(net).map((row) =>
      row.map(({ place, taken, given }) => ({ place, by: given - taken })),
    );
    this.ceilings = flatten(
      changes.map((row) =>
        row
          .filter(({ by }) => by > 0)
          .map(({ place, by }) => [place, Math.max(-1, packing.capacity[place]! - by)]),
      ),
    );
    this.wordChanges = flatten(
      changes.map((row) => {
        const sums = new Map<number, number>();
        for (const { place, by } of row) {
          const word = packing.word[place]!;
          sums.set(word, ((sums.get(word) ?? 0) + (by << packing.shift[place]!)) | 0);
        }
        return [...sums];
      }),
    );
    this.sumChanges = Int32Array.from(changes, (row) =>
      row.reduce((sum, { place, by }) => (sum + Math.imul(by, this.weights[place]!)) | 0, 0),
    );

    const watchers = places.map((): [number, number][] => []);
    transitions.forEach(({ inputs, inhibitors, broken }, index) => {
      // A place that starts empty tends to be empty most of the time.
      const watched = inputs.find(({ place }) => net.initial[place] === 0) ?? inputs[0];
      if (!watched || broken || inhibitors.length > 0 || inputs.some(({ weight }) => weight >= 2 ** 31)) {
        this.irregular.push(index);
      } else watchers[watched.place]!.push([index, 0]);
    });
    this.watchers = flatten(watchers);
  }

  /** Unpacks `current`, and returns how many transitions it enables. */
  listEnabled(): number {
    const { marking, enabled, weights } = this;
    const { start, pairs } = this.inputs;
    const { start: firstWatcher, pairs: watchers } = this.watchers;
    this.packing.unpack(this.current, marking);
    let count = 0;
    let sum = 0;
    for (let place = 0; place < marking.length; place++) {
      if (marking[place] === 0) continue;
      sum = (sum + Math.imul(marking[place]!, weights[place]!)) | 0;
      for (let each = firstWatcher[place]!; each < firstWatcher[place + 1]!; each += 2) {
        const transition = watchers[each]!;
        const end = start[transition + 1]!;
        let arc = start[transition]!;
        while (arc < end && marking[pairs[arc]!]! >= pairs[arc + 1]!) arc += 2;
        if (arc === end) enabled[count++] = transition;
      }
    }
    for (const transition of this.irregular) {
      if (isEnabled(this.net.transitions[transition]!, marking)) enabled[count++] = transition;
    }
    this.sum = sum;
    return count;
  }

  /** Sets `successor` and its hash, or returns false if this firing must go through `load`. */
  step(transition: number): boolean {
    if (this.resets[transition] === 1) return false;
    const { marking, current, successor, ceilings, wordChanges } = this;
    for (let each = ceilings.start[transition]!; each < ceilings.start[transition + 1]!; each += 2) {
      if (marking[ceilings.pairs[each]!]! > ceilings.pairs[each + 1]!) return false;
    }
    for (let word = 0; word < current.length; word++) successor[word] = current[word]!;
    for (let each = wordChanges.start[transition]!; each < wordChanges.start[transition + 1]!; each += 2) {
      successor[wordChanges.pairs[each]!]! += wordChanges.pairs[each + 1]!;
    }
    this.successorHash = mix((this.sum + this.sumChanges[transition]!) | 0);
    return true;
  }

  /** Makes any marking the successor, or returns false if the packing has no room for it. */
  load(marking: readonly number[]): boolean {
    if (marking.some((tokens, place) => tokens > this.packing.capacity[place]!)) return false;
    this.packing.pack(marking, this.successor);
    this.successorHash = mix(
      marking.reduce((sum, tokens, place) => (sum + Math.imul(tokens, this.weights[place]!)) | 0, 0),
    );
    return true;
  }
}
