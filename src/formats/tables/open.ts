import {
  DELIMITERS,
  MOST_PREAMBLE_ROWS,
  parseRows,
  rowsAfter,
  type Sheet,
  type TableRow,
} from '../csv/table';
import type { SourceText } from '../source';
import { guessColumns, guessUnder, holdsSecrets, valuesIn } from './guess';
import type { TableMapping, TablePreview } from './mapping';

const SAMPLE_ROWS = 500;

export interface OpenTable extends TablePreview {
  /** Whether the mapping was recognised or given. If not, nothing is known about the table. */
  understood: boolean;
  preamble: TableRow[];
  /** The first rows under the header. */
  top: TableRow[];
  rows: () => Iterable<TableRow>;
  /** It has no more rows than this. */
  length: number;
}

interface Reading {
  top: TableRow[];
  all: () => Iterable<TableRow>;
}

function readingsOf(source: SourceText | Sheet): Reading[] {
  if ('rows' in source) return [{ top: source.rows.slice(0, SAMPLE_ROWS), all: () => source.rows }];
  const start = { ...source, text: source.text.slice(0, 500_000) };
  const readings = DELIMITERS.map((delimiter) => {
    const top: TableRow[] = [];
    for (const row of parseRows(start, delimiter, true)) {
      if (!/^sep=/i.test(row.cells[0]!) && top.push(row) >= SAMPLE_ROWS) break;
    }
    return { top, all: () => parseRows(source, delimiter) };
  });
  const divided = ({ top }: Reading): number => top.filter(({ cells }) => cells.length > 1).length;
  return readings.sort((a, b) => divided(b) - divided(a));
}

function linesIn(text: string): number {
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

function guess(readings: Reading[]): [Reading, TableMapping] | undefined {
  for (const reading of readings) {
    for (const [index, row] of reading.top.slice(0, MOST_PREAMBLE_ROWS).entries()) {
      const mapping = guessUnder(row, reading.top.slice(index + 1));
      if (mapping) return [reading, mapping];
    }
  }
  return undefined;
}

/** Finds the separator and the header, and guesses whatever `given` does not say. */
export function openTable(source: SourceText | Sheet, given: Partial<TableMapping> = {}): OpenTable {
  const readings = readingsOf(source);
  const [{ top, all }, guessed] = guess(readings) ?? [readings[0]!];
  const headerLine =
    given.headerLine ??
    guessed?.headerLine ??
    (top.find(({ cells }) => cells.filter(Boolean).length > 1) ?? top[0])?.line ??
    0;
  const header = top.find(({ line }) => line === headerLine);
  const below = top.filter(({ line }) => line > headerLine);
  const width = header?.cells.length ?? below.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const under = header && guessUnder(header, below);
  const chosen = given.columns ?? under?.columns ?? guessColumns(header?.cells ?? []);
  // A column of secrets stays one when its header is said to be a row.
  const labels = (header ?? top[0])?.cells ?? [];
  const columns = Array.from({ length: width }, (_, index) => {
    const values = valuesIn(below, index);
    const secret = holdsSecrets(labels[index] ?? '', values);
    const samples = secret ? [] : below.slice(0, 3).map(({ cells }) => (cells[index] ?? '').slice(0, 60));
    return { header: header?.cells[index] ?? '', samples, secret };
  });
  return {
    name: source.name,
    understood: !!(given.columns ?? under),
    mapping: {
      headerLine,
      columns: columns.map(({ secret }, index) => (secret ? 'ignore' : (chosen[index] ?? 'ignore'))),
      ticks: given.ticks ?? under?.ticks ?? 'role',
      separator: given.separator ?? 'auto',
    },
    lines: top.slice(0, MOST_PREAMBLE_ROWS).map(({ line }) => line),
    columns,
    preamble: top.filter(({ line }) => line < headerLine),
    top: below,
    rows: () => rowsAfter(headerLine, all()),
    length: 'rows' in source ? source.rows.length : linesIn(source.text),
  };
}
