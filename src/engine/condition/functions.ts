import { RE2JS } from 're2js';
import { obtain } from '../../model/memo';
import { isoTime } from '../../model/time';
import { parseNumber } from '../../model/values';
import {
  asTime,
  Duration,
  Fields,
  isList,
  mistyped,
  show,
  Timestamp,
  Unevaluable,
  type Value,
} from './values';

export interface Builtin {
  /** The least and the most arguments, the receiver included. */
  arity: readonly [number, number];
  /** For completion: how a call is written, and what it gives. */
  usage: string;
  run: (args: Value[]) => Value;
}

export function text(value: Value | undefined): string {
  if (typeof value !== 'string') throw mistyped(value ?? null, 'text');
  return value;
}

function time(value: Value | undefined): Timestamp {
  const result = asTime(value ?? null);
  if (!result) throw mistyped(value ?? null, 'a time');
  return result;
}

function number(value: Value | undefined): number {
  if (value instanceof Timestamp) return Math.floor(value.ms / 1000);
  const result = typeof value === 'string' ? parseNumber(value) : value;
  if (typeof result !== 'number') throw mistyped(value ?? null, 'a number');
  return result;
}

const UNITS = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

function duration(source: string): Duration {
  if (!/^-?(\d+(\.\d+)?(ms|h|m|s))+$/.test(source)) {
    throw new Unevaluable(`${show(source)} is not a duration such as "8h" or "1h30m"`);
  }
  let ms = 0;
  for (const [, amount, unit] of source.matchAll(/([\d.]+)(ms|h|m|s)/g)) {
    ms += Number(amount) * UNITS[unit as keyof typeof UNITS];
  }
  if (!Number.isFinite(ms)) throw new Unevaluable('the duration is too long');
  return new Duration(source.startsWith('-') ? -ms : ms);
}

// Patterns and zone names can come from requests, so these caches must not grow for ever.
function cached<Item>(cache: Map<string, Item>, key: string, make: () => Item, fault: string): Item {
  if (cache.size > 500) cache.clear();
  try {
    return obtain(cache, key, make);
  } catch {
    throw new Unevaluable(`${show(key)} ${fault}`);
  }
}

const patterns = new Map<string, RE2JS>();
const zones = new Map<string, Intl.DateTimeFormat>();

/** RE2, as CEL specifies. A native regular expression could backtrack for hours. */
function matches(subject: string, pattern: string): boolean {
  return cached(patterns, pattern, () => RE2JS.compile(pattern), 'is not a regular expression')
    .matcher(subject)
    .find();
}

/** A date whose UTC fields read as a wall clock in the zone does. */
function wallClock({ ms }: Timestamp, zone: Value | undefined): Date {
  if (zone === undefined) return new Date(ms);
  const timeZone = text(zone);
  const make = (): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const written = /^[+-]\d\d:\d\d$/.test(timeZone)
    ? timeZone
    : cached(zones, timeZone, make, 'is not a time zone').format(ms);
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(written) ?? [];
  return new Date(ms + (sign === '-' ? -1 : 1) * (Number(hours) * UNITS.h + Number(minutes) * UNITS.m));
}

function clockPart(usage: string, read: (date: Date) => number, unit?: number): Builtin {
  return {
    arity: [1, 2],
    usage,
    run: ([value, zone]) =>
      unit && value instanceof Duration ? Math.trunc(value.ms / unit) : read(wallClock(time(value), zone)),
  };
}

function unary(usage: string, run: (value: Value) => Value): Builtin {
  return { arity: [1, 1], usage, run: ([value]) => run(value!) };
}

function onTexts(usage: string, run: (subject: string, other: string) => Value): Builtin {
  return { arity: [2, 2], usage, run: ([subject, other]) => run(text(subject), text(other)) };
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    size: unary('size(x): the length of a text or list', (value) => {
      if (value instanceof Fields) return value.keys().length;
      return isList(value) ? value.length : [...text(value)].length;
    }),
    int: unary('int(x): a whole number, cut toward zero', (value) => Math.trunc(number(value))),
    double: unary('double(x): a number', number),
    string: unary('string(x): as text', (value) => {
      if (value instanceof Timestamp) return isoTime(value.ms);
      return typeof value === 'number' || typeof value === 'boolean' ? String(value) : text(value);
    }),
    timestamp: unary('timestamp("2026-07-01T00:00:00Z")', time),
    duration: unary('duration("1h30m")', (value) =>
      value instanceof Duration ? value : duration(text(value)),
    ),
    contains: onTexts('.contains("part")', (subject, part) => subject.includes(part)),
    startsWith: onTexts('.startsWith("start")', (subject, part) => subject.startsWith(part)),
    endsWith: onTexts('.endsWith("end")', (subject, part) => subject.endsWith(part)),
    matches: onTexts('.matches("pattern"): an RE2 search', matches),
    lowerAscii: unary('.lowerAscii()', (value) => text(value).replace(/[A-Z]+/g, (run) => run.toLowerCase())),
    upperAscii: unary('.upperAscii()', (value) => text(value).replace(/[a-z]+/g, (run) => run.toUpperCase())),
    trim: unary('.trim()', (value) => text(value).trim()),
    getFullYear: clockPart('.getFullYear()', (date) => date.getUTCFullYear()),
    getMonth: clockPart('.getMonth(): 0 is January', (date) => date.getUTCMonth()),
    getDate: clockPart('.getDate(): 1 to 31', (date) => date.getUTCDate()),
    getDayOfMonth: clockPart('.getDayOfMonth(): 0 to 30', (date) => date.getUTCDate() - 1),
    getDayOfWeek: clockPart('.getDayOfWeek(): 0 is Sunday', (date) => date.getUTCDay()),
    getDayOfYear: clockPart('.getDayOfYear(): from 0', (date) =>
      Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / (24 * UNITS.h)),
    ),
    getHours: clockPart('.getHours("Europe/London"): 0 to 23', (date) => date.getUTCHours(), UNITS.h),
    getMinutes: clockPart('.getMinutes()', (date) => date.getUTCMinutes(), UNITS.m),
    getSeconds: clockPart('.getSeconds()', (date) => date.getUTCSeconds(), UNITS.s),
  }),
);
