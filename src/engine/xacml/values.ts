import { withArticle } from '../../model/words';
import { DNS_NAME, IP_ADDRESS, Name, parseMail, parseX500 } from './names';
import { Indeterminate } from './status';
import {
  formatDayTime,
  formatMoment,
  formatYearMonth,
  Moment,
  parseDayTime,
  parseMoment,
  parseYearMonth,
  type MomentType,
} from './temporal';

/** Policies are type-checked as they are read, so a value need not carry its type. Integers and durations are exact. */
export type Value = string | boolean | number | bigint | Moment | Name;
export type Bag = readonly Value[];

interface DataType {
  id: string;
  parse(text: string): Value | undefined;
  format?(value: never): string;
}

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const dataType = (version: number, name: string): string =>
  `urn:oasis:names:tc:xacml:${version}.0:data-type:${name}`;

/** The namespace of the duration types before XACML 3.0, which still accepts it. */
export const OLD_DURATIONS = 'http://www.w3.org/TR/2002/WD-xquery-operators-20020816#';

/** Of an integer, and the characters of any value that is not text or binary. */
export const MOST_DIGITS = 4000;

const TRUTHS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));
const SPECIAL_DOUBLES = new Map(Object.entries({ INF: Infinity, '+INF': Infinity, '-INF': -Infinity, NaN }));

const moment = (type: MomentType): DataType => ({
  id: XSD + type,
  parse: (text) => parseMoment(type, text),
  format: (value: Moment) => formatMoment(type, value),
});

export const DATA_TYPES: ReadonlyMap<string, DataType> = new Map(
  Object.entries<DataType>({
    string: { id: `${XSD}string`, parse: (text) => text },
    boolean: { id: `${XSD}boolean`, parse: (text) => TRUTHS.get(text) },
    integer: { id: `${XSD}integer`, parse: (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined) },
    double: {
      id: `${XSD}double`,
      parse: (text) =>
        /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : SPECIAL_DOUBLES.get(text),
      format: (value: number) => String(value).replace('Infinity', 'INF'),
    },
    time: moment('time'),
    date: moment('date'),
    dateTime: moment('dateTime'),
    dayTimeDuration: { id: `${XSD}dayTimeDuration`, parse: parseDayTime, format: formatDayTime },
    yearMonthDuration: { id: `${XSD}yearMonthDuration`, parse: parseYearMonth, format: formatYearMonth },
    anyURI: { id: `${XSD}anyURI`, parse: (text) => text },
    hexBinary: {
      id: `${XSD}hexBinary`,
      parse: (text) => (text.length % 2 === 0 && /^[\da-f]*$/i.test(text) ? text.toUpperCase() : undefined),
    },
    base64Binary: {
      id: `${XSD}base64Binary`,
      parse(text) {
        const packed = text.replace(/\s/g, '');
        return packed.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(packed) ? btoa(atob(packed)) : undefined;
      },
    },
    rfc822Name: { id: dataType(1, 'rfc822Name'), parse: parseMail },
    x500Name: { id: dataType(1, 'x500Name'), parse: parseX500 },
    ipAddress: { id: dataType(2, 'ipAddress'), parse: (text) => (IP_ADDRESS.test(text) ? text : undefined) },
    dnsName: { id: dataType(2, 'dnsName'), parse: (text) => (DNS_NAME.test(text) ? text : undefined) },
  }),
);

const NAMES = new Map([
  ...[...DATA_TYPES].map(([name, { id }]) => [id, name] as const),
  ...['dayTimeDuration', 'yearMonthDuration'].map((name) => [OLD_DURATIONS + name, name] as const),
]);

/** A type that is not standard keeps its id as its name. Its values can be passed on, but not compared. */
export function typeNamed(id: string): string {
  return NAMES.get(id) ?? id;
}

export function typeId(name: string): string {
  return DATA_TYPES.get(name)?.id ?? name;
}

export function parseAs(type: string, text: string): Value | undefined {
  const known = DATA_TYPES.get(type);
  if (!known || type === 'string') return text;
  const trimmed = text.trim();
  return trimmed.length > MOST_DIGITS && !/Binary|URI/.test(type) ? undefined : known.parse(trimmed);
}

/** @throws Indeterminate */
export function valueOf(type: string, text: string): Value {
  const value = parseAs(type, text);
  if (value !== undefined) return value;
  throw new Indeterminate(`${showValue('string', text)} is not ${withArticle(type)}`, 'syntax-error');
}

export function formatValue(type: string, value: Value): string {
  return (
    DATA_TYPES.get(type)?.format?.(value as never) ?? (value instanceof Name ? value.text : String(value))
  );
}

export function isBag(value: Value | Bag): value is Bag {
  return Array.isArray(value);
}

/** For a reader, and so cut short. */
export function showValue(type: string, value: Value | Bag): string {
  if (isBag(value)) {
    const some = value.slice(0, 6).map((each) => showValue(type, each));
    return value.length === 0 ? 'no value' : `${some.join(', ')}${value.length > 6 ? ', …' : ''}`;
  }
  const text = formatValue(type, value);
  const short = text.length > 120 ? `${text.slice(0, 120)}…` : text;
  return type === 'string' ? `“${short}”` : short;
}

/** Equal values have keys that a `Set` takes for the same. So NaN equals itself, as XML Schema has it. */
export function keyOf(value: Value): string | boolean | number | bigint {
  return value instanceof Moment ? value.instant : value instanceof Name ? value.parts.join('\0') : value;
}

export function equal(a: Value, b: Value): boolean {
  return keyOf(a) === keyOf(b) || Object.is(a, b);
}

/** Negative, zero or positive, or NaN if there is no order. Text is ordered by code point. */
export function order(a: Value, b: Value): number {
  const [left, right] = [keyOf(a), keyOf(b)];
  if (left === right) return 0;
  if (typeof left !== 'string' || typeof right !== 'string')
    return left < right ? -1 : left > right ? 1 : NaN;
  let index = 0;
  while (left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}
