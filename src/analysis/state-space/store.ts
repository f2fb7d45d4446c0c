import type { StopReason } from '../search';

export const CHUNK_BITS = 12;
export const CHUNK = 1 << CHUNK_BITS;

/** Unwinds a search from its innermost loop. */
export class Stopped extends Error {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

/** Hands out typed arrays until a budget of bytes is used up. */
export class Memory {
  bytes = 0;
  peak = 0;

  constructor(private readonly maxBytes: number) {}

  /** @throws Stopped */
  allocate(length: number): Int32Array {
    if (this.bytes + length * 4 > this.maxBytes || length > 2 ** 30) throw new Stopped('memory');
    try {
      return this.count(new Int32Array(length));
    } catch {
      throw new Stopped('memory');
    }
  }

  count(array: Int32Array): Int32Array {
    this.bytes += array.byteLength;
    this.peak = Math.max(this.peak, this.bytes);
    return array;
  }

  release(array: Int32Array): void {
    this.bytes -= array.byteLength;
  }
}

/** How many entries of the table are moved between two yields. */
const REHASH_SLICE = 1 << 18;

/**
 * A set of packed markings, numbered in the order they were added, each with the state it was first reached from.
 * States lie in fixed chunks, so that growing copies nothing, and adding one allocates nothing.
 */
export class StateStore {
  size = 0;
  /** Each state is its parent's number followed by its words. */
  private readonly chunks: Int32Array[] = [];
  /** Open addressing over pairs of a hash and a state number plus one. The hash saves most visits to a chunk. */
  private table: Int32Array;

  /** `burst` is the most states that are added between two looks at `crowded`. */
  constructor(
    private words: number,
    private readonly maxStates: number,
    private readonly memory: Memory,
    burst: number,
  ) {
    // No search is running yet that could be stopped, so this first table is had whatever the budget.
    this.table = memory.count(new Int32Array(2 << (34 - Math.clz32(burst))));
  }

  /** Whether to call `grow` before adding more. */
  get crowded(): boolean {
    return this.size * 3 > this.table.length;
  }

  /** Reads where a hash belongs. Many such reads in a row wait for memory together, and so warm the cache for `add`. */
  touch(hash: number): number {
    return this.table[(hash << 1) & (this.table.length - 2)]!;
  }

  /** The number of the state at `at`, or -1. */
  find(source: Int32Array, at: number, hash: number): number {
    return this.table[this.slotOf(source, at, hash) + 1]! - 1;
  }

  /** Adds the state at `at`, and says whether it is new. Equal states must come with equal hashes. @throws Stopped */
  add(source: Int32Array, at: number, hash: number, parent: number): boolean {
    const { table, words, chunks, size } = this;
    const slot = this.slotOf(source, at, hash);
    if (table[slot + 1] !== 0) return false;
    if (size >= this.maxStates) throw new Stopped('states');
    if ((size & (CHUNK - 1)) === 0) chunks.push(this.memory.allocate(CHUNK * (words + 1)));
    const chunk = this.chunkOf(size);
    const start = this.offsetOf(size);
    chunk[start - 1] = parent;
    for (let word = 0; word < words; word++) chunk[start + word] = source[at + word]!;
    table[slot] = hash;
    table[slot + 1] = this.size = size + 1;
    return true;
  }

  chunkOf(state: number): Int32Array {
    return this.chunks[state >>> CHUNK_BITS]!;
  }

  /** Where in its chunk a state's words start. */
  offsetOf(state: number): number {
    return (state & (CHUNK - 1)) * (this.words + 1) + 1;
  }

  /** -1 for the first state. */
  parentOf(state: number): number {
    return this.chunkOf(state)[this.offsetOf(state) - 1]!;
  }

  /** Doubles the table. The store stays whole if this is given up. @throws Stopped */
  *grow(): Generator<void, void> {
    const [old, table] = [this.table, this.memory.allocate(this.table.length * 2)];
    for (let from = 0; from < old.length; from += REHASH_SLICE) {
      if (from > 0) yield;
      rehash(old, from, Math.min(old.length, from + REHASH_SLICE), table);
    }
    this.table = table;
    this.memory.release(old);
  }

  /** Stores every state anew in `words` words. Numbers and hashes stay. It too can be given up. @throws Stopped */
  *rewrite(words: number, convert: (from: Int32Array, into: Int32Array) => void): Generator<void, void> {
    const [from, into] = [new Int32Array(this.words), new Int32Array(words)];
    const rewritten: Int32Array[] = [];
    for (let state = 0; state < this.size; state++) {
      if (state % CHUNK === 0) rewritten.push(this.memory.allocate(CHUNK * (words + 1)));
      if (state > 0 && (state * words) % 16_384 < words) yield;
      const [chunk, at] = [rewritten.at(-1)!, (state % CHUNK) * (words + 1)];
      for (let word = 0; word < from.length; word++)
        from[word] = this.chunkOf(state)[this.offsetOf(state) + word]!;
      convert(from, into);
      chunk[at] = this.parentOf(state);
      chunk.set(into, at + 1);
    }
    rewritten.forEach((chunk, index) => {
      this.memory.release(this.chunks[index]!);
      this.chunks[index] = chunk;
    });
    this.words = words;
  }

  private slotOf(source: Int32Array, at: number, hash: number): number {
    const { table, words } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry = table[slot + 1]!; entry !== 0; entry = table[(slot = (slot + 2) & mask) + 1]!) {
      if (table[slot] !== hash) continue;
      const chunk = this.chunkOf(entry - 1);
      const start = this.offsetOf(entry - 1);
      let word = 0;
      while (word < words && chunk[start + word] === source[at + word]) word++;
      if (word === words) break;
    }
    return slot;
  }
}

function rehash(old: Int32Array, start: number, end: number, table: Int32Array): void {
  const mask = table.length - 2;
  for (let from = start; from < end; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from]! << 1) & mask;
    while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
    table[slot] = old[from]!;
    table[slot + 1] = old[from + 1]!;
  }
}
