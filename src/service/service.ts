import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { graphOf } from '../engine/organisation/graph';
import type { HandlerRegistry } from '../engine/profile/handlers';
import type { SourceText } from '../formats/source';
import { prepare } from '../formats/xacml/load';
import { InputError } from '../model/input-error';
import { LAYERS, type Depth } from '../model/layers';
import type { Model } from '../model/model';
import { counted } from '../model/words';
import { authzenRoutes } from './authzen/routes';
import { DatabaseFault } from './faults';
import { watchHealth } from './health';
import { listenerFor } from './http/listener';
import { describeRoutes } from './http/openapi';
import { anyObject, json, route, type Route } from './http/route';
import { tokenCheck } from './http/token';
import { resume } from './instances';
import { bindPortal } from './portal/binding';
import { portalRoutes } from './portal/routes';
import { instanceRoutes } from './routes/instances';
import { profileRoutes } from './routes/profiles';
import { recordRoutes } from './routes/records';
import { Ledger } from './store/ledger';
import { describeDatabase, openDatabase } from './store/open';
import { unfinishedInstances } from './store/tables';
import { enforced, type Enforced } from './store/takeover';
import { xacmlRoute } from './xacml/routes';

export interface ServiceOptions {
  /** What callers send as their bearer token. */
  token: string;
  /** A file's path, a postgres:// URL, or ":memory:" to keep nothing. */
  database: string;
  /** By default, a free one. */
  port?: number;
  /** By default, 127.0.0.1. */
  host?: string;
  /** By default, 4. */
  depth?: Depth;
  /** The address that discovery announces, where a proxy stands in front. */
  publicUrl?: string;
  /** Binds the portal's routes, each as FAMILY=WORKFLOW or FAMILY=WORKFLOW:TASK,TASK,… */
  portal?: readonly string[];
  /** Decide for `context.time` where it is given. Acts take place at the present time all the same. */
  trustTime?: boolean;
  /** Take over a database that has another model, or a later edition of this one. */
  replaceModel?: boolean;
  /** For profiles that name handlers of the host's own. */
  handlers?: HandlerRegistry;
  /** XACML policies that answer XACML requests in the model's place: the root, then those that it refers to. */
  xacml?: readonly SourceText[];
  /** Is told of faults and warnings. By default they go to standard error. */
  log?: (message: string) => void;
}

export interface Service {
  url: string;
  /** The database's address, with no password. */
  database: string;
  /** Answers the calls under way, then lets go of the port and the database. */
  close(): Promise<void>;
}

async function listen(server: Server, port: number, host: string): Promise<string> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(
      code === 'EADDRINUSE'
        ? `port ${port} is in use. Choose another with --port`
        : `port ${port} of ${host} cannot be opened (${code})`,
    );
  });
  const { address, family, port: chosen } = server.address() as AddressInfo;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${chosen}`;
}

async function stop(server: Server): Promise<void> {
  const closed = once(server.close(), 'close');
  // A connection that is kept alive falls idle only after its answer.
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), 5000);
  await closed;
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** Where what is stored and a model that has been edited may not be as its author thinks. */
async function warningsAbout(ledger: Ledger): Promise<string[]> {
  const { world, now } = await ledger.present();
  if (ledger.generation === 1) return [];
  const changes = world.inForce(now).length;
  let stranded = 0;
  for await (const stored of unfinishedInstances(ledger.database)) {
    if ('misfit' in resume(world.document, stored)) stranded++;
  }
  return [
    changes > 0 &&
      `the file is overruled by ${counted(changes, 'stored change')}. GET /v1/changes lists them`,
    stranded > 0 &&
      `this model strands ${counted(stranded, 'instance')}. GET /v1/instances?finished=false says why`,
  ].filter((warning) => warning !== false);
}

async function openLedger(
  rules: Enforced,
  options: ServiceOptions,
  log: (message: string) => void,
): Promise<Ledger> {
  const file = describeDatabase(options.database);
  let database;
  try {
    database = await openDatabase(options.database);
    const ledger = await Ledger.open(database, rules, options.replaceModel ?? false);
    for (const warning of await warningsAbout(ledger)) log(warning);
    return ledger;
  } catch (error) {
    await database?.close().catch(() => {});
    if (error instanceof DatabaseFault)
      throw new InputError(`the database cannot be used: ${error.message}`, { file });
    throw error instanceof InputError ? new InputError(error.reason, { file }) : error;
  }
}

function publicAddress(text: string): string {
  if (/^https?:\/\/[^?#@]+$/i.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw new InputError(`the public URL must be like https://pdp.example.org, not “${text}”`);
}

/** Serves a model over HTTP. @throws InputError */
export async function startService(model: Model, options: ServiceOptions): Promise<Service> {
  const { port = 0, host = '127.0.0.1', depth = 4, portal = [], trustTime = false } = options;
  const { log = (message) => console.error(`fourfold: ${message}`) } = options;
  // Node would take an empty host, as an unset shell variable gives, for every address.
  if (!host) throw new InputError('the host is empty. Give an address such as 127.0.0.1');
  if (!LAYERS.includes(depth)) throw new InputError('the depth must be 1, 2, 3 or 4');
  graphOf(model).assertAcyclic();
  const hasToken = tokenCheck(options.token);
  const publicUrl = options.publicUrl === undefined ? undefined : publicAddress(options.publicUrl);
  const bindings = bindPortal(model, portal);
  const database = describeDatabase(options.database);
  const xacml = await xacmlRoute(options.xacml ?? []);
  const rules = await enforced(await prepare(model), depth, options.xacml ?? []);

  // Taking over the database stops the replicas with an older model, so all else that can fail comes first.
  const early: Parameters<RequestListener>[] = [];
  let listener: RequestListener = (...call) => void early.push(call);
  const server = createServer((incoming, outgoing) => listener(incoming, outgoing));
  const url = await listen(server, port, host);
  const ledger = await openLedger(rules, options, log).catch((error: unknown) => {
    server.close().closeAllConnections();
    throw error;
  });

  const health = watchHealth(ledger, log);
  const setting = { ledger, trustTime, handlers: options.handlers };
  const routes: Route[] = [
    ...authzenRoutes(setting),
    ...profileRoutes(setting),
    ...instanceRoutes(ledger),
    ...recordRoutes(ledger),
    ...portalRoutes(ledger, bindings),
    xacml(setting),
    health.route,
    route({
      name: 'openapi',
      summary: 'This description',
      method: 'GET',
      path: '/openapi.json',
      answers: { 200: { description: 'OpenAPI 3.1.', schema: anyObject } },
      handle: ({ base }) => json(describeRoutes(routes, base())),
    }),
  ];
  listener = listenerFor(routes, { hasToken, publicUrl, log });
  for (const call of early.splice(0)) listener(...call);

  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    health.stop();
    await stop(server);
    await ledger.close();
  };
  return { url, database, close: () => (closing ??= close()) };
}
