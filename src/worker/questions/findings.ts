import { impactOf, type Impact } from '../../analysis/diff/impact';
import { FINDING_KINDS, type Finding, type FindingKind } from '../../analysis/findings/finding';
import { findingsOf } from '../../analysis/findings/findings';
import { findingsTable } from '../../analysis/matrices/tables';
import { pairsKept, revocations, type Revocation } from '../../analysis/revocation/revocation';
import type { Search } from '../../analysis/search';
import { writeTable, type TableFormat } from '../../formats/export/table';
import { applyChanges, diff, type Change } from '../../model/changes';
import type { Link, NodeRef } from '../../model/links';
import { groupBy } from '../../model/memo';
import type { Model, Ref } from '../../model/model';
import { brokenReferences, describeOwner } from '../../model/problems';

interface FindingFilter {
  kind?: string;
  text: string;
}

interface FindingRow {
  /** It stays the same when an edit adds or removes other findings. */
  key: string;
  text: string;
  severity: string;
}

export interface FindingList {
  kinds: { kind: FindingKind; title: string; count: number }[];
  /** The first of those that pass the filter, and how many do. */
  rows: FindingRow[];
  matching: number;
}

const MOST_ROWS = 2000;

function keyOf({ target, text }: Finding): string {
  return `${target.id} ${text}`;
}

function* filtered(model: Model, { kind, text }: FindingFilter): Search<Finding[]> {
  const wanted = text.trim().toLowerCase();
  return (yield* findingsOf(model)).filter(
    (each) => (!kind || each.kind === kind) && each.text.toLowerCase().includes(wanted),
  );
}

export function* findings(model: Model, filter: FindingFilter): Search<FindingList> {
  const [all, matching] = [yield* findingsOf(model), yield* filtered(model, filter)];
  return {
    kinds: [...groupBy(all, ({ kind }) => kind)].map(([kind, { length: count }]) => ({
      kind,
      count,
      title: FINDING_KINDS[kind].title,
    })),
    rows: matching
      .slice(0, MOST_ROWS)
      .map((each) => ({ key: keyOf(each), text: each.text, severity: FINDING_KINDS[each.kind].severity })),
    matching: matching.length,
  };
}

interface FindingDetails {
  title: string;
  text: string;
  target: Ref;
  paths: NodeRef[][];
  fix: { title: string; notes: string[]; changes: Change[] };
}

export function* finding(model: Model, key: string): Search<FindingDetails | null> {
  const found = (yield* findingsOf(model)).find((each) => keyOf(each) === key);
  if (!found) return null;
  const { paths, fix } = found.details();
  return {
    title: FINDING_KINDS[found.kind].title,
    text: found.text,
    target: found.target,
    paths,
    fix: { title: fix.title, notes: fix.notes ?? [], changes: diff(model, fix.edit(model)) },
  };
}

export function* findingsFile(
  model: Model,
  { filter, format }: { filter: FindingFilter; format: TableFormat },
): ReturnType<typeof writeTable> {
  return yield* writeTable(findingsTable(model, yield* filtered(model, filter)), format);
}

/** What an edit would do. `kept` counts the pairs that lose a path through one of `links`, and keep another. */
export function* impact(
  model: Model,
  { changes, links = [] }: { changes: Change[]; links?: Link[] },
): Search<Impact & { kept: number; broken: string[] }> {
  const edited = applyChanges(model, changes);
  const after = brokenReferences(edited);
  const known = new Set(after.length > 0 ? brokenReferences(model).map(({ message }) => message) : []);
  const broken = after.filter(({ message }) => !known.has(message));
  return {
    broken: [...new Set(broken.map(({ target }) => describeOwner(model, target)))],
    ...(yield* impactOf(model, edited)),
    kept: links.length > 0 ? yield* pairsKept(model, edited, links) : 0,
  };
}

export function waysToRevoke(
  model: Model,
  { user, operation, at }: { user: string; operation: string; at: number },
): Search<Revocation[]> {
  return revocations(model, user, operation, at);
}
