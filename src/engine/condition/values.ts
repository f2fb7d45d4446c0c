import { describeTime, parseTime } from '../../model/time';
import { formatNumber } from '../../model/words';
import type { Arithmetic, Comparison } from './syntax';

export class Timestamp {
  constructor(readonly ms: number) {}
}

export class Duration {
  constructor(readonly ms: number) {}
}

/** A CEL map. It is read on demand, so that nothing is computed for a field that no condition asks for. */
export class Fields {
  constructor(
    readonly get: (key: string) => Value | undefined,
    readonly keys: () => string[],
  ) {}

  static of(entries: ReadonlyMap<string, Value>): Fields {
    return new Fields(
      (key) => entries.get(key),
      () => [...entries.keys()],
    );
  }
}

export type Value = null | boolean | number | string | Timestamp | Duration | Fields | readonly Value[];

/** A condition has no answer for this request. Whatever asked must then refuse. */
export class Unevaluable extends Error {
  constructor(
    message: string,
    /** The answer rests on something that the question left open. */
    readonly open = false,
  ) {
    super(message);
  }
}

export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

function typeName(value: Value): string {
  if (value === null) return 'null';
  if (value instanceof Timestamp) return 'a time';
  if (value instanceof Duration) return 'a duration';
  if (value instanceof Fields) return 'a map';
  if (isList(value)) return 'a list';
  return typeof value === 'string' ? 'text' : typeof value === 'number' ? 'a number' : 'a yes/no value';
}

export function show(value: Value): string {
  if (value instanceof Timestamp) return describeTime(value.ms);
  if (value instanceof Duration) return `${formatNumber(value.ms / 1000)} s`;
  if (value instanceof Fields) return 'a map';
  if (isList(value)) return `[${value.slice(0, 8).map(show).join(', ')}${value.length > 8 ? ', …' : ''}]`;
  if (typeof value === 'string') return `“${value.length > 200 ? `${value.slice(0, 200)}…` : value}”`;
  return typeof value === 'number' ? formatNumber(value) : String(value);
}

export function mistyped(value: Value, wanted: string): Unevaluable {
  return new Unevaluable(`${show(value)} is ${typeName(value)}, not ${wanted}`);
}

export function timestamp(ms: number): Timestamp {
  if (!(Math.abs(ms) <= 8.64e15)) throw new Unevaluable('the time is out of range');
  return new Timestamp(ms);
}

/** Requests are JSON, which has no type for times, so ISO text counts as a time wherever one is wanted. */
export function asTime(value: Value): Timestamp | undefined {
  if (value instanceof Timestamp) return value;
  const ms = typeof value === 'string' ? parseTime(value) : undefined;
  return ms === undefined ? undefined : new Timestamp(ms);
}

/** Negative, zero or positive; nothing if the two cannot be ordered. */
function order(left: Value, right: Value): number | undefined {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (left instanceof Duration && right instanceof Duration) return left.ms - right.ms;
  const [early, late] = [asTime(left), asTime(right)];
  if (early && late) return early.ms - late.ms;
  if (typeof left === 'string' && typeof right === 'string') return left < right ? -1 : left > right ? 1 : 0;
  return undefined;
}

function incomparable(left: Value, right: Value): Unevaluable {
  return new Unevaluable(`${show(left)} is ${typeName(left)} and cannot be compared with ${typeName(right)}`);
}

/** Plain CEL calls values of two types unequal, which would let `amount != 100` pass for a mistyped amount. */
function equals(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (left === null || right === null) return false;
  if (typeof left === 'boolean' && typeof right === 'boolean') return false;
  if (isList(left) && isList(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index]!));
  }
  if (left instanceof Fields && right instanceof Fields) {
    const keys = left.keys();
    const same = (key: string): boolean =>
      right.get(key) !== undefined && equals(left.get(key)!, right.get(key)!);
    return keys.length === right.keys().length && keys.every(same);
  }
  const sign = order(left, right);
  if (sign === undefined) throw incomparable(left, right);
  return sign === 0;
}

function isIn(item: Value, collection: Value): boolean {
  if (collection instanceof Fields) {
    if (typeof item !== 'string') throw mistyped(item, 'text');
    return collection.get(item) !== undefined;
  }
  if (!isList(collection)) throw mistyped(collection, 'a list');
  return collection.includes(item) || collection.some((each) => equals(item, each));
}

export function compare(operator: Comparison, left: Value, right: Value): boolean {
  if (operator === 'in') return isIn(left, right);
  if (operator === '==') return equals(left, right);
  if (operator === '!=') return !equals(left, right);
  const sign = order(left, right);
  if (sign === undefined) throw incomparable(left, right);
  return operator === '<'
    ? sign < 0
    : operator === '<='
      ? sign <= 0
      : operator === '>'
        ? sign > 0
        : sign >= 0;
}

/**
 * Rounds away the error of binary fractions, so that `100 * 1.1` is 110 and `1000.1 - 1000` is 0.1. A result
 * keeps 15 significant digits of `scale`, the size of what it was computed from.
 */
function decimal(result: number, scale = result): number {
  if (!Number.isFinite(result)) throw new Unevaluable('a result is too large');
  if (Number.isInteger(result)) return result;
  const places = 14 - Math.floor(Math.log10(Math.abs(scale)));
  return places >= 0 && places <= 100 ? Number(result.toFixed(places)) : result;
}

function calculateNumbers(operator: Arithmetic, left: number, right: number): number {
  if (right === 0 && (operator === '/' || operator === '%')) throw new Unevaluable('it divides by zero');
  const scale = Math.max(Math.abs(left), Math.abs(right));
  switch (operator) {
    case '+':
      return decimal(left + right, scale);
    case '-':
      return decimal(left - right, scale);
    case '*':
      return decimal(left * right);
    case '/':
      return decimal(left / right);
    case '%':
      if (Number.isInteger(left) && Number.isInteger(right)) return left % right;
      return decimal(left - Math.trunc(decimal(left / right)) * right, scale);
  }
}

export function calculate(operator: Arithmetic, left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number') return calculateNumbers(operator, left, right);
  if (operator === '+' && typeof left === 'string' && typeof right === 'string') return left + right;
  if (operator === '+' && isList(left) && isList(right)) return left.concat(right);
  if (operator === '+' || operator === '-') {
    const sign = operator === '+' ? 1 : -1;
    const [from, to] = [asTime(left), asTime(right)];
    if (left instanceof Duration && right instanceof Duration) return new Duration(left.ms + sign * right.ms);
    if (from && right instanceof Duration) return timestamp(from.ms + sign * right.ms);
    if (operator === '+' && left instanceof Duration && to) return timestamp(left.ms + to.ms);
    if (operator === '-' && from && to) return new Duration(from.ms - to.ms);
  }
  throw new Unevaluable(`“${operator}” does not apply to ${typeName(left)} and ${typeName(right)}`);
}
