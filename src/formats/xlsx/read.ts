import { unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError, located } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { counted, formatNumber } from '../../model/words';
import { clean, type Sheet } from '../csv/table';
import type { SourceFile } from '../source';
import { checkFileSize } from '../text/decode';

const MOST_CELLS = 30_000_000;
const MOST_ROWS = 1_048_576;

export interface Workbook {
  name: string;
  sheets: Sheet[];
  warnings: string[];
}

/** Reads every sheet as text. A formula gives the value that was saved with it. @throws InputError */
export async function readWorkbook({ name: file, bytes }: SourceFile): Promise<Workbook> {
  checkFileSize(file, bytes.length);
  try {
    const parts = unpack(file, bytes);
    const warnings = inspect(file, parts);
    // The reader gets only the parts that were checked, stored plain, so it inflates nothing itself.
    const checked = zipSync(parts, { level: 0 }).buffer;
    const sheets = await readXlsxFile(checked, { parseNumber: asTyped });
    return {
      name: file,
      warnings,
      sheets: sheets.map(({ sheet, data }) => ({
        name: `${file}, sheet “${sheet}”`,
        rows: data
          .map((row, index) => ({ line: index + 1, cells: row.map(textOf) }))
          .filter(({ cells }) => cells.some(Boolean)),
      })),
    };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('the workbook is damaged. Save it again as XLSX or CSV', { file });
  }
}

/** Some programs save the id 1001 as 1001.0 or 1.001E3. A longer number keeps all its digits. */
function asTyped(saved: string): string {
  return Number.isSafeInteger(Number(saved)) ? String(Number(saved)) : saved;
}

function textOf(value: unknown): string {
  if (value instanceof Date) {
    // A time is saved as a fraction of a day, and the reader rounds it down: 11:20 can come as 11:19:59.999.
    const time = value.getTime() + Number(value.getUTCMilliseconds() === 999);
    return new Date(time).toISOString().replace('T00:00:00.000Z', '');
  }
  return value === null ? '' : clean(String(value));
}

/** A part is inflated into a buffer of its declared size, so a false size cannot get round the limit. */
function unpack(file: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/^xl\/.*\.(xml|rels)$/.test(name)) return false;
      total += Math.max(size, originalSize);
      if (total <= LIMITS.fileBytes) return true;
      throw new InputError(
        `unpacked, the workbook is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`,
        { file },
      );
    },
  });
  if (parts['xl/workbook.xml']) return parts;
  throw new InputError('this archive is not an XLSX workbook. Save it as XLSX or CSV, or unpack it', {
    file,
  });
}

/** The reader fills the rectangle up to a sheet's last value, so one far cell could take all memory. */
function inspect(file: string, parts: Record<string, Uint8Array>): string[] {
  let [cells, errors, merged] = [0, 0, 0];
  for (const bytes of Object.values(parts)) {
    const xml = new TextDecoder().decode(bytes);
    if (!xml.includes('sheetData')) continue;
    let [lastRow, columns] = [0, 0];
    const tags = /<(?:[\w.-]{1,40}:)?(c|row|mergeCell)(\s[^<]*)/g;
    for (let found = tags.exec(xml); found; found = tags.exec(xml)) {
      const [tag, attributes] = [found[1], found[2]!];
      if (tag === 'mergeCell') merged++;
      const address = /\sr\s*=\s*["']([^"']*)/.exec(attributes)?.[1];
      if (address === undefined) continue;
      const match = /^([A-Z]{0,3})(\d{1,7})$/.exec(address);
      const row = Number(match?.[2]);
      if (!(row <= MOST_ROWS)) throw new InputError('the workbook has a cell outside any sheet', { file });
      lastRow = Math.max(lastRow, row);
      if (tag === 'row' || /^[^>]*\/>/.test(attributes)) continue;
      if (/\st\s*=\s*["']e["']/.test(attributes)) errors++;
      let column = 0;
      for (let index = 0; index < match![1]!.length; index++)
        column = column * 26 + address.charCodeAt(index) - 64;
      columns = Math.max(columns, column);
    }
    cells += lastRow * Math.max(columns, 1);
    if (cells > MOST_CELLS)
      throw new InputError(
        `the sheets span more than the limit of ${formatNumber(MOST_CELLS)} cells. Delete the unused rows and columns`,
        { file },
      );
  }
  return [
    errors > 0 && `read ${counted(errors, 'cell')} with an error such as #N/A as empty.`,
    merged > 0 && `read only the first cell of ${counted(merged, 'merged range')}.`,
  ].flatMap((text) => (text ? [located(text, { file })] : []));
}
