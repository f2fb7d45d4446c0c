const CHUNK_BITS = 14;
const CHUNK = 1 << CHUNK_BITS;

export class StoreFull extends Error {
  constructor(readonly reason: 'states' | 'memory') {
    super(reason);
  }
}

/**
 * A set of packed markings, numbered in the order they were added, each with the state it was first reached from.
 * States lie in fixed chunks, so that growing copies nothing, and adding one allocates nothing.
 */
export class StateStore {
  size = 0;
  /** Each state is its parent's number followed by its words. */
  private readonly chunks: Int32Array[] = [];
  /** Open addressing over pairs of a hash and a state number plus one. The hash saves most visits to a chunk. */
  private table: Int32Array = new Int32Array(2 * 1024);

  constructor(
    private words: number,
    private readonly maxStates: number,
    private readonly maxBytes: number,
  ) {}

  get bytes(): number {
    return this.table.byteLength + this.chunks.length * CHUNK * (this.words + 1) * 4;
  }

  /** Adds a state unless it is there already. Equal states must come with equal hashes. @throws StoreFull */
  add(state: Int32Array, hash: number, parent: number): void {
    const { table, words, chunks } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry = table[slot + 1]!; entry !== 0; entry = table[(slot = (slot + 2) & mask) + 1]!) {
      if (table[slot] !== hash) continue;
      const chunk = chunks[(entry - 1) >>> CHUNK_BITS]!;
      const start = ((entry - 1) & (CHUNK - 1)) * (words + 1) + 1;
      let word = 0;
      while (word < words && chunk[start + word] === state[word]) word++;
      if (word === words) return;
    }

    if (this.size >= this.maxStates) throw new StoreFull('states');
    if ((this.size & (CHUNK - 1)) === 0) chunks.push(this.allocate(CHUNK * (words + 1)));
    const chunk = chunks[this.size >>> CHUNK_BITS]!;
    const start = (this.size & (CHUNK - 1)) * (words + 1);
    chunk[start] = parent;
    for (let word = 0; word < words; word++) chunk[start + 1 + word] = state[word]!;
    table[slot] = hash;
    table[slot + 1] = ++this.size;
    if (this.size * 3 > table.length) this.growTable();
  }

  read(index: number, into: Int32Array): void {
    const chunk = this.chunks[index >>> CHUNK_BITS]!;
    const start = (index & (CHUNK - 1)) * (this.words + 1) + 1;
    for (let word = 0; word < this.words; word++) into[word] = chunk[start + word]!;
  }

  /** -1 for the first state. */
  parentOf(index: number): number {
    return this.chunks[index >>> CHUNK_BITS]![(index & (CHUNK - 1)) * (this.words + 1)]!;
  }

  /** Stores every state anew in `words` words, yielding after each chunk. Numbers and hashes stay. */
  *rewrite(words: number, convert: (from: Int32Array, into: Int32Array) => void): Generator<void, void> {
    if (this.table.byteLength + this.chunks.length * CHUNK * (words + 1) * 4 > this.maxBytes) {
      throw new StoreFull('memory');
    }
    const [from, into] = [new Int32Array(this.words), new Int32Array(words)];
    for (let number = 0; number < this.chunks.length; number++) {
      const chunk = new Int32Array(CHUNK * (words + 1));
      for (
        let index = number * CHUNK, at = 0;
        index < this.size && at < chunk.length;
        index++, at += words + 1
      ) {
        this.read(index, from);
        convert(from, into);
        chunk[at] = this.parentOf(index);
        chunk.set(into, at + 1);
      }
      this.chunks[number] = chunk;
      yield;
    }
    this.words = words;
  }

  private growTable(): void {
    const old = this.table;
    const table = this.allocate(old.length * 2);
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from]!;
      table[slot + 1] = old[from + 1]!;
    }
    this.table = table;
  }

  private allocate(length: number): Int32Array {
    if (this.bytes + length * 4 > this.maxBytes || length > 2 ** 30) throw new StoreFull('memory');
    try {
      return new Int32Array(length);
    } catch {
      throw new StoreFull('memory');
    }
  }
}
