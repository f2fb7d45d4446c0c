import { isOver, type Instance } from '../../engine/workflow/instance';
import { byId } from '../../model/lookup';
import type { Budget, Search, StopReason } from '../search';
import type { Core, Deed, Moves, Successor } from './moves';

/** One step of a run in the search's terms, with the state after it. */
export interface Trail {
  core: Core;
  helpers: readonly Instance[];
  /** How many helper instances the run has opened. */
  opened: number;
  deed?: Deed;
  before?: Trail;
}

export type Outcome<Found> = { states: number } & (
  { kind: 'found'; found: Found } | { kind: 'exhausted' } | { kind: 'stopped'; reason: StopReason }
);

export interface Limits {
  /** How many helper instances may be open at once. Opening another gives up the oldest. */
  mostOpen?: number;
  /** How many a run may open in all. */
  mostOpened?: number;
  /** Runs of more steps than this are not looked at. */
  mostSteps?: number;
  /** How many moves may be tried. */
  mostWork?: number;
}

const BYTES_PER_STATE = 1200;

/** Breadth first by the number of steps that users take, so that the first run to be confirmed is a shortest one. */
export function* exploreRuns<Found>(
  moves: Moves,
  budget: Budget,
  { mostOpen = Infinity, mostOpened = Infinity, mostSteps = Infinity, mostWork = Infinity }: Limits,
  confirm: (trail: Trail) => Found | undefined,
): Search<Outcome<Found>> {
  const keyOf = ({ core, helpers }: Trail): string =>
    moves.keyOf(core) + helpers.map(moves.idOf).sort().join();
  const seen = new Set<string>();
  let candidates = new Map<string, Trail>([['', { core: moves.start, helpers: [], opened: 0 }]]);
  let work = 0;
  const check = function* (): Search<StopReason | undefined> {
    const states = seen.size + candidates.size;
    if (work > mostWork) return 'states';
    return overBudget(moves, budget, states) ?? (++work % 300 === 0 ? yield states : undefined);
  };

  for (let steps = 0; candidates.size > 0; steps++) {
    // Time passes for free, so a level is closed under it before any step is taken from it.
    const level: Trail[] = [];
    const arriving = [...candidates.values()];
    candidates = new Map();
    for (const trail of arriving) {
      const key = keyOf(trail);
      if (seen.has(key)) continue;
      seen.add(key);
      level.push(trail);
      for (const { core, deed } of moves.free(trail.core))
        arriving.push({ ...trail, core, deed, before: trail });
      const found = moves.holdsAlready(trail.core, usersFor(moves, trail)) ? confirm(trail) : undefined;
      if (found) return { kind: 'found', found, states: seen.size };
      const reason = yield* check();
      if (reason) return { kind: 'stopped', reason, states: seen.size };
    }
    if (steps >= mostSteps) break;

    for (const trail of level) {
      for (const next of successors(moves, trail, mostOpen, trail.opened < mostOpened)) {
        const found = next?.wins ? confirm(next) : undefined;
        if (found) return { kind: 'found', found, states: seen.size };
        const key = next && next.deed!.kind !== 'perform' && keyOf(next);
        if (key && !seen.has(key) && !candidates.has(key)) candidates.set(key, next);
        const reason = yield* check();
        if (reason) return { kind: 'stopped', reason, states: seen.size };
      }
    }
  }
  return { kind: 'exhausted', states: seen.size };
}

