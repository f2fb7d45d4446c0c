import { counted } from '../../model/words';
import type { ExecutionEntry } from '../workflow/simulation';
import { canonicalJson, seal, sha256, type KeyPair, type Seal } from './crypto';
import { statementFault, type Verification } from './record';

const HEAD_FORMAT = 'fourfold-execution-list';

/** Each entry's hash covers the one before it. The signed head fixes the last hash, and so the whole list. */
export interface SealedList {
  head: Seal & { format: typeof HEAD_FORMAT; version: 1; count: number; hash: string };
  entries: (ExecutionEntry & { hash: string })[];
}

function link(previous: string, entry: object): Promise<string> {
  return sha256(previous + canonicalJson(entry));
}

export async function sealList(list: readonly ExecutionEntry[], keys: KeyPair): Promise<SealedList> {
  const entries: SealedList['entries'] = [];
  let hash = '';
  for (const entry of list) entries.push({ ...entry, hash: (hash = await link(hash, entry)) });
  return {
    head: await seal({ format: HEAD_FORMAT, version: 1, count: entries.length, hash } as const, keys),
    entries,
  };
}

export function isSealedList(json: unknown): boolean {
  return typeof json === 'object' && json !== null && 'entries' in json && !('format' in json);
}

export async function verifyList(json: unknown, keys: KeyPair): Promise<Verification> {
  const invalid = (reason: string): Verification => ({ valid: false, reason });
  const { head, entries, ...rest } = (json ?? {}) as Partial<SealedList>;
  if (!Array.isArray(entries)) return invalid('This is not an execution list: it has no entries.');
  const fault = await statementFault(head, HEAD_FORMAT, keys);
  if (fault || !head) return invalid(`The head of the list is not valid: ${fault}.`);
  const [extra] = Object.keys(rest);
  if (extra !== undefined) return invalid(`The field “${extra}” was added after the list was signed.`);

  let previous = '';
  for (const [index, item] of entries.entries()) {
    const { hash, ...entry } = item ?? { hash: '' };
    if (hash !== (await link(previous, entry))) {
      return invalid(
        `The chain breaks at entry ${index + 1}: that entry was changed or moved, or one before it was removed.`,
      );
    }
    previous = hash;
  }
  if (entries.length !== head.count) {
    const cause = entries.length < head.count ? 'Entries were cut off or removed' : 'Entries were added';
    return invalid(`${cause}: the list has ${entries.length}, and its signed head says ${head.count}.`);
  }
  if (previous !== head.hash)
    return invalid('The list was rewritten: its last hash is not the one that was signed.');
  return {
    valid: true,
    reason: `The list is as it was signed, with ${counted(entries.length, 'entry', 'entries')}.`,
  };
}
