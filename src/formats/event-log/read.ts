import type { EventLog } from '../../analysis/audit/event-log';
import type { Search } from '../../analysis/search';
import { InputError, located } from '../../model/input-error';
import type { Sheet } from '../csv/table';
import { lookalikes } from '../lookalikes';
import type { SourceFile, SourceText } from '../source';
import { decode, isArchive } from '../text/decode';
import { guessMapping, type LogOptions, type Mapping } from './columns';
import { hasLogHeader, openLogTable, readCsvLog } from './csv';
import { readXes } from './xes';

export type LogFile = SourceText | Sheet;

/** A log's text, or the first sheet of a workbook that has a log's header. @throws InputError */
export async function openLogFile(file: SourceFile, warnings: string[]): Promise<LogFile> {
  if (!isArchive(file)) return decode(file, warnings);
  const opened = await (await import('../xlsx/read')).readWorkbook(file);
  const sheets = opened.sheets.filter(({ rows }) => rows.length > 0);
  const sheet = sheets.find(hasLogHeader) ?? sheets.toSorted((a, b) => b.rows.length - a.rows.length)[0];
  if (!sheet) throw new InputError('the workbook is empty', { file: file.name });
  warnings.push(...opened.warnings);
  for (const { name } of sheets.filter((other) => other !== sheet))
    warnings.push(located('left out, since a log is read from one sheet.', { file: name }));
  return sheet;
}

export function lookalikesIn(log: EventLog): string[] {
  return (['users', 'activities', 'cases'] as const).flatMap((names) => lookalikes(names, log[names].list));
}

function isXml(source: LogFile): source is SourceText {
  return 'text' in source && source.text.slice(0, 1000).trimStart().startsWith('<');
}

/** Reads a table or XES, and yields the number of events so far. @throws InputError */
export function readEventLog(source: LogFile, options: LogOptions = {}): Search<EventLog> {
  return isXml(source) ? readXes(source, options) : readCsvLog(source, options);
}

/** A table's columns, each with its first value, and which is guessed to hold what. Null for XES. */
export function logColumns(
  source: LogFile,
): { columns: { name: string; sample: string }[]; guess: Mapping } | null {
  if (isXml(source)) return null;
  const { header, rows } = openLogTable(source);
  const [first] = rows;
  const columns = header.flatMap((name, index) =>
    name === '' || header.indexOf(name) < index ? [] : [{ name, sample: first?.cells[index] ?? '' }],
  );
  return { columns, guess: guessMapping(header) };
}
