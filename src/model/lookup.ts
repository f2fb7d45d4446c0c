import { memo } from './memo';
import { COLLECTIONS, type Entity, type Kind, type Model, type Named } from './model';

/** The latest index of a long list. Most edits keep its ids, and checking that is far quicker than building it. */
let longest: ReadonlyMap<string, number> = new Map();

const indexesOf = memo((list: readonly Named[]): ReadonlyMap<string, number> => {
  if (longest.size === list.length) {
    let same = 0;
    for (const id of longest.keys())
      if (id === list[same]!.id) same++;
      else break;
    if (same === list.length) return longest;
  }
  const indexes = new Map<string, number>();
  for (let index = 0; index < list.length; index++) indexes.set(list[index]!.id, index);
  if (2 * list.length > longest.size && indexes.size === list.length) longest = indexes;
  return indexes;
});

export function indexOfId(list: readonly Named[], id: string): number | undefined {
  return indexesOf(list).get(id);
}

export function byId<Item extends Named>(list: readonly Item[], id: string): Item | undefined {
  const index = indexOfId(list, id);
  return index === undefined ? undefined : list[index];
}

export function listOf<K extends Kind>(model: Model, kind: K): Entity<K>[] {
  return model[COLLECTIONS[kind]] as Entity<K>[];
}

export function find<K extends Kind>(model: Model, kind: K, id: string): Entity<K> | undefined {
  return byId(listOf(model, kind), id);
}

export function label(item: Named): string {
  return item.name || item.id;
}

/** What to call something in a sentence. A broken reference is called by its id. */
export function nameIn(list: readonly Named[], id: string): string {
  return label(byId(list, id) ?? { id });
}

export function nameOf(model: Model, kind: Kind, id: string): string {
  return nameIn(listOf(model, kind), id);
}

/** Reads a dictionary whose keys are users' text, for which `constructor` is a name like any other. */
export function own<Value>(dictionary: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(dictionary, key) ? dictionary[key] : undefined;
}

export function without<Value>(
  dictionary: Record<string, Value>,
  keys: Iterable<string>,
): Record<string, Value> {
  const gone = new Set(keys);
  const kept = Object.entries(dictionary).filter(([key]) => !gone.has(key));
  return kept.length === Object.keys(dictionary).length ? dictionary : Object.fromEntries(kept);
}
