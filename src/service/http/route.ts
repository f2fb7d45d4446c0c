import * as z from 'zod';
import { isRecord } from '../../formats/record';
import { Fault } from '../faults';

export interface Reply {
  status: number;
  body: string;
  type: string;
  headers?: Record<string, string>;
}

export const JSON_TYPE = 'application/json';
export const XML_TYPE = 'application/xml';

export function json(value: unknown, status = 200): Reply {
  return { status, body: JSON.stringify(value), type: JSON_TYPE };
}

/** How a family of routes words a fault. */
export interface FaultStyle {
  type: string;
  schema: z.ZodType;
  write(message: string): string;
}

export const JSON_FAULTS: FaultStyle = {
  type: JSON_TYPE,
  schema: z.object({ error: z.string() }).meta({ id: 'Error' }),
  write: (error) => JSON.stringify({ error }),
};

export interface Call<Body, Query> {
  body: Body;
  query: Query;
  /** The value of `{id}` in the path. */
  id: string;
  /** The address at which the caller reached the service. */
  base(): string;
}

export interface Answer {
  description: string;
  /** Without one, the body is a fault. */
  schema?: z.ZodType;
  /** Media types that it can have as text, beside JSON if there is a schema. */
  text?: readonly string[];
}

/** The router and the OpenAPI description are both made from these, so neither can have a route that the other lacks. */
export interface Route<Body = unknown, Query = unknown> {
  name: string;
  summary: string;
  method: 'GET' | 'POST';
  path: string;
  /** It needs no token. */
  open?: boolean;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The media types of a body that is passed on as bytes, in place of JSON. */
  bytes?: readonly string[];
  answers: Record<number, Answer>;
  faults?: FaultStyle;
  handle(call: Call<Body, Query>): Reply | Promise<Reply>;
}

export function route<Body = undefined, Query = undefined>(definition: Route<Body, Query>): Route {
  return definition;
}

/** Any JSON object, as it is. `z.record` would drop a key named `__proto__`. */
export const anyObject = z
  .custom<Record<string, unknown>>(isRecord, 'expected an object')
  .meta({ type: 'object' });

/** @throws Fault, naming the first place that is wrong */
export function checked<Value>(schema: z.ZodType<Value>, input: unknown, whole = 'The body'): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issue = schema.safeParse(input, { reportInput: true }).error!.issues[0]!;
  const place = z.core.toDotPath(issue.path) || whole;
  if (issue.code === 'unrecognized_keys') throw new Fault(400, `${place} cannot have “${issue.keys[0]}”.`);
  if (issue.input === undefined) throw new Fault(400, `${place} is missing.`);
  throw new Fault(400, `${place}: ${issue.message.replace(/^Invalid (input|option): /, '')}.`);
}
