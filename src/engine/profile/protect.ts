import type { Cell } from '../../model/model';
import { READ } from '../../model/profiles';
import { changedCells, validateAction, type Action, type ActionResult } from './action';
import type { HandlerRegistry } from './handlers';
import { emptyProfile, trimProfile, type AccessControl, type Profile, type ProfileQuery } from './profile';
import { viewOf, type Table, type View } from './view';

type Awaitable<Value> = Value | Promise<Value>;

/** A resource that checks nothing: it gives all it has to whoever calls, and stores whatever it is given. */
export interface UnrestrictedResource {
  id: string;
  read(): Awaitable<Omit<Table, 'id'>>;
  /** Called only for a permitted change. `before` is the row that was judged, for a store that others write too. */
  write?(row: number, cells: Cell[], before: readonly Cell[]): Awaitable<void>;
}

export interface Platform<Token> {
  /** The identity provider: the principal behind a token, or nothing. */
  identify(token: Token): Awaitable<string | undefined>;
  accessControl: AccessControl;
  handlers?: HandlerRegistry;
}

export interface Call<Token> extends Pick<ProfileQuery, 'at' | 'place' | 'subject'> {
  token: Token;
}

export interface ProtectedResource<Token> {
  view(call: Call<Token>, permission?: string): Promise<View>;
  act(call: Call<Token>, action: Action): Promise<ActionResult>;
}

/** Wraps handlers round a resource. Each call goes to the identity provider, access control and the handlers in turn. */
export function protect<Token>(
  resource: UnrestrictedResource,
  platform: Platform<Token>,
): ProtectedResource<Token> {
  const { id } = resource;
  const { handlers } = platform;
  const prepare = async ({ token, at, place, subject }: Call<Token>): Promise<[Profile, Table]> => {
    const principal = await platform.identify(token);
    const query = { principal: principal ?? '', at, place, subject, resource: id };
    const profile = principal
      ? trimProfile(await platform.accessControl(query), query)
      : { ...emptyProfile(query), refusal: 'The identity provider does not know who is asking.' };
    const { columns, rows } = profile.subjects.length > 0 ? await resource.read() : { columns: [], rows: [] };
    return [profile, { id, columns, rows }];
  };
  const act = async (call: Call<Token>, action: Action): Promise<ActionResult> => {
    const [profile, table] = await prepare(call);
    const result = validateAction(profile, table, action, handlers);
    const { row, changes = {} } = action;
    if (!result.permitted || row === undefined || Object.keys(changes).length === 0) return result;
    if (!resource.write) return { permitted: false, exception: 'This resource cannot be changed.' };
    await resource.write(row, changedCells(table, table.rows[row]!, action), table.rows[row]!);
    return result;
  };

  // Actions take turns, so that none is judged on a row that another is about to change.
  let latest: Promise<unknown> = Promise.resolve();
  return {
    view: async (call, permission = READ) => viewOf(...(await prepare(call)), permission, { handlers }),
    act(call, action) {
      const result = latest.then(() => act(call, action));
      latest = result.catch(() => undefined);
      return result;
    },
  };
}
