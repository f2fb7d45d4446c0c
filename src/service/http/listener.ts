import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono, type Context } from 'hono';
import type { RequestListener } from 'node:http';
import { groupBy } from '../../model/memo';
import { DatabaseFault, Fault } from '../faults';
import { parseBody, readBody } from './body';
import { checked, JSON_FAULTS, JSON_TYPE, type Reply, type Route } from './route';

export interface ListenerOptions {
  hasToken(header: string | undefined): boolean;
  publicUrl?: string;
  log(message: string): void;
}

type Exchange = Context<{ Bindings: HttpBindings }>;

const JSON_ONLY = [JSON_TYPE];

/** Replies are written straight to the socket. Going by way of `Response` is quick only if the global is replaced. */
function send({ env: { incoming, outgoing } }: Exchange, { status, body, type, headers }: Reply): Response {
  const requestId = incoming.headers['x-request-id'];
  outgoing.writeHead(status, {
    'Content-Type': type,
    'Content-Length': Buffer.byteLength(body),
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...(requestId !== undefined && { 'X-Request-ID': requestId }),
    ...headers,
  });
  outgoing.end(body);
  return RESPONSE_ALREADY_SENT;
}

function queryOf(exchange: Exchange): Record<string, string> {
  if (!exchange.env.incoming.url!.includes('?')) return {};
  return Object.fromEntries(new URL(exchange.req.url).searchParams);
}

export function listenerFor(routes: readonly Route[], options: ListenerOptions): RequestListener {
  const { hasToken, publicUrl, log } = options;

  function faultOf(error: unknown): Fault {
    if (error instanceof Fault) return error;
    if (error instanceof DatabaseFault) {
      log(`the database failed: ${error.message}`);
      return new Fault(
        503,
        'The database did not answer. If this was an act, read the instance to see if it was stored.',
      );
    }
    log(`internal error: ${error instanceof Error ? error.stack : String(error)}`);
    return new Fault(500, 'Internal error. The cause is in the log of the service.');
  }

  /** `siblings` are the routes with the path that was asked for. */
  async function serve(exchange: Exchange, siblings: readonly Route[]): Promise<Response> {
    const { incoming } = exchange.env;
    const method = incoming.method === 'HEAD' ? 'GET' : incoming.method;
    const route = siblings.find((each) => each.method === method);
    try {
      if (!route?.open && !hasToken(incoming.headers.authorization)) {
        throw new Fault(401, 'Send the token of the service, as “Authorization: Bearer TOKEN”.');
      }
      if (siblings.length === 0)
        throw new Fault(404, 'There is no such route. GET /openapi.json lists them.');
      if (!route) throw new Fault(405, `This route does not take ${method}.`);

      const body = route.body
        ? checked(route.body, parseBody(await readBody(incoming, JSON_ONLY)))
        : route.bytes && (await readBody(incoming, route.bytes));
      const query = route.query && checked(route.query, queryOf(exchange), 'The query');
      const id = route.path.includes('{id}') ? exchange.req.param('id')! : '';
      const base = (): string => publicUrl ?? new URL(exchange.req.url).origin;
      return send(exchange, await route.handle({ body, query, id, base }));
    } catch (error) {
      const { status, message } = faultOf(error);
      const { type, write } = siblings[0]?.faults ?? JSON_FAULTS;
      const headers: Reply['headers'] = {};
      if (status === 401) headers['WWW-Authenticate'] = 'Bearer realm="fourfold"';
      if (status === 405) headers.Allow = siblings.map((each) => each.method).join(', ');
      return send(exchange, { status, type, body: write(message), headers });
    }
  }

  const app = new Hono<{ Bindings: HttpBindings }>();
  for (const [path, siblings] of groupBy(routes, (route) => route.path)) {
    app.all(path.replace('{id}', ':id'), (exchange) => serve(exchange, siblings));
  }
  app.notFound((exchange) => serve(exchange, []));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}
