import type { EventLog } from '../../analysis/audit/event-log';
import type { Search } from '../../analysis/search';
import type { SourceText } from '../source';
import { guessMapping, type LogOptions, type Mapping } from './columns';
import { openLogTable, readCsvLog } from './csv';
import { readXes } from './xes';

function isXml({ text }: SourceText): boolean {
  return text.slice(0, 1000).trimStart().startsWith('<');
}

/** Reads CSV or XES, and yields the number of events so far. @throws InputError */
export function readEventLog(source: SourceText, options: LogOptions = {}): Search<EventLog> {
  return isXml(source) ? readXes(source, options) : readCsvLog(source, options);
}

/** A CSV log's columns, each with its first value, and which is guessed to hold what. Null for XES. */
export function logColumns(
  source: SourceText,
): { columns: { name: string; sample: string }[]; guess: Mapping } | null {
  if (isXml(source)) return null;
  const { header, rows } = openLogTable(source);
  const [first] = rows;
  const columns = header.flatMap((name, index) =>
    name === '' || header.indexOf(name) < index ? [] : [{ name, sample: first?.cells[index] ?? '' }],
  );
  return { columns, guess: guessMapping(header) };
}
