import Papa from 'papaparse';
import { InputError } from '../../model/input-error';
import type { SourceText } from '../source';

export interface TableRow {
  line: number;
  cells: string[];
}

export interface Table<Header> {
  header: Header;
  headerRow: TableRow;
  rows: TableRow[];
  /** Lines above the header, such as a title. */
  preamble: TableRow[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_PREAMBLE_ROWS = 20;

function clean(cell: string): string {
  const text = cell.replaceAll('\u200b', '').trim().normalize('NFC');
  // Spreadsheets write ="007" to keep a cell as text.
  return /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}

function parseRows({ name, text }: SourceText, delimiter: string, preview = 0): TableRow[] {
  const rows: TableRow[] = [];
  let line = 1;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    preview,
    step({ data, errors }) {
      if (errors.length > 0 && preview === 0) {
        const fault =
          errors[0]!.code === 'MissingQuotes'
            ? 'a quote is opened and never closed'
            : 'text follows a closing quote';
        throw new InputError(fault, { file: name, line });
      }
      const cells = data.map(clean);
      if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
      line++;
      for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    },
  });
  return rows;
}

/** Papa Parse sees a quote only at the very start of a cell, but people type `a, "b, c"`. */
function closeUpQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(^|[${delimiter}]) {0,99}("[^"]*(?:""[^"]*)*")`, 'gm'), '$1$2');
}

/**
 * Reads delimited text. The header is the first row that `recognise` accepts under some delimiter, which is
 * surer than guessing from counts of commas. Returns nothing if no row near the top is accepted.
 */
export function readTable<Header>(
  source: SourceText,
  recognise: (cells: string[]) => Header | undefined,
): Table<Header> | undefined {
  for (const delimiter of DELIMITERS) {
    const head = { ...source, text: closeUpQuotes(source.text.slice(0, 100_000), delimiter) };
    const found = parseRows(head, delimiter, 200)
      .slice(0, MOST_PREAMBLE_ROWS)
      .find(({ cells }) => recognise(cells) !== undefined);
    if (!found) continue;
    const rows = parseRows({ ...source, text: closeUpQuotes(source.text, delimiter) }, delimiter);
    const index = rows.findIndex(({ line }) => line === found.line);
    const preamble = rows.slice(0, index).filter(({ cells }) => !/^sep=/i.test(cells[0]!));
    return { header: recognise(found.cells)!, headerRow: found, rows: rows.slice(index + 1), preamble };
  }
  return undefined;
}

/** One line of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvLine(cells: readonly string[]): string {
  return Papa.unparse([cells], { escapeFormulae: /^[=+\-@\t\r]/, newline: '\n' });
}
