import { headerWord, type TableRow } from '../csv/table';
import { columnNamed, fitnessAsUserId, namesSecret } from './headers';
import { isKind, type Column, type TableMapping } from './mapping';
import { isTick, readMark } from './marks';

const REPEATABLE: readonly Column[] = [
  'position',
  'group',
  'role',
  'operation',
  'status',
  'disabled',
  'effect',
];
const YES_OR_NO: readonly Column[] = ['status', 'disabled', 'effect'];

export function valuesIn(rows: readonly TableRow[], index: number): string[] {
  return rows.map(({ cells }) => cells[index] ?? '').filter(Boolean);
}

/** "Reset password" above ticks is an operation, and no secret. */
export function holdsSecrets(header: string, values: readonly string[]): boolean {
  return namesSecret(header) && values.some((value) => readMark(value) === undefined);
}

/** How the table reads if this row is its header. Nothing if it does not look like one. */
export function guessUnder(header: TableRow, rows: readonly TableRow[]): TableMapping | undefined {
  const { cells, line } = header;
  const base = { headerLine: line, separator: 'auto' } as const;
  const matrix = guessMatrix(cells, rows);
  if (matrix) return { ...base, ...matrix };
  const columns = guessColumns(cells);
  const known = columns.filter((column) => column !== 'ignore').length;
  const isList = cells.filter(Boolean).length === 1 && line === 1 && isKind(columnNamed(cells[0]!));
  const alone = isList && rows.every((row) => row.cells.length === 1 && !/[,;\t|]/.test(row.cells[0]!));
  return columns.some(isKind) && (known >= 2 || alone) ? { ...base, columns, ticks: 'role' } : undefined;
}

export function guessColumns(headers: readonly string[]): Column[] {
  const named = headers.map((header) => columnNamed(header) ?? 'ignore');
  const managersById = headers.some(
    (header, index) => named[index] === 'manager' && /(id|number|no)s?$/.test(headerWord(header)),
  );
  const fitness = headers.map((header) => fitnessAsUserId(header, managersById));
  const best = fitness.reduce((a, b) => Math.max(a, b), 0);
  // Beside a pair such as role and operation, "name" and "id" are not a person's.
  const aboutOthers =
    named.includes('operation') ||
    named.includes('inherits') ||
    (named.includes('position') && named.includes('role') && best === 2);
  const userAt = best > (aboutOthers ? 2 : 0) ? fitness.indexOf(best) : -1;
  const seen = new Set<Column>();
  return named.map((guess, index): Column => {
    if (index === userAt) return 'user';
    let column =
      guess === 'user' ? (fitness[index] === 4 || fitness[index] === 5 ? 'name' : 'ignore') : guess;
    if (column === 'resource' && !named.includes('operation')) column = 'ignore';
    if (userAt < 0 && column === 'status') column = 'effect';
    if (userAt < 0 && ['manager', 'first-name', 'last-name'].includes(column)) column = 'ignore';
    // "Role id" and "Role name" are one role, but "Role" and "Role" are two.
    const again =
      REPEATABLE.includes(column) &&
      (!isKind(column) || headerWord(headers[named.indexOf(guess)]!) === headerWord(headers[index]!));
    if (seen.has(column) && !again) return 'ignore';
    seen.add(column);
    return column;
  });
}

function guessMatrix(
  headers: string[],
  rows: readonly TableRow[],
): Pick<TableMapping, 'columns' | 'ticks'> | undefined {
  const values = headers.map((_, index) => valuesIn(rows, index));
  // The names of the rows are in the first column that is not all marks, or else are numbers.
  const named = values.findIndex(
    (each, index) =>
      each.some((value) => readMark(value) === undefined) &&
      (isKind(columnNamed(headers[index]!)) || each.every((value) => !isTick(value))),
  );
  const first = named >= 0 ? named : values.findIndex((each) => each.length > 0);
  if (first < 0 || values[first]!.every(isTick)) return undefined;
  // A band of headings may stand above the real header.
  if (headers[first] === '' && isKind(columnNamed(values[first]![0]!))) return undefined;
  const corner = headers[first]!.split(/[\\/×]/).map(columnNamed);
  const marked = values.map(
    (each, index) =>
      index !== first &&
      headers[index] !== '' &&
      !YES_OR_NO.includes(columnNamed(headers[index]!)!) &&
      each.filter((value) => readMark(value) !== undefined).length * 2 >= each.length,
  );
  const unknown = [...headers.keys()].filter(
    (index) => index !== first && headers[index] !== '' && !columnNamed(headers[index]!),
  );
  const ticked = unknown.filter((index) => marked[index] && values[index]!.some(readMark));
  if (ticked.length === 0 || unknown.filter((index) => marked[index]).length * 2 <= unknown.length)
    return undefined;

  const isTicks = (index: number): boolean =>
    marked[index]! && (values[index]!.length > 0 || !columnNamed(headers[index]!));
  const columns = guessColumns(headers.map((header, index) => (isTicks(index) ? '' : header))).map(
    (column, index) => (isTicks(index) ? 'tick' : column),
  );
  if (corner.length === 2 && isKind(corner[0])) columns[first] = corner[0];
  else if (headers[first] === '' && !columns.some(isKind)) columns[first] = 'user';
  const kinds = columns.filter(isKind);
  if (
    kinds.length === 0 ||
    (kinds.length > 1 && kinds.some((kind) => kind === 'role' || kind === 'operation'))
  )
    return undefined;
  // In a list of staff, a column of yes and no is more likely a fact such as "on leave" than a role.
  const isStaffList = kinds.length > 1 || columns.some((column) => YES_OR_NO.includes(column));
  const crossed = ticked.some((index) => values[index]!.some(isTick));
  if (!crossed && (isStaffList || columns.filter((column) => column === 'tick').length < 2)) return undefined;
  const usual = kinds.length === 1 && (kinds[0] === 'role' || kinds[0] === 'group') ? 'operation' : 'role';
  return { columns, ticks: corner.length === 2 && isKind(corner[1]) ? corner[1] : usual };
}
