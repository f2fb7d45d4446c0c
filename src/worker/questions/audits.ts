import { auditLog, type Audit, type AuditQuestion } from '../../analysis/audit/audit';
import type { EventLog } from '../../analysis/audit/event-log';
import { wantedAttributes } from '../../analysis/audit/matching';
import {
  eventRow,
  facetOf,
  FACETS,
  tally,
  violationRow,
  type EventRow,
  type Facet,
  type ViolationRow,
} from '../../analysis/audit/summary';
import type { Search } from '../../analysis/search';
import { csvFile } from '../../formats/csv/table';
import type { LogOptions } from '../../formats/event-log/columns';
import {
  logColumns,
  lookalikesIn,
  openLogFile,
  readEventLog,
  type LogFile,
} from '../../formats/event-log/read';
import type { Depth } from '../../model/layers';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import { readFile } from '../read-file';

/** Every question carries the file, so that a restarted worker can answer it. `picked` tells files apart. */
export interface LogSource extends Pick<LogOptions, 'mapping' | 'dateOrder'> {
  file: File;
  picked: number;
}

export interface AuditRequest extends LogSource {
  against?: { depth: Depth; at: number };
  pair?: AuditQuestion['pair'];
}

interface Opened {
  source: LogFile;
  warnings: string[];
}

// Only the latest of each stage is kept: a log can be large.
let opened: { picked: number; file: Promise<Opened> } | undefined;
let parsed: { key: string; log: EventLog } | undefined;
let audited: { key: string; model: Model; log: EventLog; audit: Audit } | undefined;

function textOf({ file, picked }: LogSource): Promise<Opened> {
  const open = async (warnings: string[]): Promise<Opened> => ({
    source: await openLogFile(await readFile(file), warnings),
    warnings,
  });
  if (opened?.picked !== picked) opened = { picked, file: open([]) };
  return opened.file;
}

function* logOf(model: Model, source: LogFile, { picked, mapping, dateOrder }: LogSource): Search<EventLog> {
  const attributes = wantedAttributes(model);
  const key = JSON.stringify([picked, mapping, dateOrder, [...attributes]]);
  if (parsed?.key !== key)
    parsed = { key, log: yield* readEventLog(source, { mapping, dateOrder, attributes }) };
  return parsed.log;
}

/** Reads and audits, unless that was done already, and then answers from the result. */
async function fromAudit<Result>(
  model: Model,
  request: AuditRequest,
  answer: (log: EventLog, audit: Audit) => Result,
): Promise<Search<Result>> {
  const { source, warnings } = await textOf(request);
  const { against, pair } = request;
  return (function* () {
    const log = yield* logOf(model, source, request);
    const key = JSON.stringify([against, pair]);
    if (audited?.key !== key || audited.model !== model || audited.log !== log) {
      audited = {
        key,
        model,
        log,
        audit: yield* auditLog(log, { against: against && { ...against, model }, pair }),
      };
    }
    return answer(log, {
      ...audited.audit,
      warnings: [...warnings, ...lookalikesIn(log), ...audited.audit.warnings],
    });
  })();
}

export async function logHeader(_: Model, source: LogSource): Promise<ReturnType<typeof logColumns>> {
  return logColumns((await textOf(source)).source);
}

export async function logContents(
  model: Model,
  request: LogSource,
): Promise<Search<{ cases: number; events: number; activities: string[] }>> {
  const { source } = await textOf(request);
  return (function* () {
    const log = yield* logOf(model, source, request);
    return { cases: log.cases.list.length, events: log.size, activities: log.activities.list.toSorted() };
  })();
}

interface AuditSummary {
  violations: number;
  violatingCases: number;
  warnings: string[];
  tallies: Record<Facet, [string, number][]>;
  /** The first of the violations that pass the filter, and how many do. */
  rows: ViolationRow[];
  matching: number;
}

const MOST_ROWS = 2000;

export function auditSummary(
  model: Model,
  request: AuditRequest & { filter: Partial<Record<Facet, string>> },
): Promise<Search<AuditSummary>> {
  return fromAudit(model, request, (log, { violations, violatingCases, warnings }) => {
    const passing = (ignored?: Facet): Audit['violations'] =>
      violations.filter((each) =>
        FACETS.every(
          (facet) =>
            facet === ignored || [undefined, facetOf(log, each, facet)].includes(request.filter[facet]),
        ),
      );
    const tallies = Object.fromEntries(
      FACETS.map((facet) => [facet, tally(log, passing(facet), facet).slice(0, MOST_ROWS)]),
    ) as AuditSummary['tallies'];
    const matching = passing();
    const rows = matching.slice(0, MOST_ROWS).map((each) => violationRow(log, each));
    return {
      violations: violations.length,
      violatingCases,
      warnings,
      tallies,
      rows,
      matching: matching.length,
    };
  });
}

export function caseTimeline(
  model: Model,
  request: AuditRequest & { id: string },
): Promise<Search<{ events: (EventRow & { reasons: string[] })[]; more: number }>> {
  return fromAudit(model, request, (log, { violations }) => {
    const number = log.cases.numberOf(request.id);
    const faults = groupBy(
      violations.filter(({ event }) => log.caseOf[event] === number),
      ({ event }) => event,
    );
    const events = log.inOrder([...log.caseOf.keys()].filter((event) => log.caseOf[event] === number));
    const first = events.slice(0, MOST_ROWS).map((event) => ({
      ...eventRow(log, event),
      reasons: faults.get(event)?.map(({ reason }) => reason) ?? [],
    }));
    return { events: first, more: events.length - first.length };
  });
}

export function violationsCsv(model: Model, request: AuditRequest): Promise<Search<string>> {
  return fromAudit(model, request, (log, { violations }) =>
    csvFile(
      ['rule', 'case', 'user', 'activity', 'time', 'line', 'reason'],
      violations.map((each) => violationRow(log, each)),
    ),
  );
}
