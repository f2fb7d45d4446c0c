import { headerWord } from '../csv/table';
import type { DateOrder } from './times';

/** For each thing an event has, the header words that name it, the likeliest first. */
const WORDS = {
  case: [
    'caseconceptname',
    'caseid',
    'case',
    'casenumber',
    'casename',
    'instance',
    'instanceid',
    'taskinstanceid',
    'processinstance',
    'processinstanceid',
    'trace',
    'traceid',
    'ticket',
    'ticketid',
    'orderid',
    'requestid',
  ],
  activity: [
    'conceptname',
    'activity',
    'activitie',
    'activityname',
    'task',
    'taskid',
    'taskname',
    'event',
    'eventname',
    'step',
    'operation',
    'action',
  ],
  user: [
    'orgresource',
    'user',
    'userid',
    'username',
    'performer',
    'performedby',
    'actor',
    'originator',
    'resource',
    'employee',
    'person',
    'agent',
    'who',
  ],
  time: [
    'timetimestamp',
    'timestamp',
    'completetimestamp',
    'endtimestamp',
    'time',
    'datetime',
    'endtime',
    'completetime',
    'datecreated',
    'date',
    'starttimestamp',
    'starttime',
    'when',
  ],
  lifecycle: ['lifecycletransition', 'lifecycle', 'eventtype', 'outcome'],
};

export type Part = keyof typeof WORDS;

export const PARTS = Object.keys(WORDS) as Part[];

/** Which column holds what, by header. An empty text means that none does. */
export type Mapping = Record<Part, string>;

export interface LogOptions {
  /** Overrides the guess, part by part. */
  mapping?: Partial<Mapping>;
  dateOrder?: DateOrder;
  /** The attributes to keep, each with the names that the log may give it. */
  attributes?: ReadonlyMap<string, readonly string[]>;
}

export function guessMapping(headers: readonly string[]): Mapping {
  const words = headers.map(headerWord);
  const guess = (part: Part): string => {
    const index = WORDS[part]
      .map((word) => words.findIndex((each) => each === word || each === `${word}s`))
      .find((each) => each >= 0);
    return headers[index ?? -1] ?? '';
  };
  return Object.fromEntries(PARTS.map((part) => [part, guess(part)])) as Mapping;
}

/** The wanted attribute that a column or key holds. Process-mining tools put "case:" before a case's own. */
export function attributeIn(header: string, wanted: LogOptions['attributes']): string | undefined {
  const word = headerWord(header.replace(/^(case:|\(case\))/i, ''));
  return [...(wanted ?? [])].find(([, names]) => names.some((name) => headerWord(name) === word))?.[0];
}

/** The lifecycle steps of XES in which nobody works on the activity, and the execution list's word for a refusal. */
export function isPerformed(lifecycle: string): boolean {
  return !/^(schedule|assign|reassign|withdraw|autoskip|manualskip|refused)$/i.test(lifecycle);
}
