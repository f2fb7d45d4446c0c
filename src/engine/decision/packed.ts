/** Lists of numbers, one after another in one array. Each starts with its length, and is known by where that stands. */
export class PackedLists {
  data = new Int32Array(1024);
  /** No list starts at 0, which can therefore mean "none". */
  used = 1;

  add(values: ArrayLike<number>): number {
    const start = this.used;
    this.used += values.length + 1;
    if (this.used > this.data.length) {
      const grown = new Int32Array(this.used * 2);
      grown.set(this.data);
      this.data = grown;
    }
    this.data[start] = values.length;
    this.data.set(values, start + 1);
    return start;
  }

  /** The list must be sorted. */
  includes(start: number, value: number): boolean {
    const { data } = this;
    for (let low = start + 1, high = low + data[start]!; low < high;) {
      const middle = (low + high) >>> 1;
      if (data[middle] === value) return true;
      if (data[middle]! < value) low = middle + 1;
      else high = middle;
    }
    return false;
  }
}

function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * A list of numbers for each id, stored right behind the id's own letters. With 100,000 ids, a lookup is mostly
 * waiting for memory, and this reads two places where a `Map` of strings to arrays reads five or more.
 */
export class IdTable {
  readonly lists = new PackedLists();
  private readonly slots: Int32Array;

  /** At most `capacity` ids may be added. */
  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2)));
  }

  /** Where the id's list starts, or 0. */
  find(id: string): number {
    const { slots } = this;
    const { data } = this.lists;
    for (let slot = hashOf(id); ; slot++) {
      const start = slots[slot & (slots.length - 1)]!;
      if (start === 0) return 0;
      let same = data[start] === id.length ? 0 : -1;
      while (same >= 0 && same < id.length && data[start + 1 + same] === id.charCodeAt(same)) same++;
      if (same === id.length) return start + 1 + same;
    }
  }

  add(id: string, values: readonly number[]): number {
    const { slots, lists } = this;
    let slot = hashOf(id);
    while (slots[slot & (slots.length - 1)] !== 0) slot++;
    slots[slot & (slots.length - 1)] = lists.add(
      Array.from({ length: id.length }, (_, index) => id.charCodeAt(index)),
    );
    return lists.add(values);
  }
}
