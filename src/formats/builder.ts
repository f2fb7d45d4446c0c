import { describeCycle, findCycles } from '../model/cycles';
import { compareIds, IdSource } from '../model/ids';
import { InputError, located, type InputPlace } from '../model/input-error';
import { LIMITS } from '../model/limits';
import { relationBetween, targetsOf } from '../model/links';
import { obtain } from '../model/memo';
import { BLANK, COLLECTIONS, emptyModel, type AccessEntry, type Entity, type Model } from '../model/model';
import type { TargetKind } from '../model/references';
import type { Topic } from '../model/update';
import { formatNumber, listed } from '../model/words';
import type { Imported } from './source';

const KINDS = ['user', 'group', 'position', 'role', 'operation'] as const;

/** Nested groups and lists in cells multiply, so a small file could otherwise ask for billions. */
const MOST_LINKS = 10_000_000;

export function quoted(names: Iterable<string>, most = 12): string {
  return listed(
    [...names].map((name) => `“${name}”`),
    'and',
    most,
  );
}

/** Collects an organisation from any export. The order of rows and files does not show in the model. */
export class Builder {
  readonly topics = new Set<Topic>();
  /** Where the reader is, for warnings and errors. */
  place: InputPlace = {};
  private readonly warnings: string[] = [];
  private readonly entities = new Map(KINDS.map((kind) => [kind, new Map<string, Entity<TargetKind>>()]));
  private readonly entries = new Map<string, AccessEntry>();
  private readonly inheritances = new Map<string, InputPlace>();
  private links = 0;

  warn(text: string, place = this.place): void {
    this.warnings.push(located(text, place));
  }

  fault(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  has(kind: TargetKind, id: string): boolean {
    return this.entities.get(kind)!.has(id);
  }

  entity<K extends TargetKind>(kind: K, id: string): Entity<K> {
    const entities = this.entities.get(kind)!;
    return obtain(entities, id, () => {
      const limit = kind === 'group' ? LIMITS.users : LIMITS[COLLECTIONS[kind as 'user']];
      if (id === '') throw this.fault(`one of the ${kind}s has an empty name`);
      if (entities.size >= limit)
        throw this.fault(`there are more ${kind}s than the limit of ${formatNumber(limit)}`);
      return BLANK[kind](id);
    }) as Entity<K>;
  }

  attribute(user: string, key: string, value: string | undefined): void {
    if (!value) return;
    // Assigning would lose a key named `__proto__`.
    const property = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(this.entity('user', user).attributes, key, property);
  }

  /** A link from a user or group straight to an operation is an entry of the access list. */
  link(fromKind: TargetKind, from: string, toKind: TargetKind, to: string): void {
    if (toKind === 'operation' && (fromKind === 'user' || fromKind === 'group'))
      return this.entry(fromKind, from, to, 'permit');
    this.count();
    this.entity(toKind, to);
    if (fromKind === 'group') throw new Error('a group links only to operations');
    if (toKind === 'group') this.entity('user', from).groups.push(to);
    else targetsOf(this.entity(fromKind, from), relationBetween(fromKind, toKind)!).push(to);
    if (fromKind === toKind) this.inheritances.set(key(fromKind, from, to), this.place);
  }

  entry(kind: 'user' | 'group', id: string, operation: string, effect: AccessEntry['effect']): void {
    this.count();
    this.entity(kind, id);
    this.entity('operation', operation);
    const name = `${effect === 'deny' ? 'deny/' : ''}${id}/${operation}`;
    const entry = { id: name, subject: { kind, id }, operation, effect, standIn: false };
    this.entries.set(key(kind, id, operation, effect), entry);
  }

  /** @throws InputError */
  finish(): Imported {
    const ids = new IdSource();
    const accessList = [...this.entries]
      .sort(([keyA, a], [keyB, b]) => compareIds(a.id, b.id) || (keyA < keyB ? -1 : 1))
      .map(([, entry]) => ({ ...entry, id: ids.like(entry.id) }));
    const model: Model = { ...emptyModel(), accessList };
    for (const [kind, entities] of this.entities) {
      const sorted = [...entities.values()].sort((a, b) => compareIds(a.id, b.id));
      for (const entity of sorted as unknown as Record<string, unknown>[]) {
        for (const field in entity) {
          const value = entity[field];
          if (Array.isArray(value) && value.length > 1)
            entity[field] = [...new Set<string>(value)].sort(compareIds);
        }
      }
      Object.assign(model, { [COLLECTIONS[kind]]: sorted });
    }
    const [cycle] = findCycles(model);
    if (cycle) {
      const place = this.inheritances.get(key(cycle.kind, cycle.members.at(-1)!, cycle.members[0]!));
      throw new InputError(describeCycle(model, cycle), place);
    }
    return { model, warnings: this.warnings, topics: [...this.topics] };
  }

  private count(): void {
    if (++this.links > MOST_LINKS)
      throw this.fault(`there are more links than the limit of ${formatNumber(MOST_LINKS)}`);
  }
}

function key(...parts: string[]): string {
  return JSON.stringify(parts);
}
