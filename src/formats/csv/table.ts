import Papa from 'papaparse';
import { InputError } from '../../model/input-error';
import { counted } from '../../model/words';
import type { SourceText } from '../source';

export interface TableRow {
  line: number;
  cells: string[];
}

/** A sheet of a workbook, without its empty rows. */
export interface Sheet {
  name: string;
  rows: TableRow[];
}

export interface Table<Header> {
  header: Header;
  headerRow: TableRow;
  /** Can be gone through once. */
  rows: Iterable<TableRow>;
  /** Lines above the header, such as a title. */
  preamble: TableRow[];
}

export const DELIMITERS = [',', ';', '\t', '|'];
const SLICE = 1 << 18;
export const MOST_PREAMBLE_ROWS = 20;

export function clean(cell: string): string {
  const text = /[^ -~]/.test(cell)
    ? cell.replaceAll('\u200b', '').replaceAll('\u00a0', ' ').trim().normalize('NFC')
    : cell.trim();
  // Spreadsheets write ="007" to keep a cell as text.
  return text[0] === '=' && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}

/** Yields the rows that are not empty, reading a slice at a time so that a long file is never held as cells. */
export function* parseRows(
  { name, text }: SourceText,
  delimiter: string,
  tolerant = false,
): Generator<TableRow> {
  let line = 1;
  for (let start = 0, size = SLICE; start < text.length;) {
    const cut = text.indexOf('\n', start + size);
    const end = cut < 0 ? text.length : cut;
    const { data, errors } = Papa.parse<string[]>(closeUpQuotes(text.slice(start, end), delimiter), {
      delimiter,
      newline: '\n',
    });
    const [error] = errors;
    if (error?.code === 'MissingQuotes' && end < text.length) {
      // The cut fell inside a quoted cell.
      size *= 2;
      continue;
    }
    for (const [index, row] of data.entries()) {
      if (index === error?.row && !tolerant) {
        const fault =
          error.code === 'MissingQuotes'
            ? 'a quote is opened and never closed'
            : 'text follows a closing quote';
        throw new InputError(fault, { file: name, line });
      }
      const cells = row.map(clean);
      if (cells.some((cell) => cell !== '') && !isRuler(cells)) yield { line, cells };
      line++;
      for (const cell of row) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    }
    [start, size] = [end + 1, SLICE];
  }
}

/** The line of dashes under the header of a Markdown table or a query's output. */
function isRuler(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === '' || /^:?-[-+]+-:?$/.test(cell));
}

/** Papa Parse sees a quote only at the very start of a cell, but people type `a, "b, c"`. */
function closeUpQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(^|[${delimiter}]) {0,99}("[^"]*(?:""[^"]*)*")`, 'gm'), '$1$2');
}

/**
 * Reads a sheet or delimited text. The header is the first row that `recognise` accepts under some delimiter, which is
 * surer than guessing from counts of commas. Returns nothing if no row near the top is accepted.
 */
export function readTable<Header>(
  source: SourceText | Sheet,
  recognise: (cells: string[]) => Header | undefined,
): Table<Header> | undefined {
  const readings: [start: Iterable<TableRow>, all: Iterable<TableRow>][] =
    'rows' in source
      ? [[source.rows, source.rows]]
      : DELIMITERS.map((delimiter) => [
          parseRows({ ...source, text: source.text.slice(0, 100_000) }, delimiter, true),
          parseRows(source, delimiter),
        ]);
  for (const [start, all] of readings) {
    const top: TableRow[] = [];
    for (const row of start) {
      const header = recognise(row.cells);
      if (header !== undefined) {
        const preamble = top.filter(({ cells }) => !/^sep=/i.test(cells[0]!));
        return { header, headerRow: row, rows: rowsAfter(row.line, all), preamble };
      }
      if (top.push(row) >= MOST_PREAMBLE_ROWS) break;
    }
  }
  return undefined;
}

export function* rowsAfter(line: number, rows: Iterable<TableRow>): Generator<TableRow> {
  for (const row of rows) if (row.line > line) yield row;
}

/** A row must fill the columns that are read, and may not spill past the header. @throws InputError */
export function checkWidth(file: string, { line, cells }: TableRow, header: TableRow, needed: number): void {
  const stray =
    cells.length > header.cells.length && cells.slice(header.cells.length).find((cell) => cell !== '');
  if (stray) {
    throw new InputError(
      `“${stray}” stands under no header. Put quotes round a name that holds the separator`,
      { file, line },
    );
  }
  if (cells.length < needed) {
    throw new InputError(
      `the row has ${counted(cells.length, 'cell')}, and the header has ${header.cells.length}`,
      { file, line },
    );
  }
}

/** A header cell without its case, spacing and punctuation. */
export function headerWord(cell: string): string {
  return cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** One line of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvLine(cells: readonly string[]): string {
  return Papa.unparse([cells], { escapeFormulae: /^[=+\-@\t\r]/, newline: '\n' });
}

/** A whole table, for a spreadsheet. The byte-order mark is what makes Excel read it as UTF-8. */
export function csvFile<Row>(columns: readonly (keyof Row & string)[], rows: readonly Row[]): string {
  const lines = rows.map((row) => csvLine(columns.map((column) => String(row[column] ?? ''))));
  return `\ufeff${[csvLine(columns), ...lines].join('\n')}\n`;
}
