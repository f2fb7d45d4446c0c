import { isRecord } from '../../formats/record';
import type { Attributes, AttributeValue } from '../../model/model';
import { Fault } from '../faults';
import type { Evaluation } from './messages';

/** Flattening repeats a name for all that is under it, so a small body could otherwise make a vast request. */
const MOST_VALUES = 1000;
const LONGEST_NAME = 200;

const FULL_NAME = /^(subject|action|resource|context)\./;

/** What conditions have no type for stays as text. Comparing it then fails, where leaving it out would pass `!has()`. */
function valueOf(value: unknown): AttributeValue {
  if (Array.isArray(value))
    return value.map((item) => (typeof item === 'string' ? item : JSON.stringify(item)));
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : (value as AttributeValue);
}

function flatten(object: Record<string, unknown>, lead: string, into: [string, AttributeValue][]): void {
  for (const [key, value] of Object.entries(object)) {
    const name = lead + key;
    if (name.length > LONGEST_NAME) {
      throw new Fault(400, `The name “${name.slice(0, 40)}…” is longer than the limit of ${LONGEST_NAME}.`);
    }
    if (isRecord(value)) flatten(value, `${name}.`, into);
    else if (value !== null && into.push([name, valueOf(value)]) > MOST_VALUES) {
      throw new Fault(400, 'Properties and contexts are limited to 1,000 values each.');
    }
  }
}

/**
 * A request's attributes. Each property is there by its full name, such as "resource.owner". Those of the resource,
 * the action and the context are there by their own name too, and the first of these wins. The subject's are not:
 * what is true of a user comes from the model.
 */
export function attributesOf({ subject, action, resource, context }: Evaluation): Attributes {
  const attributes: Attributes = Object.create(null);
  const parts = [
    ['context', context],
    ['action', action.properties],
    ['resource', resource.properties],
    ['subject', subject.properties],
  ] as const;
  for (const [part, object] of parts) {
    if (!object) continue;
    const entries: [string, AttributeValue][] = [];
    flatten(object, '', entries);
    for (const [name, value] of entries) {
      attributes[`${part}.${name}`] = value;
      // No part may pose as another by a dot in a name.
      if (part !== 'subject' && !FULL_NAME.test(name)) attributes[name] = value;
    }
  }
  attributes['resource.type'] = resource.type;
  attributes['resource.id'] = resource.id;
  return attributes;
}
