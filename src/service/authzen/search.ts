import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { canonicalJson } from '../../engine/evidence/crypto';
import { memo } from '../../model/memo';
import type { Model } from '../../model/model';
import { Fault } from '../faults';
import { PAGE_LIMIT } from '../routes/shapes';
import type { Answered, PageWanted } from './messages';

/** Candidates from a position on, each with its own position. Positions mean the same on every replica. */
export type Candidates<Item> = (from: number) => Iterable<[number, Item]> | AsyncIterable<[number, Item]>;

export function among<Item>(list: readonly Item[]): Candidates<Item> {
  return function* (from) {
    for (let position = from; position < list.length; position++) yield [position, list[position]!];
  };
}

/** The resources that operations called "resource:action" name for an action. */
export function resourcesFor({ operations }: Model, action: string): string[] {
  const ending = `:${action}`;
  return operations.filter(({ id }) => id.endsWith(ending)).map(({ id }) => id.slice(0, -ending.length));
}

const plainActions = memo((operations: Model['operations']) =>
  operations.map(({ id }) => id).filter((id) => !id.includes(':')),
);

/** The actions that make sense on a resource: its own, and the operations that name none. */
export function actionsOn({ operations }: Model, resource: string): string[] {
  const lead = `${resource}:`;
  const own = operations.filter(({ id }) => id.startsWith(lead)).map(({ id }) => id.slice(lead.length));
  return [...new Set([...own, ...plainActions(operations)])];
}

export interface Searching<Item> {
  /** All that the results depend on. A page token holds for the same question only. */
  question: unknown;
  page: PageWanted;
  candidates: Candidates<Item>;
  test(item: Item): Answered | Promise<Answered>;
  result(item: Item): object;
}

/** A page of the candidates that an evaluation permits. Decisions are answered in between its slices. */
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
  let pause = performance.now() + 5;
  for await (const [position, item] of candidates(Number(from))) {
    if ((await test(item)).decision) {
      if (results.length === limit) {
        next = `${position}.${seal}`;
        break;
      }
      results.push(result(item));
    }
    if (performance.now() > pause) pause = await setImmediate().then(() => performance.now() + 5);
  }
  return { page: { next_token: next, count: results.length }, results };
}
