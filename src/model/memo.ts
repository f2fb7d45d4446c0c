/** Caches by the argument's identity. Models are immutable, so a result holds for as long as its argument lives. */
export function memo<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/** The map's value for `key`, made and stored on first use. */
export function obtain<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) obtain(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function sameItems(first: readonly unknown[], second: readonly unknown[]): boolean {
  return first.length === second.length && first.every((item, index) => item === second[index]);
}

/** Keeps the latest result for each key, and gives it again for as long as the inputs are the same ones. */
export function keeper<Key extends object, Result>(): (
  key: Key,
  inputs: readonly unknown[],
  make: () => Result,
) => Result {
  const kept = new WeakMap<Key, { inputs: readonly unknown[]; result: Result }>();
  return (key, inputs, make) => {
    let entry = kept.get(key);
    if (!entry || !sameItems(entry.inputs, inputs)) kept.set(key, (entry = { inputs, result: make() }));
    return entry.result;
  };
}
