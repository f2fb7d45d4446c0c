import type { Search } from '../search';
import { trapOutside, type Completion } from './completion';
import { SLICE, type Space } from './space';
import { CHUNK, CHUNK_BITS, Stopped } from './store';

export interface Sweep {
  /** A run after which the case can never complete. */
  doomed?: number[];
  /** A run to a marking with a surplus. */
  unclean?: number[];
}

/** Of a space that lacks some states, only so many are looked at. */
const MOST_PARTIAL = 200_000;

/**
 * Goes over the states of a search from last to first, and works out from which of them the case can complete.
 * In a `closed` space, a successor that is missing can be ignored. In any other, it may lead anywhere, so that a run
 * that is reported is a fault for certain. Returns undefined if it is stopped.
 */
export function* sweep(space: Space, completion: Completion, closed: boolean): Search<Sweep | undefined> {
  try {
    return yield* new Sweeper(space, completion, closed).run();
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    throw error;
  }
}

const CAN_COMPLETE = -1;

class Sweeper {
  private readonly size: number;
  private readonly trap: number[];
  private readonly enabled: Int32Array;
  /** Per state, CAN_COMPLETE, or else the first link in the list of the states that wait to hear if it can. */
  private readonly status: Int32Array;
  /** Pairs of a waiting state and the next link. Link 0 ends a list. */
  private readonly links: Int32Array[] = [];
  private linked = 1;
  /** Lists of waiting states that have yet to be told. */
  private readonly news: number[] = [];
  private unclean = -1;

  constructor(
    private readonly space: Space,
    private readonly completion: Completion,
    private readonly closed: boolean,
  ) {
    this.size = closed ? space.store.size : Math.min(space.store.size, MOST_PARTIAL);
    this.trap = trapOutside(space.net, completion.ends);
    this.enabled = new Int32Array(space.net.transitions.length);
    this.status = space.memory.allocate(this.size);
  }

  *run(): Search<Sweep> {
    const { space } = this;
    for (let state = this.size - 1; state >= 0 || this.news.length > 0;) {
      if (this.news.length > 0) this.tell(this.news.pop()!);
      else this.examine(state--);
      if (space.stepper.work >= SLICE) yield* space.pause();
    }
    const runTo = (state: number): number[] | undefined => (state < 0 ? undefined : space.runTo(state));
    return {
      doomed: runTo(this.status.findIndex((each) => each !== CAN_COMPLETE)),
      unclean: runTo(this.unclean),
    };
  }

  private examine(state: number): void {
    const { space, completion, enabled, status } = this;
    space.visit(state);
    const { marking } = space.stepper;
    space.stepper.work += 40 + marking.length;
    if (completion.surplus(marking)) this.unclean = state;
    if (completion.isComplete(marking)) return this.settle(state);
    for (const place of this.trap) if (marking[place]! > 0) return;
    const count = space.stepper.listEnabled(enabled);
    for (let each = 0; each < count; each++) {
      const next = (enabled[each] = space.lookUp(enabled[each]!));
      if (next < 0 || next >= this.size ? !this.closed : status[next] === CAN_COMPLETE)
        return this.settle(state);
    }
    for (let each = 0; each < count; each++) if (enabled[each]! >= 0) this.wait(state, enabled[each]!);
  }

  private wait(state: number, on: number): void {
    const link = this.linked++;
    const chunk = (this.links[link >>> CHUNK_BITS] ??= this.space.memory.allocate(2 * CHUNK));
    chunk[2 * (link & (CHUNK - 1))] = state;
    chunk[2 * (link & (CHUNK - 1)) + 1] = this.status[on]!;
    this.status[on] = link;
  }

  private settle(state: number): void {
    if (this.status[state]! > 0) this.news.push(this.status[state]!);
    this.status[state] = CAN_COMPLETE;
  }

  private tell(first: number): void {
    for (let link = first; link !== 0; this.space.stepper.work += 10) {
      const chunk = this.links[link >>> CHUNK_BITS]!;
      this.settle(chunk[2 * (link & (CHUNK - 1))]!);
      link = chunk[2 * (link & (CHUNK - 1)) + 1]!;
    }
  }
}
