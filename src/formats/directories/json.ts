import type * as z from 'zod';
import { InputError } from '../../model/input-error';
import type { SourceText } from '../source';
import { lineOfPath } from '../text/json';

export interface JsonSource extends SourceText {
  json: unknown;
}

/** Keeps only what the schema names, so secrets go no further. A fault names the field, never its value. */
export function checked<Value>(
  schema: z.ZodType<Value>,
  value: unknown,
  { name, text }: SourceText,
  at: (string | number)[],
): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  const path = [...at, ...(issue.path as (string | number)[])];
  throw new InputError(`${path.join('.')}: ${issue.message.replace(/^Invalid input: /, '')}`, {
    file: name,
    line: lineOfPath(text, path),
  });
}
