import { equal } from '../../model/changes';
import { own } from '../../model/lookup';
import type { Model } from '../../model/model';
import { asFile } from '../../model/versions';
import { fileSchema, type JsonSchema } from './json-schema';

const WIDTH = 110;

/** An object as its entries, since a JavaScript object would put keys such as "10" first. */
class Entries {
  constructor(readonly entries: [string, unknown][]) {}
}

let schema: JsonSchema | undefined;

/** The same model always gives the same text: keys in schema order, defaults left out, a short entity on one line. */
export function writeModelFile(model: Model): string {
  schema ??= fileSchema();
  return `${print(canonical(asFile(model), schema), '', 0)}\n`;
}

function canonical(value: unknown, shape: JsonSchema): unknown {
  if (Array.isArray(value)) return value.map((item) => canonical(item, subschema(shape.items)));
  if (typeof value !== 'object' || value === null) return value;

  const record = value as Record<string, unknown>;
  const fits = ({ properties = {} }: JsonSchema): boolean =>
    Object.entries(properties).every(([key, each]) =>
      [undefined, record[key]].includes(subschema(each).const),
    );
  const { properties, required, additionalProperties } = shape.oneOf?.find(fits) ?? shape;
  if (!properties) {
    const keys = Object.keys(record).sort();
    return new Entries(keys.map((key) => [key, canonical(record[key], subschema(additionalProperties))]));
  }
  return new Entries(
    Object.entries(properties).flatMap(([key, each]): [string, unknown][] => {
      const [field, fieldShape] = [own(record, key), subschema(each)];
      if (field === undefined || equal(field, fieldShape.default)) return [];
      const written = canonical(field, fieldShape);
      const isEmpty = written instanceof Entries && written.entries.length === 0;
      return isEmpty && !required?.includes(key) ? [] : [[key, written]];
    }),
  );
}

function subschema(shape: unknown): JsonSchema {
  return typeof shape === 'object' && shape !== null && !Array.isArray(shape) ? (shape as JsonSchema) : {};
}

function print(value: unknown, indent: string, lead: number): string {
  if (!(value instanceof Entries) && !Array.isArray(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const items =
    value instanceof Entries
      ? value.entries.map(([key, item]) => `${JSON.stringify(key)}: ${print(item, inner, key.length + 4)}`)
      : value.map((item) => print(item, inner, 0));
  const [open, close] = value instanceof Entries ? '{}' : '[]';
  // Entities each get a line, so that adding one changes one line in a diff.
  const holdsEntities = indent === '' || (Array.isArray(value) && value[0] instanceof Entries);
  const length = items.reduce(
    (sum, item) => sum + (item.includes('\n') ? WIDTH : item.length + 2),
    indent.length + lead + 3,
  );
  if (!holdsEntities && length <= WIDTH) {
    const gap = value instanceof Entries && items.length > 0 ? ' ' : '';
    return `${open}${gap}${items.join(', ')}${gap}${close}`;
  }
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
