import type { Net } from '../../engine/net/net';
import { groupBy } from '../../model/memo';
import { dependenciesOf } from './dependencies';
import { MOST_TOKENS, type Packing } from './packing';

/** Lists of numbers in two flat arrays. List `i` lies from `start[i]` to `start[i + 1]`. */
interface Lists {
  start: Int32Array;
  items: Int32Array;
}

function flatten(lists: number[][]): Lists {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (start[index + 1] = start[index]! + list.length));
  return { start, items: Int32Array.from(lists.flat()) };
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** The index of the lowest set bit. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

export function countBits(bits: number): number {
  bits -= (bits >>> 1) & 0x55555555;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Holds one marking, with the transitions it enables, and fires them on its packed form.
 *
 * Going to another marking costs only what differs: each transition counts the conditions it lacks, and a place that
 * changed corrects the counts of the transitions that test it. A firing adds a constant to a few words. The hash is a
 * weighted sum of the tokens, so a firing adds a constant to that too, and it does not depend on the packing.
 */
export class Stepper {
  readonly marking: Int32Array;
  /** A bit per transition. */
  readonly enabled: Int32Array;
  /** The hash of the marking that `step` last wrote. */
  successorHash = 0;
  /** How many arcs have been looked at, as a measure of time. */
  work = 0;

  private readonly current: Int32Array;
  private sum = 0;
  private readonly weights: Int32Array;
  private readonly lacking: Int32Array;
  /** Per place, groups of: a threshold, 1 for input arcs or -1 for inhibitors, a count, and that many transitions. */
  private readonly tests: Lists;
  /** Per transition, pairs of a place and the most tokens it may hold for the result to fit. */
  private readonly ceilings: Lists;
  /** Per transition, pairs of a word and what is added to it. */
  private readonly wordChanges: Lists;
  /** Per transition, pairs of a place that it resets and what that is left with. */
  private readonly sets: Lists;
  private readonly sumChanges: Int32Array;

  /** Starts at the empty marking. */
  constructor(
    net: Net,
    readonly packing: Packing,
  ) {
    const { transitions, places } = net;
    const { effects } = dependenciesOf(net);
    const { capacity, word, shift } = packing;
    this.marking = new Int32Array(places.length);
    this.current = new Int32Array(packing.words);
    this.enabled = new Int32Array(Math.ceil(transitions.length / 32));
    this.weights = Int32Array.from(places, (_, place) => mix(place + 0x9e3779b9) | 1);
    this.lacking = Int32Array.from(transitions, ({ inputs, broken }) => inputs.length + Number(broken));
    this.lacking.forEach((count, index) => count === 0 && (this.enabled[index >>> 5]! |= 1 << index));

    const tests = places.map((): { signed: number; index: number }[] => []);
    transitions.forEach(({ inputs, inhibitors }, index) => {
      for (const { place, weight } of inputs) tests[place]!.push({ signed: weight, index });
      for (const { place, weight } of inhibitors) tests[place]!.push({ signed: -weight, index });
    });
    this.tests = flatten(
      tests.map((list) =>
        [...groupBy(list, ({ signed }) => signed)].flatMap(([signed, group]) =>
          Math.abs(signed) > MOST_TOKENS
            ? []
            : [Math.abs(signed), Math.sign(signed), group.length, ...group.map(({ index }) => index)],
        ),
      ),
    );
    this.ceilings = flatten(
      effects.map(({ changes, sets }) => [
        ...changes.flatMap(({ place, by }) => (by > 0 ? [place, Math.max(-1, capacity[place]! - by)] : [])),
        ...sets.flatMap(({ place, to }) => (to > capacity[place]! ? [place, -1] : [])),
      ]),
    );
    this.wordChanges = flatten(
      effects.map(({ changes }) =>
        [...groupBy(changes, ({ place }) => word[place]!)].flatMap(([index, group]) => [
          index,
          group.reduce((sum, { place, by }) => (sum + (by << shift[place]!)) | 0, 0),
        ]),
      ),
    );
    this.sets = flatten(effects.map(({ sets }) => sets.flatMap(({ place, to }) => [place, to])));
    this.sumChanges = Int32Array.from(effects, ({ changes }) =>
      changes.reduce((sum, { place, by }) => (sum + Math.imul(by, this.weights[place]!)) | 0, 0),
    );
  }

  get hash(): number {
    return mix(this.sum);
  }

  /** Takes in hand the packed marking that starts at `at`. */
  moveTo(source: Int32Array, at: number): void {
    const { current, marking, lacking, enabled, weights } = this;
    const { placeAt, shift, capacity } = this.packing;
    const { start, items } = this.tests;
    let { sum } = this;
    let work = current.length + enabled.length;
    for (let word = 0; word < current.length; word++) {
      const value = source[at + word]!;
      let differing = value ^ current[word]!;
      current[word] = value;
      while (differing !== 0) {
        const place = placeAt[32 * word + 31 - Math.clz32(differing)]!;
        const was = marking[place]!;
        const now = (value >>> shift[place]!) & capacity[place]!;
        differing &= ~(capacity[place]! << shift[place]!);
        marking[place] = now;
        sum = (sum + Math.imul(now - was, weights[place]!)) | 0;
        work += 4;
        for (let each = start[place]!, last = start[place + 1]!; each < last;) {
          const threshold = items[each]!;
          const change = (((now - threshold) >>> 31) - ((was - threshold) >>> 31)) * items[each + 1]!;
          const end = each + 3 + items[each + 2]!;
          if (change !== 0) {
            // The count passes between 0 and 1 exactly when it ends up at this value. No branch is taken on it.
            const crossing = (change + 1) >> 1;
            work += end - each;
            for (each += 3; each < end; each++) {
              const transition = items[each]!;
              const count = (lacking[transition]! += change);
              enabled[transition >>> 5]! ^= (((count ^ crossing) - 1) >>> 31) << transition;
            }
          }
          each = end;
        }
      }
    }
    this.sum = sum;
    this.work += work;
  }

  isEnabled(transition: number): boolean {
    return this.lacking[transition] === 0;
  }

  /** Writes the enabled transitions in order, and returns how many they are. */
  listEnabled(into: Int32Array): number {
    let count = 0;
    for (let word = 0; word < this.enabled.length; word++) {
      for (let bits = this.enabled[word]!; bits !== 0; bits &= bits - 1)
        into[count++] = 32 * word + lowestBit(bits);
    }
    return count;
  }

  /** Writes the result of an enabled transition, packed, or returns false if the packing has no room for it. */
  step(transition: number, into: Int32Array, at: number): boolean {
    const { marking, current, ceilings, wordChanges, sets } = this;
    for (
      let each = ceilings.start[transition]!, end = ceilings.start[transition + 1]!;
      each < end;
      each += 2
    ) {
      if (marking[ceilings.items[each]!]! > ceilings.items[each + 1]!) return false;
    }
    for (let word = 0; word < current.length; word++) into[at + word] = current[word]!;
    for (
      let each = wordChanges.start[transition]!, end = wordChanges.start[transition + 1]!;
      each < end;
      each += 2
    ) {
      into[at + wordChanges.items[each]!]! += wordChanges.items[each + 1]!;
    }
    let sum = (this.sum + this.sumChanges[transition]!) | 0;
    for (let each = sets.start[transition]!, end = sets.start[transition + 1]!; each < end; each += 2) {
      const place = sets.items[each]!;
      const by = sets.items[each + 1]! - marking[place]!;
      into[at + this.packing.word[place]!]! += by << this.packing.shift[place]!;
      sum = (sum + Math.imul(by, this.weights[place]!)) | 0;
    }
    this.successorHash = mix(sum);
    this.work += 16 + current.length;
    return true;
  }
}
