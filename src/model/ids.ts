import { byId } from './lookup';
import type { Model, Named } from './model';

/** A readable id for a name: "Head of Purchasing" gives "head-of-purchasing". */
export function slug(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .slice(0, 48)
    .replace(/^-|-$/g, '');
}

/** Hands out ids that none of the lists uses, and never the same one twice. */
export class IdSource {
  private readonly taken: Set<string>;
  private readonly counters = new Map<string, number>();

  constructor(...lists: (readonly Named[])[]) {
    this.taken = new Set(lists.flatMap((list) => list.map((item) => item.id)));
  }

  /** "role-1", "role-2" and so on. */
  numbered(stem: string, first = 1): string {
    let number = this.counters.get(stem) ?? first;
    while (this.taken.has(`${stem}-${number}`)) number++;
    this.counters.set(stem, number);
    return this.like(`${stem}-${number}`);
  }

  /** The wanted id if it is free, else a numbered one like it. */
  like(wanted: string): string {
    if (this.taken.has(wanted)) return this.numbered(wanted.replace(/-\d+$/, ''), 2);
    this.taken.add(wanted);
    return wanted;
  }
}

/** Whether something still has the id it was drawn with and no name, so that its first name may set its id. */
export function isUnnamed(item: Named, kind: string): boolean {
  return item.name === undefined && new RegExp(`^${kind}-\\d+$`).test(item.id);
}

const collator = new Intl.Collator('en', { numeric: true });

/** The order people expect: "u2" before "u10". */
export function compareIds(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** An id that is no user's, for an actor who has no account. */
export function outsiderIn({ users }: Model): string {
  let id = 'outsider';
  for (let number = 2; byId(users, id); number++) id = `outsider-${number}`;
  return id;
}

/** The actor with no account has such an id, and was never in the model. */
export function isOutsider(model: Model, id: string): boolean {
  return /^outsider(-\d+)?$/.test(id) && !byId(model.users, id);
}
