import * as z from 'zod';
import { version } from '../../../package.json';
import { groupBy } from '../../model/memo';
import { JSON_FAULTS, JSON_TYPE, type Answer, type Route } from './route';

type Schema = z.core.JSONSchema.JSONSchema;

/** Turns zod schemas into JSON Schema, and gathers those that have an id. */
class Components {
  readonly schemas: Record<string, Schema> = {};

  of(schema: z.ZodType): Schema {
    // Wrapped, so that a schema with an id becomes a reference at the top as well.
    const made = z.toJSONSchema(z.object({ schema }), { io: 'input', unrepresentable: 'any' });
    const moved = JSON.stringify(made).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { $defs = {}, properties } = JSON.parse(moved) as Schema;
    Object.assign(this.schemas, $defs);
    return properties!.schema as Schema;
  }
}

const asText = (types: readonly string[] = []): object =>
  Object.fromEntries(types.map((type) => [type, { schema: { type: 'string' } }]));

function answersOf(route: Route): Record<number, Answer> {
  const hasBody = !!(route.body ?? route.bytes);
  const answers: Record<number, Answer> = {};
  if (hasBody || route.query) answers[400] = { description: 'The request is malformed.' };
  if (!route.open) answers[401] = { description: 'The token is missing or wrong.' };
  if (hasBody) answers[413] = { description: 'The body is larger than 1 MB.' };
  answers[503] = { description: 'The database does not answer, or has a newer model than this replica.' };
  return { ...answers, ...route.answers };
}

function operationOf(route: Route, components: Components): object {
  const { name, summary, path, open, query, body, bytes, faults = JSON_FAULTS } = route;
  const { properties = {}, required = [] } = query ? components.of(query) : ({} as Schema);
  const contentOf = ({ schema, text }: Pick<Answer, 'schema' | 'text'>): object =>
    schema || text
      ? { ...(schema && { [JSON_TYPE]: { schema: components.of(schema) } }), ...asText(text) }
      : { [faults.type.split(';')[0]!]: { schema: components.of(faults.schema) } };
  return {
    operationId: name,
    summary,
    ...(open && { security: [] }),
    parameters: [
      ...(path.includes('{id}')
        ? [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }]
        : []),
      ...Object.entries(properties).map(([key, schema]) => ({
        name: key,
        in: 'query',
        required: required.includes(key),
        schema,
      })),
    ],
    ...((body || bytes) && {
      requestBody: { required: true, content: contentOf({ schema: body, text: bytes }) },
    }),
    responses: Object.fromEntries(
      Object.entries(answersOf(route)).map(([status, answer]) => [
        status,
        { description: answer.description, content: contentOf(answer) },
      ]),
    ),
  };
}

/** The OpenAPI 3.1 description of the routes. */
export function describeRoutes(routes: readonly Route[], url: string): object {
  const components = new Components();
  const paths = [...groupBy(routes, ({ path }) => path)].map(([path, siblings]) => [
    path,
    Object.fromEntries(siblings.map((route) => [route.method.toLowerCase(), operationOf(route, components)])),
  ]);
  return {
    openapi: '3.1.0',
    info: { title: 'Fourfold decision service', version },
    servers: [{ url }],
    security: [{ token: [] }],
    paths: Object.fromEntries(paths),
    components: {
      schemas: components.schemas,
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
