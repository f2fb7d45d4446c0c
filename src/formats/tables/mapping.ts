import type { TargetKind } from '../../model/references';

export const COLUMNS = [
  'user',
  'name',
  'first-name',
  'last-name',
  'status',
  'disabled',
  'department',
  'manager',
  'attribute',
  'position',
  'group',
  'role',
  'operation',
  'resource',
  'inherits',
  'effect',
  'tick',
  'ignore',
] as const;

/** What a column of a table holds. */
export type Column = (typeof COLUMNS)[number];

/** In the direction that authority flows. */
export const KINDS: readonly TargetKind[] = ['user', 'group', 'position', 'role', 'operation'];

export const SEPARATORS = ['auto', 'none', ';', ',', ',;', '|', ' '] as const;

export interface TableMapping {
  /** 0 if the table has no header. */
  headerLine: number;
  /** A table whose columns are all ignored is left out. */
  columns: Column[];
  /** What the headers of the tick columns name. */
  ticks: TargetKind;
  /** What stands between several names in one cell. */
  separator: (typeof SEPARATORS)[number];
}

export interface TablePreview {
  name: string;
  mapping: TableMapping;
  /** The lines that could be the header. */
  lines: number[];
  /** The samples are the first rows. A column of secrets has none, and is dropped whatever the mapping says. */
  columns: { header: string; samples: string[]; secret: boolean }[];
}

export function isKind(column: string | undefined): column is TargetKind {
  return KINDS.includes(column as TargetKind);
}
