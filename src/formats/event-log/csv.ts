import { EventLog } from '../../analysis/audit/event-log';
import type { Search } from '../../analysis/search';
import { InputError } from '../../model/input-error';
import { listed } from '../../model/words';
import { checkWidth, readTable, type Sheet, type Table } from '../csv/table';
import type { SourceText } from '../source';
import { attributeIn, guessMapping, isPerformed, PARTS, type LogOptions, type Mapping } from './columns';
import { TimeColumn } from './times';

const NEEDED = ['case', 'activity', 'user'] as const;

function familiar(cells: string[]): boolean {
  return Object.values(guessMapping(cells)).filter(Boolean).length >= 2;
}

export function hasLogHeader(sheet: Sheet): boolean {
  return readTable(sheet, (cells) => familiar(cells) || undefined) !== undefined;
}

/** The header is the first row with two familiar words, else the first row with three cells. @throws InputError */
export function openLogTable(source: SourceText | Sheet): Table<string[]> {
  const table =
    readTable(source, (cells) => (familiar(cells) ? cells : undefined)) ??
    readTable(source, (cells) => (cells.filter(Boolean).length >= 3 ? cells : undefined));
  if (table) return table;
  throw new InputError(
    'this is not an event log. It needs a header, and columns for the case, the activity and the person',
    { file: source.name, line: 1 },
  );
}

export function* readCsvLog(source: SourceText | Sheet, options: LogOptions): Search<EventLog> {
  const file = source.name;
  const { header, headerRow, rows } = openLogTable(source);
  const mapping: Mapping = { ...guessMapping(header), ...options.mapping };
  const choices = listed(
    header.filter(Boolean).map((cell) => `“${cell}”`),
    'or',
    20,
  );
  const [caseColumn, activityColumn, userColumn, timeColumn, lifecycleColumn] = PARTS.map((part) => {
    const index = mapping[part] === '' ? -1 : header.indexOf(mapping[part]);
    if (index >= 0 || (mapping[part] === '' && !NEEDED.some((each) => each === part))) return index;
    const fault =
      mapping[part] === ''
        ? `no column is known to hold the ${part}`
        : `there is no column “${mapping[part]}”`;
    throw new InputError(`${fault}. Choose the ${part} column from ${choices}`, {
      file,
      line: headerRow.line,
    });
  }) as [number, number, number, number, number];
  const extras = header.flatMap((cell, index) => {
    const name = attributeIn(cell, options.attributes);
    return name === undefined ? [] : [{ name, index }];
  });

  const log = new EventLog();
  const times = new TimeColumn(options.dateOrder);
  for (const row of rows) {
    const { line, cells } = row;
    checkWidth(file, row, headerRow, Math.max(caseColumn, activityColumn, userColumn, timeColumn) + 1);
    const [id, activity] = [cells[caseColumn]!, cells[activityColumn]!];
    if (id === mapping.case && activity === mapping.activity) continue;
    if (id === '' || activity === '')
      throw new InputError(`the event has no ${id === '' ? 'case' : 'activity'}`, { file, line });
    log.add({
      case: id,
      activity,
      line,
      user: cells[userColumn]!,
      time: times.read(cells[timeColumn] ?? '', log.size, { file, line }),
      performed: isPerformed(cells[lifecycleColumn] ?? ''),
      attributes: extras.flatMap(({ name, index }) => (cells[index] ? [[name, cells[index]] as const] : [])),
    });
    if (log.size % 5000 === 0) yield log.size;
  }
  times.settle(log.timeOf);
  return log;
}
