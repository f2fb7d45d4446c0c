import { byId } from '../../model/lookup';
import type { Attributes, AttributeValue, Field } from '../../model/model';
import { kindNamedBy } from '../../model/values';
import type { Follow } from './renames';

/** Case data as the user has set it. Null is a value that was cleared, which the field's sample must not refill. */
export type DataDraft = Record<string, AttributeValue | null>;

export function resolveData(fields: readonly Field[], draft: DataDraft): Attributes {
  const samples = Object.fromEntries(fields.map(({ id, sample }) => [id, sample ?? null]));
  return Object.fromEntries(
    Object.entries({ ...samples, ...draft }).flatMap(([id, value]) => (value === null ? [] : [[id, value]])),
  );
}

/** The draft that gives exactly this data. */
export function draftOf(fields: readonly Field[], data: Attributes): DataDraft {
  return { ...Object.fromEntries(fields.map(({ id }) => [id, null])), ...data };
}

/** The draft after a change of id, of a field or of what a field's value names. */
export function followData(
  draft: DataDraft,
  fields: readonly Field[],
  follow: Follow,
  workflow?: string,
): DataDraft {
  return Object.fromEntries(
    Object.entries(draft).map(([name, value]) => {
      const id = follow('field', name, workflow);
      const field = byId(fields, id);
      const kind = field && kindNamedBy(field);
      return [id, kind && typeof value === 'string' ? follow(kind, value) : value];
    }),
  );
}
