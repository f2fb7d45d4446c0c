import type { Attributes, AttributeValue, Field } from '../../model/model';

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
