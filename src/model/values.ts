import { byId, label, nameOf } from './lookup';
import type { Attributes, AttributeValue, Field, Model } from './model';
import { isoTime, parseTime, TIME_HINT } from './time';
import { formatNumber, listed } from './words';

export type Parsed<Value> = { value: Value } | { error: string };

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}([, _]\d{3})+(\.\d+)?$/;

/** A point is always the decimal mark. Thousands may be grouped, as the product itself writes them. */
export function parseNumber(text: string): number | undefined {
  const trimmed = text.trim();
  if (!PLAIN_NUMBER.test(trimmed) && !GROUPED_NUMBER.test(trimmed)) return undefined;
  const value = Number(trimmed.replace(/[, _]/g, ''));
  return Number.isFinite(value) ? value : undefined;
}

/** Reads typed text as a value of the field. With no field, the text's own shape decides; quotes force text. */
export function parseValue(text: string, field?: Field): Parsed<AttributeValue> {
  if (!field) {
    const quoted = /^"(.*)"$/s.exec(text);
    if (quoted) return { value: quoted[1]! };
    if (text === 'true' || text === 'false') return { value: text === 'true' };
    // A leading zero marks a code, such as a cost centre, and not a number.
    return { value: /^0\d/.test(text) ? text : (parseNumber(text) ?? text) };
  }
  const expected = (what: string): Parsed<never> => ({
    error: `${label(field)} must be ${what}, not “${text}”`,
  });
  switch (field.type) {
    case 'text':
    case 'user':
    case 'position':
    case 'role':
      return { value: text };
    case 'number': {
      const value = parseNumber(text);
      return value === undefined ? expected('a number such as 50000 or 12.5') : { value };
    }
    case 'choice':
      return field.options.includes(text)
        ? { value: text }
        : expected(listed(field.options, 'or') || 'an option');
    case 'yes-no':
      return /^(yes|no|true|false)$/i.test(text) ? { value: /^[yt]/i.test(text) } : expected('yes or no');
    case 'time': {
      const time = parseTime(text);
      return time === undefined ? expected(TIME_HINT) : { value: isoTime(time) };
    }
  }
}

/** The text that `parseValue`, given no field, reads back as this value. */
export function valueText(value: string | number | boolean): string {
  if (typeof value !== 'string') return String(value);
  const read = parseValue(value);
  return 'value' in read && read.value === value ? value : `"${value}"`;
}

/** The kind of thing that a field's value is the id of, if it is one. */
export function kindNamedBy({ type }: Field): 'user' | 'position' | 'role' | undefined {
  return type === 'user' || type === 'position' || type === 'role' ? type : undefined;
}

export function describeValue(value: AttributeValue): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' ? formatNumber(value) : [value].flat().join(', ');
}

/** The case data that goes with an operation: that of the workflows which have it as a task. */
export function fieldsFor(model: Model, operation: string): Field[] {
  const fields = model.workflows
    .filter((workflow) => workflow.transitions.some((transition) => transition.operation === operation))
    .flatMap((workflow) => workflow.fields);
  return [...new Map(fields.toReversed().map((field) => [field.id, field])).values()].reverse();
}

/** Case data as people read it: each field by its name, and a user, position or role by theirs. */
export function namedData(
  model: Model,
  fields: readonly Field[],
  data: Attributes,
): [name: string, value: string][] {
  return Object.entries(data).map(([id, value]) => {
    const field = byId(fields, id);
    const kind = field && kindNamedBy(field);
    return [field ? label(field) : id, kind ? nameOf(model, kind, String(value)) : describeValue(value)];
  });
}
