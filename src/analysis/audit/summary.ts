import { isoTime } from '../../model/time';
import type { Violation } from './audit';
import type { EventLog } from './event-log';

export interface EventRow {
  case: string;
  activity: string;
  user: string;
  time: string | null;
  line: number;
}

export type ViolationRow = EventRow & { rule: string; reason: string };

export const FACETS = ['rule', 'user', 'case'] as const;

export type Facet = (typeof FACETS)[number];

export function eventRow(log: EventLog, event: number): EventRow {
  const time = log.timeOf[event]!;
  return {
    case: log.cases.list[log.caseOf[event]!]!,
    activity: log.activities.list[log.activityOf[event]!]!,
    user: log.users.list[log.userOf[event]!]!,
    time: Number.isNaN(time) ? null : isoTime(time),
    line: log.lineOf[event]!,
  };
}

export function violationRow(log: EventLog, { event, rule, reason }: Violation): ViolationRow {
  return { rule, ...eventRow(log, event), reason };
}

export function facetOf(log: EventLog, { event, rule }: Violation, facet: Facet): string {
  if (facet === 'rule') return rule;
  return facet === 'user' ? log.users.list[log.userOf[event]!]! : log.cases.list[log.caseOf[event]!]!;
}

/** How many violations each rule, person or case has, the most first. */
export function tally(log: EventLog, violations: readonly Violation[], facet: Facet): [string, number][] {
  const counts = new Map<string, number>();
  for (const violation of violations) {
    const key = facetOf(log, violation, facet);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a);
}
