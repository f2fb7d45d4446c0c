import { isEnabled, type Net } from '../../engine/net/net';
import { forAWhile, type Budget, type Search, type StopReason } from '../search';
import { stuckTest, type Completion } from './completion';
import { coveringMarkings } from './coverability';
import { isPlain } from './dependencies';
import { isStructurallyBounded } from './equation';
import { explore, type Exploration } from './explore';
import type { Growth } from './growth';
import { exploreReduced } from './reduced';
import { sweep } from './sweep';

/** What is known of a bare net. A fault is shown by a run, ruled out by `false`, or absent if it is not settled. */
export interface Facts {
  growth?: Growth | false;
  deadlock?: number[] | false;
  stuck?: number[] | false;
  doomed?: number[] | false;
  unclean?: number[] | false;
  safe?: boolean;
  /** Per transition, whether it can ever fire. */
  fires: (boolean | undefined)[];
}

export type Listing = { states: number } & (
  { kind: 'complete'; edges: number } | { kind: 'unbounded' } | { kind: 'stopped'; reason: StopReason }
);

/** In slices. Most nets are listed within the first. The reduced search then has a turn before the listing goes on. */
const [FIRST_TURN, REDUCED_TURN] = [30, 60];

/** How much of an unbounded net is searched for runs that show faults. */
const SAMPLE = 50_000;

/** Lists the states, and settles by other means what it can of a net that has too many. */
export function* gatherFacts(
  net: Net,
  completion: Completion | undefined,
  budget: Budget,
): Search<{ listing: Listing; facts: Facts }> {
  const listAll = listedFacts(net, completion, budget, true);
  const reduce = reducedFacts(net, completion, budget);
  const early = yield* forAWhile(FIRST_TURN, listAll);
  const reduced = early ? undefined : yield* forAWhile(REDUCED_TURN, reduce);
  const { listing, facts } = early ?? (yield* listAll);
  const all = reduced ? [facts, reduced] : [facts];

  if (listing.kind === 'unbounded') {
    const sample = { ...budget, maxStates: Math.min(budget.maxStates, SAMPLE) };
    all.push((yield* listedFacts(net, completion, sample, false)).facts);
    all.push(yield* reducedFacts(net, completion, sample), yield* coveredFacts(net, completion));
  } else if (listing.kind === 'stopped') {
    if (facts.growth === undefined && (yield* isStructurallyBounded(net)))
      all.push({ growth: false, fires: [] });
    if (!reduced && !facts.stuck) all.push(yield* reduce);
  }
  return { listing, facts: merged(net, completion, all) };
}

/** The first to settle a fact is believed, which keeps the shortest runs. */
function merged(net: Net, completion: Completion | undefined, all: Facts[]): Facts {
  const first = <Value>(read: (facts: Facts) => Value): Value | undefined =>
    all.map(read).find((value) => value !== undefined);
  const stuck = first((each) => each.stuck);
  const doomed = first((each) => each.doomed) ?? (stuck || undefined);
  // With end places, only a complete marking can have a surplus.
  const neverEnds = completion?.kind === 'places' && doomed && doomed.length === 0;
  return {
    growth: first((each) => each.growth),
    deadlock: first((each) => each.deadlock),
    stuck,
    doomed,
    unclean: neverEnds ? false : first((each) => each.unclean),
    safe: first((each) => each.safe),
    fires: net.transitions.map((_, index) => first((each) => each.fires[index])),
  };
}

/** What was seen. `exhaustive` says that what was not seen does not exist. */
function seen({ deadlock, stuck, everEnabled, space }: Exploration, exhaustive: boolean): Facts {
  const otherwise = exhaustive ? false : undefined;
  return {
    deadlock: deadlock ?? otherwise,
    stuck: stuck ?? otherwise,
    safe: space.safe ? undefined : false,
    fires: everEnabled.map((enabled) => enabled || undefined),
  };
}

function* listedFacts(
  net: Net,
  completion: Completion | undefined,
  budget: Budget,
  watchGrowth: boolean,
): Search<{ listing: Listing; facts: Facts }> {
  const found = yield* explore(net, budget, { watchGrowth, isStuck: stuckTest(net, completion) });
  const { ending, states, edges, space, everEnabled } = found;
  const facts = seen(found, ending.kind === 'complete');
  if (ending.kind === 'unbounded')
    return {
      listing: { kind: 'unbounded', states },
      facts: { ...facts, growth: ending.growth, safe: false },
    };
  const swept = completion && (yield* sweep(space, completion, ending.kind === 'complete'));
  if (ending.kind === 'stopped') return { listing: { ...ending, states }, facts: { ...facts, ...swept } };
  return {
    listing: { kind: 'complete', states, edges },
    facts: {
      ...facts,
      ...(swept && { doomed: swept.doomed ?? false, unclean: swept.unclean ?? false }),
      growth: false,
      safe: space.safe,
      fires: everEnabled,
    },
  };
}

/**
 * From each of its states, the reduced space reaches all the deadlocks that the net does. So where completing is a
 * deadlock, it shows whether a case can always complete. If it can, no transition is put off for ever, and a surplus
 * that lasts is still there at the end: so it settles the other two parts of soundness as well.
 */
export function* reducedFacts(net: Net, completion: Completion | undefined, budget: Budget): Search<Facts> {
  const found = yield* exploreReduced(net, budget, {
    order: 'promising',
    isStuck: stuckTest(net, completion),
  });
  const exhaustive = found.ending.kind === 'complete';
  const facts = seen(found, exhaustive);
  const closed = exhaustive && !!completion?.lasting;
  const swept = completion && (yield* sweep(found.space, completion, closed));
  if (!swept || !closed || swept.doomed) return { ...facts, ...swept };
  return { ...facts, doomed: false, unclean: swept.unclean ?? false, fires: found.everEnabled };
}

function* coveredFacts(net: Net, completion: Completion | undefined): Search<Facts> {
  const markings = yield* coveringMarkings(net);
  if (!markings) return { fires: [] };
  const exact = isPlain(net) || undefined;
  const clean = completion && !markings.some((marking) => completion.mayHaveSurplus(marking));
  return {
    unclean: clean ? false : undefined,
    fires: net.transitions.map(
      (each) => markings.some((marking) => isEnabled({ ...each, inhibitors: [] }, marking)) && exact,
    ),
  };
}
