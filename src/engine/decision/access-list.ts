import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import type { AccessEntry } from '../../model/model';
import type { Policy } from './policy';

/** The entry that decides for this user and operation: a deny if any matches, else the first permit. */
export function decidingEntry(
  policy: Policy,
  user: string,
  operation: string,
  depth: Depth,
): AccessEntry | undefined {
  let permit: AccessEntry | undefined;
  for (const entry of policy.entriesFor(operation)) {
    if (entry.standIn && depth > 2) continue;
    const { kind, id } = entry.subject;
    if (kind === 'user' ? id !== user : !find(policy.model, 'user', user)?.groups.includes(id)) continue;
    if (entry.effect === 'deny') return entry;
    permit ??= entry;
  }
  return permit;
}
