export const MOST_TOKENS = 2 ** 31 - 1;

export function bitsFor(tokens: number): number {
  return Math.max(1, 32 - Math.clz32(tokens));
}

/** How a marking is laid out in 32-bit words. No place straddles two words. */
export class Packing {
  readonly words: number;
  readonly word: Int32Array;
  readonly shift: Int32Array;
  /** The most tokens that each place's bits can hold, which is also its mask. */
  readonly capacity: Int32Array;
  /** The place that each bit belongs to. */
  readonly placeAt: Int32Array;

  constructor(readonly bits: readonly number[]) {
    this.word = new Int32Array(bits.length);
    this.shift = new Int32Array(bits.length);
    this.capacity = Int32Array.from(bits, (width) => 2 ** width - 1);
    let [word, used] = [0, 0];
    bits.forEach((width, place) => {
      if (used + width > 32) [word, used] = [word + 1, 0];
      this.word[place] = word;
      this.shift[place] = used;
      used += width;
    });
    this.words = word + 1;
    this.placeAt = new Int32Array(32 * this.words);
    bits.forEach((width, place) => {
      const first = 32 * this.word[place]! + this.shift[place]!;
      this.placeAt.fill(place, first, first + width);
    });
  }

  /** A place that must grow gets room for `likely` tokens at least, since every widening rewrites all states. */
  widenedFor(marking: readonly number[], likely: number): Packing {
    return new Packing(
      this.bits.map((width, place) =>
        marking[place]! > this.capacity[place]! ? bitsFor(Math.max(likely, marking[place]!)) : width,
      ),
    );
  }

  pack(marking: ArrayLike<number>, into: Int32Array): void {
    const { word, shift } = this;
    into.fill(0);
    for (let place = 0; place < word.length; place++) into[word[place]!]! |= marking[place]! << shift[place]!;
  }

  unpack(from: Int32Array, into: Int32Array): void {
    const { word, shift, capacity } = this;
    for (let place = 0; place < word.length; place++) {
      into[place] = (from[word[place]!]! >>> shift[place]!) & capacity[place]!;
    }
  }
}
