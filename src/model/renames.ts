import { byId, listOf } from './lookup';
import { COLLECTIONS, PARTS, type Kind, type Model, type Named, type PartKind } from './model';

export interface Rename {
  kind: Kind | PartKind;
  /** For a part of a workflow. */
  workflow?: string;
  from: string;
  to: string;
}

/** The ids that one edit changed, read off its result, so that undoing a change of id is seen as one too. */
export function renamesBetween(before: Model, after: Model): Rename[] {
  const within = (old: readonly Named[], now: readonly Named[]): { from: string; to: string }[] =>
    old === now || old.length !== now.length
      ? []
      : old.flatMap(({ id }, index) =>
          id === now[index]!.id || byId(now, id) ? [] : [{ from: id, to: now[index]!.id }],
        );

  const entities = (Object.keys(COLLECTIONS) as Kind[]).flatMap((kind) =>
    within(listOf(before, kind), listOf(after, kind)).map((ids) => ({ kind, ...ids })),
  );
  const parts = after.workflows.flatMap((workflow) => {
    const old = byId(before.workflows, workflow.id) ?? workflow;
    return (Object.keys(PARTS) as PartKind[]).flatMap((kind) =>
      within(old[PARTS[kind]], workflow[PARTS[kind]]).map((ids) => ({ kind, workflow: workflow.id, ...ids })),
    );
  });
  return [...entities, ...parts];
}
