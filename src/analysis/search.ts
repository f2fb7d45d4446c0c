import { counted, formatNumber } from '../model/words';

export interface Budget {
  maxStates: number;
  maxBytes: number;
  seconds: number;
}

export const DEFAULT_BUDGET: Budget = { maxStates: 20_000_000, maxBytes: 4 * 2 ** 30, seconds: 600 };

export type StopReason = 'states' | 'memory' | 'time' | 'share' | 'cancelled' | 'tokens';

/**
 * Long work is a generator that yields how much it has done, every few milliseconds. Whoever drives it owns the
 * clock, and may answer a yield with a reason to stop. The work then returns what it knows.
 */
export type Search<Result> = Generator<number, Result, StopReason | undefined>;

/** Drives a search to its end. `check` is asked after each slice. */
export function finish<Result>(
  search: Search<Result>,
  check?: (done: number) => StopReason | undefined,
): Result {
  let step = search.next();
  while (!step.done) step = search.next(check?.(step.value));
  return step.value;
}

/** About a tenth of the budget's time, at a few milliseconds a slice. */
const SLICES_PER_SECOND = 25;

/** One of several searches on one budget. It is stopped before it has used up what the others need. */
export function* shareOf<Result>(budget: Budget, search: Search<Result>): Search<Result> {
  let step = search.next();
  for (let left = budget.seconds * SLICES_PER_SECOND; !step.done; left--)
    step = search.next((yield step.value) ?? (left > 0 ? undefined : 'share'));
  return step.value;
}

/** One of several searches, whose progress is how many of them are `done`, and not its own. */
export function* counting<Result>(done: number, search: Search<Result>): Search<Result> {
  let step = search.next();
  while (!step.done) step = search.next(yield done);
  return step.value;
}

export function describeStop(reason: StopReason, budget: Budget, states: number): string {
  const after = `after ${counted(states, 'state')}`;
  switch (reason) {
    case 'states':
      return `the budget of ${counted(budget.maxStates, 'state')} ran out`;
    case 'memory':
      return `the memory budget of ${formatNumber(Math.round(budget.maxBytes / 2 ** 20))} MB ran out ${after}`;
    case 'time':
      return `the time limit of ${formatNumber(budget.seconds)} s ran out ${after}`;
    case 'share':
      return `its share of the budget ran out ${after}`;
    case 'cancelled':
      return `the search was cancelled ${after}`;
    case 'tokens':
      return 'a place would hold more than 2,147,483,647 tokens';
  }
}

/** Runs some slices of a search. If it is not done by then, the result is undefined and `yield*` carries it on. */
export function* forAWhile<Result>(slices: number, search: Search<Result>): Search<Result | undefined> {
  let step = search.next();
  for (let left = slices - 1; !step.done; left--) {
    const stop = yield step.value;
    if (!stop && left <= 0) return undefined;
    step = search.next(stop);
  }
  return step.value;
}

/** Gives the searches a slice each in turn. Returns the first result that is conclusive, or else the first search's. */
export function* race<Result>(
  searches: readonly Search<Result>[],
  conclusive: (result: Result) => boolean,
): Search<Result> {
  const running = new Set(searches);
  let [first, stop, done]: [Result | undefined, StopReason | undefined, number] = [undefined, undefined, 0];
  while (running.size > 0) {
    for (const search of running) {
      const step = search.next(stop);
      if (!step.done) stop ??= yield (done = Math.max(done, step.value));
      else if (conclusive(step.value)) return step.value;
      else if (running.delete(search) && search === searches[0]) first = step.value;
    }
  }
  return first!;
}
