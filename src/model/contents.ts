import { listOf } from './lookup';
import { COLLECTIONS, type Kind, type Model } from './model';
import { counted, listed } from './words';

export function countedKind(count: number, kind: Kind): string {
  if (kind === 'rule') return counted(count, 'administrative rule');
  return kind === 'entry' ? counted(count, 'access-list entry', 'access-list entries') : counted(count, kind);
}

/** "4 users, 3 roles and 1 workflow". */
export function describeContents(model: Model): string {
  const kinds = (Object.keys(COLLECTIONS) as Kind[]).filter((kind) => listOf(model, kind).length > 0);
  return listed(kinds.map((kind) => countedKind(listOf(model, kind).length, kind))) || 'nothing';
}
