import { own } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { AccessFilter, Attributes, Cell } from '../../model/model';
import { describeHours } from '../../model/profiles';
import { listed } from '../../model/words';
import { compileCondition, explainFailure, testCondition, type Condition } from '../condition/condition';
import type { Scope } from '../condition/evaluate';
import { BUILTINS } from '../condition/functions';
import { Fields, Timestamp, Unevaluable, type Value } from '../condition/values';

/** A row by column name. It has no prototype, so `constructor` is a column like any other. */
export type Row = Readonly<Record<string, Cell>>;

/** Who asks, when and from where. */
export interface Circumstances {
  actor: Attributes;
  at: number;
  place?: string;
}

const compiled = new Map<string, Condition>();

/** By text, since a profile that came as JSON shares no object with the last. */
export function conditionFrom(source: string): Condition {
  if (compiled.size > 500) compiled.clear();
  return obtain(compiled, source, () => compileCondition(source));
}

function fieldsOf(record: Readonly<Record<string, Value>>): Fields {
  return new Fields(
    (key) => own(record, key),
    () => Object.keys(record),
  );
}

export function scopeOf({ actor, at, place }: Circumstances, rows: { row?: Row; old?: Row } = {}): Scope {
  return {
    variable(name) {
      if (name === 'time') return new Timestamp(at);
      if (name === 'place') return place;
      const record = name === 'actor' ? actor : own(rows, name);
      return record && fieldsOf(record);
    },
  };
}

/** Milliseconds since midnight on the zone's wall clock. Nothing if there is no such zone. */
export function timeOfDay(at: number, zone = 'UTC'): number | undefined {
  const read = (part: string): number => BUILTINS.get(part)!.run([new Timestamp(at), zone]) as number;
  try {
    return (read('getHours') * 60 + read('getMinutes')) * 60_000 + (((at % 60_000) + 60_000) % 60_000);
  } catch (error) {
    if (error instanceof Unevaluable) return undefined;
    throw error;
  }
}

function sinceMidnight(clock: string): number {
  return (Number(clock.slice(0, 2)) * 60 + Number(clock.slice(3))) * 60_000;
}

function folded(place: string): string {
  return place.normalize('NFC').trim().toLowerCase();
}

/** Why a filter's conditions do not hold, if they do not. The reason is `discreet` about another's attributes. */
export function unmetCondition(
  { hours, places, condition }: AccessFilter,
  circumstances: Circumstances,
  discreet: boolean,
): string | undefined {
  const { at, place } = circumstances;
  if (hours) {
    const [now, from, to] = [timeOfDay(at, hours.zone), sinceMidnight(hours.from), sinceMidnight(hours.to)];
    if (now === undefined) return `“${hours.zone}” is not a time zone`;
    const isOpen = from <= to ? from <= now && now <= to : from <= now || now <= to;
    if (!isOpen) return `it is open only ${describeHours(hours)}`;
  }
  if (places.length > 0 && (place === undefined || !places.map(folded).includes(folded(place)))) {
    const origin = place === undefined ? 'names no place' : `comes from ${place}`;
    return `it is open only in ${listed(places, 'or')}, and the request ${origin}`;
  }
  if (!condition?.trim()) return undefined;
  const [test, scope] = [conditionFrom(condition), scopeOf(circumstances)];
  if (testCondition(test, scope) === 'met') return undefined;
  return discreet ? 'the giver does not meet its condition' : explainFailure(test, scope).text;
}
