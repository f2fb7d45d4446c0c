import { Indeterminate } from './status';

export type MomentType = 'date' | 'time' | 'dateTime';

/** A date, a time or both. A time alone lies on the first day of 1970. */
export class Moment {
  constructor(
    /** Nanoseconds since 1970 as the wall clock reads. */
    readonly wall: bigint,
    /** Minutes east of UTC. With none it is UTC, so that a policy means the same on every machine. */
    readonly zone?: number,
  ) {}

  get instant(): bigint {
    return this.wall - BigInt(this.zone ?? 0) * MINUTE;
  }
}

export const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;
const DAY = 24n * HOUR;

const DATE = String.raw`(?<year>-?(?:\d{4}|[1-9]\d{4}))-(?<month>\d\d)-(?<day>\d\d)`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const FORMS = {
  date: new RegExp(`^${DATE}${ZONE}$`),
  time: new RegExp(`^${TIME}${ZONE}$`),
  dateTime: new RegExp(`^${DATE}T${TIME}${ZONE}$`),
};

function withinDay(nanos: bigint): bigint {
  return ((nanos % DAY) + DAY) % DAY;
}

function nanosIn(seconds = '0'): bigint {
  const [whole, fraction = ''] = seconds.split('.');
  return BigInt(whole + fraction.padEnd(9, '0').slice(0, 9));
}

function fractionOf(nanos: bigint): string {
  return `.${String(nanos % SECOND).padStart(9, '0')}`.replace(/\.?0*$/, '');
}

function dayOf(wall: bigint): Date {
  return new Date(Number((wall - withinDay(wall)) / MILLISECOND));
}

function civil(year: number, month: number, day: number): Date {
  return new Date(new Date(0).setUTCFullYear(year, month, day));
}

export function parseMoment(type: MomentType, text: string): Moment | undefined {
  const parts = FORMS[type].exec(text)?.groups;
  if (!parts) return undefined;
  const { year = '1970', month = '01', day = '01', hour = '0', minute = '0', second, zone } = parts;
  const date = civil(Number(year), Number(month) - 1, Number(day));
  const clock = BigInt(hour) * HOUR + BigInt(minute) * MINUTE + nanosIn(second);
  if (date.getUTCMonth() !== Number(month) - 1 || clock > DAY) return undefined;
  const offset = zone && (zone[0] === '-' ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
  const wall = BigInt(date.getTime()) * MILLISECOND + (type === 'time' ? clock % DAY : clock);
  return new Moment(wall, offset === '' ? undefined : offset);
}

/** The date, time or both, in UTC, of so many milliseconds since 1970. */
export function momentAt(type: MomentType, ms: number): Moment {
  const wall = BigInt(Math.floor(ms)) * MILLISECOND;
  return new Moment({ dateTime: wall, time: withinDay(wall), date: wall - withinDay(wall) }[type], 0);
}

export function formatMoment(type: MomentType, { wall, zone }: Moment): string {
  const two = (value: number | bigint): string => String(value).padStart(2, '0');
  const [date, clock] = [dayOf(wall), withinDay(wall)];
  const year = date.getUTCFullYear();
  const day = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`;
  const time = `${two(clock / HOUR)}:${two((clock / MINUTE) % 60n)}:${two((clock / SECOND) % 60n)}${fractionOf(clock)}`;
  const east = Math.abs(zone ?? 0);
  const offset = zone ? `${zone < 0 ? '-' : '+'}${two(Math.floor(east / 60))}:${two(east % 60)}` : 'Z';
  return { date: day, time, dateTime: `${day}T${time}` }[type] + (zone === undefined ? '' : offset);
}

/** In nanoseconds. */
export function parseDayTime(text: string): bigint | undefined {
  const match = /^(-)?P(?=.)(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/.exec(text);
  if (!match) return undefined;
  const [, minus, days = 0, hours = 0, minutes = 0, seconds] = match;
  const size = BigInt(days) * DAY + BigInt(hours) * HOUR + BigInt(minutes) * MINUTE + nanosIn(seconds);
  return minus ? -size : size;
}

/** In months. */
export function parseYearMonth(text: string): bigint | undefined {
  const match = /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?$/.exec(text);
  return match ? (match[1] ? -1n : 1n) * (BigInt(match[2] ?? 0) * 12n + BigInt(match[3] ?? 0)) : undefined;
}

const unit = (count: bigint, letter: string): string => (count === 0n ? '' : `${count}${letter}`);

export function formatDayTime(nanos: bigint): string {
  if (nanos <= 0n) return nanos === 0n ? 'PT0S' : `-${formatDayTime(-nanos)}`;
  const seconds = nanos % MINUTE === 0n ? '' : `${(nanos / SECOND) % 60n}${fractionOf(nanos)}S`;
  const clock = unit((nanos / HOUR) % 24n, 'H') + unit((nanos / MINUTE) % 60n, 'M') + seconds;
  return `P${unit(nanos / DAY, 'D')}${clock && `T${clock}`}`;
}

export function formatYearMonth(months: bigint): string {
  if (months <= 0n) return months === 0n ? 'P0M' : `-${formatYearMonth(-months)}`;
  return `P${unit(months / 12n, 'Y')}${unit(months % 12n, 'M')}`;
}

function inRange(date: Date): Date {
  if (!(Math.abs(date.getUTCFullYear()) <= 99_999)) throw new Indeterminate('the date is out of range');
  return date;
}

export function addNanos({ wall, zone }: Moment, nanos: bigint): Moment {
  inRange(dayOf(wall + nanos));
  return new Moment(wall + nanos, zone);
}

/** A day that the new month lacks becomes its last. */
export function addMonths({ wall, zone }: Moment, months: bigint): Moment {
  const from = dayOf(wall);
  const to = inRange(civil(from.getUTCFullYear(), from.getUTCMonth() + Number(months) + 1, 0));
  to.setUTCDate(Math.min(from.getUTCDate(), to.getUTCDate()));
  return new Moment(BigInt(to.getTime()) * MILLISECOND + withinDay(wall), zone);
}

/** The range includes its ends and may cross midnight. An end with no zone takes that of the time. */
export function timeInRange(time: Moment, from: Moment, to: Moment): boolean {
  const at = ({ wall, zone }: Moment): bigint => new Moment(wall, zone ?? time.zone).instant;
  return withinDay(at(time) - at(from)) <= withinDay(at(to) - at(from));
}
