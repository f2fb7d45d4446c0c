import type { IncomingMessage } from 'node:http';
import { parseJson } from '../../formats/text/json';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { listed } from '../../model/words';
import { Fault } from '../faults';

export const BODY_LIMIT = 2 ** 20;

const tooLarge = (): Fault => new Fault(413, 'The body is larger than the limit of 1 MB.');

/** Counts the bytes as they come, since a chunked body does not say how long it is. */
export function readBody(incoming: IncomingMessage, types: readonly string[]): Promise<Buffer> {
  const { headers } = incoming;
  if (Number(headers['content-length']) > BODY_LIMIT) throw tooLarge();
  const type = headers['content-type'] ?? '';
  if (type !== types[0] && !types.includes(type.split(';')[0]!.trim().toLowerCase())) {
    throw new Fault(400, `The Content-Type must be ${listed(types, 'or')}.`);
  }
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new Fault(400, 'The body must not be compressed.');
  }
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const take = (chunk: Buffer): void => {
      if ((size += chunk.length) <= BODY_LIMIT) return void chunks.push(chunk);
      incoming.off('data', take);
      reject(tooLarge());
    };
    incoming.on('data', take);
    incoming.on('end', () => resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)));
    incoming.on('error', () => reject(new Fault(400, 'The body was cut off.')));
  });
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** How many keys a JSON text has, repeated ones too. NaN if it is nested too deep. */
function keysWritten(text: string): number {
  let [keys, depth] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      for (index++; index < text.length && text[index] !== '"'; index++) if (text[index] === '\\') index++;
    } else if (character === ':') keys++;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > LIMITS.nesting) return NaN;
  }
  return keys;
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts = Object.values(value);
  return parts.reduce((sum: number, part) => sum + keysIn(part), Array.isArray(value) ? 0 : parts.length);
}

/** What `parseJson` gives for a sound text, at a fraction of its cost. For any other, nothing. */
export function parseSound(text: string): unknown {
  const keys = keysWritten(text);
  if (Number.isNaN(keys)) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return keysIn(value) === keys ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A repeated key is refused: a gateway in front might have checked the other one. */
export function parseBody(bytes: Uint8Array): unknown {
  if (bytes.length === 0) throw new Fault(400, 'The body is empty.');
  let text;
  try {
    text = utf8.decode(bytes);
  } catch {
    throw new Fault(400, 'The body is not UTF-8.');
  }
  try {
    return parseSound(text) ?? parseJson({ name: 'The body', text });
  } catch (error) {
    throw error instanceof InputError ? new Fault(400, `${error.message.replace('the file', 'it')}.`) : error;
  }
}
