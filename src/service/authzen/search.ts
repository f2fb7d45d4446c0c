import { createHash } from 'node:crypto';
import { canonicalJson } from '../../engine/evidence/crypto';
import { find } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { Model } from '../../model/model';
import { outsidersIn, permissionsIn } from '../../model/profiles';
import { Fault } from '../faults';
import { PAGE_LIMIT } from '../routes/shapes';
import type { Answered, PageWanted } from './messages';
import { Pace } from './pace';

/** Candidates from a position on, each with its own position. Positions mean the same on every replica. */
export type Candidates<Item> = (from: number) => Iterable<[number, Item]> | AsyncIterable<[number, Item]>;

export function among<Item>(list: readonly Item[]): Candidates<Item> {
  return function* (from) {
    for (let position = from; position < list.length; position++) yield [position, list[position]!];
  };
}

/** The users, and the outsiders whom a grant names. */
export const principalsIn = memo((model: Model): string[] => [
  ...new Set([...model.users.map(({ id }) => id), ...outsidersIn(model)]),
]);

/** The model's own resources, and those that operations called "resource:action" name for an action. */
export function resourcesFor({ operations, resources }: Model, action: string): string[] {
  const ending = `:${action}`;
  const named = operations
    .filter(({ id }) => id.endsWith(ending))
    .map(({ id }) => id.slice(0, -ending.length));
  return [...new Set([...named, ...resources.map(({ id }) => id)])];
}

/** The actions that make sense on a resource: its own, and the operations that name no resource. */
export function actionsOn(model: Model, resource: string): string[] {
  const [ids, lead] = [model.operations.map(({ id }) => id), `${resource}:`];
  const own = ids.filter((id) => id.startsWith(lead)).map((id) => id.slice(lead.length));
  const permissions = find(model, 'resource', resource) ? permissionsIn(model, resource) : [];
  return [...new Set([...own, ...permissions, ...ids.filter((id) => !id.includes(':'))])];
}

export interface Searching<Item> {
  /** All that the results depend on. A page token holds for the same question only. */
  question: unknown;
  page: PageWanted;
  candidates: Candidates<Item>;
  test(item: Item): Answered | Promise<Answered>;
  result(item: Item): object;
}

/** A page of the candidates that an evaluation permits. */
export async function search<Item>({
  question,
  page,
  candidates,
  test,
  result,
}: Searching<Item>): Promise<object> {
  const seal = createHash('sha256').update(canonicalJson(question)).digest('base64url').slice(0, 16);
  const [, from, sealed] = page?.token ? (/^(\d{1,15})\.(.*)$/.exec(page.token) ?? []) : ['', 0, seal];
  if (sealed !== seal) throw new Fault(400, 'page.token belongs to another search, or to an earlier model.');

  const limit = Math.min(page?.limit || PAGE_LIMIT, PAGE_LIMIT);
  const results: object[] = [];
  let next = '';
  const pace = new Pace();
  for await (const [position, item] of candidates(Number(from))) {
    if ((await test(item)).decision) {
      if (results.length === limit) {
        next = `${position}.${seal}`;
        break;
      }
      results.push(result(item));
    }
    await pace.rest();
  }
  return { page: { next_token: next, count: results.length }, results };
}
