import { obtain } from '../../model/memo';
import type { TargetKind } from '../../model/references';
import type { Sheet } from '../csv/table';
import type { SourceText } from '../source';
import { valuesIn } from './guess';
import { isKind, type TableMapping } from './mapping';
import { openTable, type OpenTable } from './open';

/** What stands across a matrix, given what stands down its side. */
const ACROSS: Record<TargetKind, TargetKind> = {
  user: 'role',
  group: 'operation',
  position: 'role',
  role: 'operation',
  operation: 'role',
};

/**
 * Opens tables that belong together. A matrix with an empty corner does not say what its rows and columns are, so
 * its names are looked for in the tables that do.
 */
export function openTables(
  sources: readonly (SourceText | Sheet)[],
  mappingFor?: (table: number, name: string) => Partial<TableMapping> | undefined,
): OpenTable[] {
  const given = sources.map(({ name }, index) => mappingFor?.(index, name) ?? {});
  const tables = sources.map((source, index) => openTable(source, given[index]));
  const sides = tables.map(({ mapping, columns }, index) =>
    !given[index]!.columns && mapping.columns.includes('tick')
      ? columns.findIndex(({ header }, column) => header === '' && mapping.columns[column] === 'user')
      : -1,
  );
  if (sides.every((side) => side < 0)) return tables;

  const known = namesIn(tables.filter((_, index) => sides[index]! < 0));
  const kindOf = (names: string[]): TargetKind | undefined =>
    [...known]
      .map(([kind, ids]) => ({ kind, hits: names.filter((name) => ids.has(name.toLowerCase())).length }))
      .filter(({ hits }) => hits > 0 && hits * 3 >= names.length)
      .sort((a, b) => b.hits - a.hits)[0]?.kind;
  return tables.map((table, index) => {
    const [side, { mapping }] = [sides[index]!, table];
    if (side < 0) return table;
    const across = given[index]!.ticks ?? kindOf(tickHeaders(table));
    const down =
      kindOf(valuesIn(table.top, side)) ??
      (across === 'user' || (across === 'operation' && !given[index]!.ticks) ? 'role' : 'user');
    if (down === across) return table;
    const columns = mapping.columns.with(side, down);
    return { ...table, mapping: { ...mapping, columns, ticks: across ?? ACROSS[down] } };
  });
}

function tickHeaders({ mapping, columns }: OpenTable): string[] {
  return columns.filter((_, index) => mapping.columns[index] === 'tick').map(({ header }) => header);
}

function namesIn(tables: OpenTable[]): Map<TargetKind, Set<string>> {
  const known = new Map<TargetKind, Set<string>>();
  const note = (kind: TargetKind, cell: string): void => {
    for (const name of [cell, ...cell.split(/[;,|\n]/)])
      if (name.trim()) obtain(known, kind, () => new Set()).add(name.trim().toLowerCase());
  };
  for (const table of tables.filter(({ understood }) => understood)) {
    for (const header of tickHeaders(table)) note(table.mapping.ticks, header);
    for (const { cells } of table.top)
      table.mapping.columns.forEach((column, index) => isKind(column) && note(column, cells[index] ?? ''));
  }
  return known;
}
