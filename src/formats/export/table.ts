import type { Cell, Table } from '../../analysis/matrices/tables';
import type { Search } from '../../analysis/search';
import { InputError } from '../../model/input-error';
import { formatNumber } from '../../model/words';
import { csvLine } from '../csv/table';

export type TableFormat = 'csv' | 'xlsx';

/** Excel's own limits, and a bound on memory, since a workbook is built whole. */
const SHEET = { rows: 1_048_576, columns: 16_384, cellLength: 32_767, cells: 3_000_000 };
const MOST_CSV_BYTES = 400 * 2 ** 20;
const CHUNK = 2 ** 18;

/** CSV in pieces. The byte-order mark is what makes Excel read it as UTF-8. */
export function* csvChunks({ header, rows }: Table): Generator<string> {
  // Ids repeat very often, and quoting is the slow part.
  const quoted = new Map<Cell, string>();
  const line = (cells: readonly Cell[]): string => {
    if (quoted.size > 300_000) quoted.clear();
    return `${cells.map((cell) => quoted.get(cell) ?? quoted.set(cell, cell === '' ? '' : csvLine([String(cell)])).get(cell)).join(',')}\n`;
  };
  let [text, count] = [`\ufeff${line(header)}`, 0];
  for (const row of rows) {
    if (row) text += line(row);
    if (text.length < CHUNK && ++count % 500 !== 0) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** The bytes of a file, in parts. Text that a spreadsheet would run as a formula stays text. @throws InputError */
export function* writeTable(table: Table, format: TableFormat): Search<Uint8Array[] | Promise<Uint8Array[]>> {
  if (format === 'csv') {
    const parts: Uint8Array[] = [];
    let size = 0;
    for (const chunk of csvChunks(table)) {
      parts.push(new TextEncoder().encode(chunk));
      if ((size += chunk.length) > MOST_CSV_BYTES)
        throw new InputError(
          'the file would be over 400 MB. Filter the rows, or use “fourfold export”, which has no limit',
        );
      yield parts.length;
    }
    return parts;
  }

  // The writer looks texts up in a plain object, where it would find `constructor` and its like. A control character
  // keeps them apart there, and is dropped from the XML.
  const textOf = (text: string): string =>
    text in Object.prototype ? `${text}\0` : text.slice(0, SHEET.cellLength);
  const cellOf = (cell: Cell): Cell | null =>
    cell === '' ? null : typeof cell === 'string' ? textOf(cell) : cell;
  const mostRows = Math.min(SHEET.rows, Math.floor(SHEET.cells / table.header.length));
  if (table.header.length > SHEET.columns)
    throw new InputError(
      `a sheet holds ${formatNumber(SHEET.columns)} columns at most. Export a list, or CSV`,
    );
  const sheet = [table.header.map(cellOf)];
  let count = 0;
  for (const row of table.rows) {
    if (row && sheet.push(row.map(cellOf)) > mostRows)
      throw new InputError(
        `this is too large for XLSX, with more than ${formatNumber(mostRows)} rows. Export it as CSV`,
      );
    if (++count % 200 === 0) yield sheet.length;
  }
  return import('write-excel-file/universal').then(async ({ default: write }) => {
    const blob = await write(sheet, { sheet: table.name, stickyRowsCount: 1 }).toBlob();
    return [new Uint8Array(await blob.arrayBuffer())];
  });
}