function* successors(
  moves: Moves,
  before: Trail,
  mostOpen: number,
  mayOpen: boolean,
): Generator<(Trail & { wins?: boolean }) | undefined> {
  const users = usersFor(moves, before);
  const extend = (
    next: Successor | undefined,
    others: readonly Instance[],
    opened = before.opened,
  ): (Trail & { wins?: boolean }) | undefined => {
    if (!next) return undefined;
    const helpers = next.helper && !isOver(next.helper) ? [...others, next.helper].slice(-mostOpen) : others;
    return { core: next.core, deed: next.deed, wins: next.wins, helpers, opened, before };
  };
  for (const [index, helper] of before.helpers.entries()) {
    for (const next of moves.inHelper(before.core, helper, users))
      yield extend(next, before.helpers.toSpliced(index, 1));
  }
  for (const next of moves.own(before.core, users)) yield extend(next, before.helpers);
  if (mayOpen)
    for (const next of moves.openHelper(before.core, users))
      yield extend(next, before.helpers, before.opened + 1);
}

/**
 * Those whom the state mentions, and of each class two whom it does not: one to act and one to be acted on.
 * Case data can name any member, so where they name users at all, everyone is tried.
 */
function usersFor({ problem }: Moves, { core, helpers }: Trail): string[] {
  const outsiders = [...problem.controlled].filter((user) => !byId(problem.world.document.users, user));
  if (problem.dataNamesUsers || problem.cast.every((members) => members.length <= 2))
    return [...outsiders, ...problem.cast.flat()];
  const mentioned = new Set([
    ...core.recruited,
    ...core.world.changes.flatMap((change) =>
      change.kind === 'delegate' ? [change.from, change.to] : 'user' in change ? [change.user] : [],
    ),
    ...[core.main, ...helpers].flatMap(
      (instance) => instance?.history.flatMap(({ user, givers }) => [user, ...givers]) ?? [],
    ),
  ]);
  const fresh = problem.fluid ? 2 : 1;
  return [
    ...outsiders,
    ...problem.cast.flatMap((members) => [
      ...members.filter((user) => mentioned.has(user)),
      ...members.filter((user) => !mentioned.has(user)).slice(0, fresh),
    ]),
  ];
}

/**
 * Looks for the goal as if every helper instance that can ever arise stayed available, in any number, for ever.
 * That is more than attackers can do, and finite. So if the goal is not found, no number of instances reaches it.
 */
export function* exploreWithPool(moves: Moves, budget: Budget): Search<Outcome<true>> {
  const { controlled, cast } = moves.problem;
  const users = [...new Set([...controlled, ...cast.flat()])];
  const cores = new Map([[moves.keyOf(moves.start), { core: moves.start, tried: -1 }]]);
  const pool: Instance[] = [];
  const pooled = new Set<number>();
  let work = 0;

  for (let settled = false; !settled;) {
    settled = true;
    for (const entry of cores.values()) {
      const { core } = entry;
      for (; entry.tried < pool.length; entry.tried++) {
        settled = false;
        if (entry.tried < 0 && moves.holdsAlready(core, users))
          return { kind: 'found', found: true, states: cores.size };
        const sources =
          entry.tried < 0
            ? [moves.free(core), moves.own(core, users), moves.openHelper(core, users)]
            : [moves.inHelper(core, pool[entry.tried]!, users)];
        for (const source of sources) {
          for (const next of source) {
            const states = cores.size + pool.length;
            if (next?.wins) return { kind: 'found', found: true, states };
            if (next && !cores.has(moves.keyOf(next.core)))
              cores.set(moves.keyOf(next.core), { core: next.core, tried: -1 });
            if (next?.helper && !pooled.has(moves.idOf(next.helper)) && pooled.add(moves.idOf(next.helper)))
              pool.push(next.helper);
            const reason =
              overBudget(moves, budget, states) ?? (++work % 300 === 0 ? yield states : undefined);
            if (reason) return { kind: 'stopped', reason, states };
          }
        }
      }
    }
  }
  return { kind: 'exhausted', states: cores.size + pool.length };
}

/** These states live on the JavaScript heap, whose own limit is far below that of typed arrays. */
function overBudget(moves: Moves, budget: Budget, states: number): StopReason | undefined {
  if (states > budget.maxStates) return 'states';
  return 3 * (states * BYTES_PER_STATE + moves.bytes) > budget.maxBytes ? 'memory' : undefined;
}
