import type { IncomingMessage } from 'node:http';
import { parseJson } from '../../formats/text/json';
import { InputError } from '../../model/input-error';
import { listed } from '../../model/words';
import { Fault } from '../faults';

const BODY_LIMIT = 2 ** 20;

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
    return parseJson({ name: 'The body', text });
  } catch (error) {
    throw error instanceof InputError ? new Fault(400, `${error.message.replace('the file', 'it')}.`) : error;
  }
}
