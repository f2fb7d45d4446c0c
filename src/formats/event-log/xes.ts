import { EventLog } from '../../analysis/audit/event-log';
import type { Search } from '../../analysis/search';
import { InputError } from '../../model/input-error';
import { obtain } from '../../model/memo';
import type { SourceText } from '../source';
import { scanXml } from '../xml/tree';
import { attributeIn, isPerformed, type LogOptions, type Mapping } from './columns';
import { TimeColumn } from './times';

const STANDARD: Mapping = {
  case: 'concept:name',
  activity: 'concept:name',
  user: 'org:resource',
  time: 'time:timestamp',
  lifecycle: 'lifecycle:transition',
};

interface Holder {
  line: number;
  values: Map<string, string>;
}

/** Reads XES (IEEE 1849) a trace at a time. An event with no resource has none: a global is only a placeholder. */
export function* readXes(source: SourceText, options: LogOptions): Search<EventLog> {
  const file = source.name;
  const keys = { ...STANDARD, ...options.mapping };
  const log = new EventLog();
  const times = new TimeColumn(options.dateOrder);
  const attributeNames = new Map<string, string>();
  const path: string[] = [];
  let trace: Holder & { events: Holder[] };
  let traces = 0;

  const addTrace = (): void => {
    // Two traces are two cases, even under one name.
    let id = trace.values.get(keys.case) ?? `trace ${++traces}`;
    if (log.cases.numberOf(id) !== undefined)
      id = `${id} (line ${trace.line}, case ${log.cases.list.length + 1})`;
    log.cases.add(id);
    for (const { line, values } of trace.events) {
      const activity = values.get(keys.activity);
      if (!activity) throw new InputError(`the event has no ${keys.activity}`, { file, line });
      const attributes = [...(options.attributes?.size ? [...trace.values, ...values] : [])].flatMap(
        ([key, value]) => {
          const name = obtain(attributeNames, key, () => attributeIn(key, options.attributes) ?? '');
          return name === '' ? [] : [[name, value] as const];
        },
      );
      const time = times.read(values.get(keys.time) ?? '', log.size, { file, line });
      log.add({
        case: id,
        activity,
        line,
        time,
        attributes,
        user: values.get(keys.user) ?? '',
        performed: isPerformed(values.get(keys.lifecycle) ?? ''),
      });
    }
  };

  const scan = scanXml(source, {
    open(name, { key, value }, line) {
      const parent = path.join('/');
      path.push(name);
      if (parent === '' && name !== 'log')
        throw new InputError(`this XML is not XES: it starts with <${name}>, not <log>`, { file, line });
      if (parent === 'log' && name === 'event')
        throw new InputError('this event stands outside any trace', { file, line });
      if (parent === 'log' && name === 'trace') trace = { line, values: new Map(), events: [] };
      else if (parent === 'log/trace' && name === 'event') trace.events.push({ line, values: new Map() });
      else if (key !== undefined && value !== undefined) {
        const holder =
          parent === 'log/trace' ? trace : parent === 'log/trace/event' ? trace.events.at(-1) : undefined;
        holder?.values.set(key, value.trim().normalize('NFC'));
      }
    },
    close() {
      if (path.pop() === 'trace' && path.length === 1) addTrace();
    },
  });
  while (!scan.next().done) yield log.size;
  times.settle(log.timeOf);
  return log;
}
