import { BAG_FUNCTIONS } from './bag-functions';
import { endsWithName, matchesMail, type Name } from './names';
import { matchesPattern } from './regexp';
import { functionId, lazy, strict, type Entry, type XacmlFunction } from './signature';
import { attempt, Indeterminate, settle } from './status';
import { WORKFLOW_FUNCTIONS } from './stores';
import { addMonths, addNanos, formatMoment, Moment, timeInRange, type MomentType } from './temporal';
import { DATA_TYPES, formatValue, MOST_DIGITS, order, valueOf, type Value } from './values';

function since(version: number, definitions: Record<string, XacmlFunction>): Entry[] {
  return Object.entries(definitions).map(([name, definition]) => [functionId(version, name), definition]);
}

const LARGEST = 10n ** BigInt(MOST_DIGITS);

/** Integers are exact, so a few variables that square each other could otherwise fill the memory. */
function bounded(value: bigint): bigint {
  if (value >= LARGEST || value <= -LARGEST)
    throw new Indeterminate(`an integer has more than ${MOST_DIGITS} digits`);
  return value;
}

function divisor<Amount extends number | bigint>(value: Amount): Amount {
  if (Number(value) === 0) throw new Indeterminate('it divides by zero');
  return value;
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new Indeterminate('the number is out of range');
  return value;
}

function folding<Amount extends Value>(
  type: string,
  many: boolean,
  step: (a: Amount, b: Amount) => Amount,
): XacmlFunction {
  return strict<Amount[]>(`${type} ${type} ${many ? `${type}* ` : ''}> ${type}`, (values) =>
    values.reduce(step),
  );
}

