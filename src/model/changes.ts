type Path = (string | number)[];

/**
 * One reversible difference between two models. Undo keeps these, and the worker's copy of the model is kept
 * current with them, so both cost what an edit touched and not what the model holds.
 */
export type Change =
  | { kind: 'set'; path: Path; before: unknown; after: unknown }
  | { kind: 'splice'; path: Path; index: number; before: unknown[]; after: unknown[] };

type Dictionary = Record<string, unknown>;

function isDictionary(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Parts that the two values share by identity are not looked into. */
export function diff(before: unknown, after: unknown, path: Path = []): Change[] {
  if (Object.is(before, after)) return [];
  if (Array.isArray(before) && Array.isArray(after)) return diffLists(before, after, path);
  if (!isDictionary(before) || !isDictionary(after)) return [{ kind: 'set', path, before, after }];

  const read = (from: Dictionary, key: string): unknown => (Object.hasOwn(from, key) ? from[key] : undefined);
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  const changed = keys.filter((key) => read(before, key) !== read(after, key));
  // Applying a change copies the dictionary, so a great many are cheaper as one.
  if (changed.length > 32) return [{ kind: 'set', path, before, after }];
  return changed.flatMap((key) => diff(read(before, key), read(after, key), [...path, key]));
}

function diffLists(before: unknown[], after: unknown[], path: Path): Change[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const [removed, added] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  if (removed.length === added.length) {
    const changed = [...removed.keys()].filter((index) => removed[index] !== added[index]);
    if (changed.length <= 32) return changed.flatMap((i) => diff(removed[i], added[i], [...path, head + i]));
  }
  return [{ kind: 'splice', path, index: head, before: removed, after: added }];
}

export function applyChanges<Value>(value: Value, changes: readonly Change[]): Value {
  return changes.reduce<unknown>((current, change) => applyAt(current, change, 0), value) as Value;
}

function applyAt(value: unknown, change: Change, level: number): unknown {
  const key = change.path[level];
  if (key === undefined) {
    if (change.kind === 'set') return change.after;
    const list = value as unknown[];
    return [
      ...list.slice(0, change.index),
      ...change.after,
      ...list.slice(change.index + change.before.length),
    ];
  }
  if (Array.isArray(value))
    return value.with(key as number, applyAt(value[key as number], change, level + 1));
  // A computed key defines an own property, also when it is `__proto__`.
  const copy = { ...(value as Dictionary), [key]: applyAt((value as Dictionary)[key], change, level + 1) };
  if (copy[key] === undefined) delete copy[key];
  return copy;
}

/** The same changes for a receiver who only applies them, and so needs to know only how much each replaces. */
export function oneWay(changes: readonly Change[]): Change[] {
  return changes.map((change) =>
    change.kind === 'set'
      ? { ...change, before: undefined }
      : { ...change, before: new Array<unknown>(change.before.length) },
  );
}

export function invert(changes: readonly Change[]): Change[] {
  return changes
    .map((change) => ({ ...change, before: change.after, after: change.before }) as Change)
    .reverse();
}

/** Whether two JSON values are the same, whatever the order of their keys. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => equal(item, b[i]));
  if (!isDictionary(a) || !isDictionary(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key]))
  );
}