/** A half goes to the even neighbour, as the standard's section on arithmetic says. */
function round(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

const ARITHMETIC = since(1, {
  'integer-add': folding<bigint>('integer', true, (a, b) => bounded(a + b)),
  'integer-subtract': folding<bigint>('integer', false, (a, b) => bounded(a - b)),
  'integer-multiply': folding<bigint>('integer', true, (a, b) => bounded(a * b)),
  'integer-divide': folding<bigint>('integer', false, (a, b) => a / divisor(b)),
  'integer-mod': folding<bigint>('integer', false, (a, b) => a % divisor(b)),
  'integer-abs': strict<[bigint]>('integer > integer', ([a]) => (a < 0n ? -a : a)),
  'double-add': folding<number>('double', true, (a, b) => a + b),
  'double-subtract': folding<number>('double', false, (a, b) => a - b),
  'double-multiply': folding<number>('double', true, (a, b) => a * b),
  'double-divide': folding<number>('double', false, (a, b) => a / divisor(b)),
  'double-abs': strict<[number]>('double > double', ([a]) => Math.abs(a)),
  round: strict<[number]>('double > double', ([a]) => round(a)),
  floor: strict<[number]>('double > double', ([a]) => Math.floor(a)),
  'double-to-integer': strict<[number]>('double > integer', ([a]) => BigInt(Math.trunc(finite(a)))),
  'integer-to-double': strict<[bigint]>('integer > double', ([a]) => finite(Number(a))),
});

const LOGIC = since(1, {
  or: lazy('boolean* > boolean', (args) => settle(true, args, (arg) => arg() === true)),
  and: lazy('boolean* > boolean', (args) => settle(false, args, (arg) => arg() === true)),
  not: strict<[boolean]>('boolean > boolean', ([a]) => !a),
  'n-of': lazy('integer boolean* > boolean', ([first, ...args]) => {
    let needed = Number(first!());
    if (needed < 0 || needed > args.length)
      throw new Indeterminate(`n-of cannot find ${needed} among ${args.length}`);
    let possible = args.length;
    let fault: Indeterminate | undefined;
    for (const arg of args) {
      if (needed === 0 || possible < needed) break;
      const result = attempt(arg);
      if (result instanceof Indeterminate) fault ??= result;
      else [needed, possible] = [needed - Number(result), possible - 1];
    }
    if (needed > 0 && possible >= needed) throw fault;
    return needed === 0;
  }),
});

const COMPARISONS = ['integer', 'double', 'string', 'time', 'date', 'dateTime'].flatMap((type) => {
  const comparing = (holds: (sign: number) => boolean): XacmlFunction =>
    strict<[Value, Value]>(`${type} ${type} > boolean`, ([a, b]) => holds(order(a, b)));
  return since(1, {
    [`${type}-greater-than`]: comparing((sign) => sign > 0),
    [`${type}-greater-than-or-equal`]: comparing((sign) => sign >= 0),
    [`${type}-less-than`]: comparing((sign) => sign < 0),
    [`${type}-less-than-or-equal`]: comparing((sign) => sign <= 0),
  });
});

const CALENDAR = (
  [
    ['dateTime', 'dayTimeDuration', addNanos],
    ['dateTime', 'yearMonthDuration', addMonths],
    ['date', 'yearMonthDuration', addMonths],
  ] as const
).flatMap(([type, duration, add]) => {
  const moving = (sign: bigint): XacmlFunction =>
    strict<[Moment, bigint]>(`${type} ${duration} > ${type}`, ([from, by]) => add(from, sign * by));
  const pair = { [`${type}-add-${duration}`]: moving(1n), [`${type}-subtract-${duration}`]: moving(-1n) };
  return [...since(1, pair), ...since(3, pair)];
});

function substring([text, from, to]: [string, bigint, bigint]): string {
  const characters = [...text];
  const [start, end] = [Number(from), to === -1n ? characters.length : Number(to)];
  if (start < 0 || end < start || end > characters.length)
    throw new Indeterminate(`a text of ${characters.length} characters has no part from ${from} to ${to}`);
  return characters.slice(start, end).join('');
}

const SEARCHES = ['string', 'anyURI'].flatMap((type) => {
  const searching = (method: 'startsWith' | 'endsWith' | 'includes'): XacmlFunction =>
    strict<[string, string]>(`string ${type} > boolean`, ([part, whole]) => whole[method](part));
  return since(3, {
    [`${type}-starts-with`]: searching('startsWith'),
    [`${type}-ends-with`]: searching('endsWith'),
    [`${type}-contains`]: searching('includes'),
    [`${type}-substring`]: strict(`${type} integer integer > string`, substring),
  });
});

/** XML Schema's canonical form, which differs from the one people write for these types alone. */
function canonical(type: string, value: Value): string {
  if (typeof value === 'number' && Number.isFinite(value))
    return value
      .toExponential()
      .replace(/^(-?\d)e/, '$1.0e')
      .replace(/e\+?/, 'E');
  if (value instanceof Moment && type !== 'date' && value.zone)
    return formatMoment(type as MomentType, new Moment(value.instant, 0));
  return formatValue(type, value);
}

const CONVERSIONS = [...DATA_TYPES.keys()]
  .filter((type) => type !== 'string' && !type.endsWith('Binary'))
  .flatMap((type) =>
    since(3, {
      [`${type}-from-string`]: strict<[string]>(`string > ${type}`, ([text]) => valueOf(type, text)),
      [`string-from-${type}`]: strict<[Value]>(`${type} > string`, ([value]) => canonical(type, value)),
    }),
  );

const PATTERNS = ['string', 'anyURI', 'ipAddress', 'dnsName', 'rfc822Name', 'x500Name'].flatMap((type) =>
  since(type === 'string' ? 1 : 2, {
    [`${type}-regexp-match`]: strict<[string, Value]>(
      `string ${type} > boolean`,
      ([pattern, value], { spend }) => matchesPattern(pattern, formatValue(type, value), spend),
    ),
  }),
);

/** XML's white space is narrower than what `trim` takes. */
function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && ' \t\n\r'.includes(text[start]!)) start++;
  while (start < end && ' \t\n\r'.includes(text[end - 1]!)) end--;
  return text.slice(start, end);
}

/** Every function that takes no function, by its id. */
export const FUNCTIONS: ReadonlyMap<string, XacmlFunction> = new Map([
  ...[
    BAG_FUNCTIONS,
    ARITHMETIC,
    LOGIC,
    COMPARISONS,
    CALENDAR,
    SEARCHES,
    CONVERSIONS,
    PATTERNS,
    WORKFLOW_FUNCTIONS,
  ].flat(),
  ...since(1, {
    'string-normalize-space': strict<[string]>('string > string', ([text]) => trimmed(text)),
    'string-normalize-to-lower-case': strict<[string]>('string > string', ([text]) => text.toLowerCase()),
    'x500Name-match': strict<[Name, Name]>('x500Name x500Name > boolean', ([end, name]) =>
      endsWithName(end, name),
    ),
    'rfc822Name-match': strict<[string, Name]>('string rfc822Name > boolean', ([pattern, name]) =>
      matchesMail(pattern, name),
    ),
  }),
  ...since(2, {
    'time-in-range': strict<[Moment, Moment, Moment]>('time time time > boolean', (times) =>
      timeInRange(...times),
    ),
    'string-concatenate': strict<string[]>('string string string* > string', (texts) => texts.join('')),
    'uri-string-concatenate': strict<string[]>('anyURI string string* > anyURI', (texts) => texts.join('')),
  }),
  ...since(3, {
    'string-equal-ignore-case': strict<[string, string]>(
      'string string > boolean',
      ([a, b]) => a.toLowerCase() === b.toLowerCase(),
    ),
  }),
]);
