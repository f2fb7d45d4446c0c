import { fire, isEnabled, type Marking, type Net } from '../../engine/net/net';
import type { Budget, Search } from '../search';
import { bitsFor, MOST_TOKENS, Packing } from './packing';
import { Stepper } from './stepper';
import { Memory, StateStore, Stopped } from './store';

/** How much of a stepper's `work` is done between two yields: a few milliseconds. */
export const SLICE = 1_000_000;

/** How many successors a search may gather before it adds them to the store. */
export const BATCH = 128;

/** The markings of a net that a search has found so far, and the one it has in hand. */
export class Space {
  readonly memory: Memory;
  readonly store: StateStore;
  stepper: Stepper;
  /** A firing from the state in hand whose result is reachable, but does not fit the packing. */
  overflow: { state: number; transition: number; marking: Marking } | undefined;
  /** No marking that was met has two tokens in one place. */
  safe: boolean;
  private successor: Int32Array;

  constructor(
    readonly net: Net,
    budget: Budget,
  ) {
    const packing = new Packing(net.initial.map(bitsFor));
    this.safe = net.initial.every((tokens) => tokens <= 1);
    this.memory = new Memory(budget.maxBytes);
    this.stepper = new Stepper(net, packing);
    this.store = new StateStore(packing.words, budget.maxStates, this.memory, BATCH + net.transitions.length);
    this.successor = new Int32Array(packing.words);
  }

  /** Adds the initial marking. @throws Stopped */
  begin(): void {
    this.stepper.packing.pack(this.net.initial, this.successor);
    this.stepper.moveTo(this.successor, 0);
    this.store.add(this.successor, 0, this.stepper.hash, -1);
  }

  visit(state: number): void {
    this.stepper.moveTo(this.store.chunkOf(state), this.store.offsetOf(state));
  }

  /** Adds a successor of the state in hand, or returns false and sets `overflow`. @throws Stopped */
  follow(state: number, transition: number): boolean {
    if (!this.stepper.step(transition, this.successor, 0)) return this.overflowed(state, transition);
    this.store.add(this.successor, 0, this.stepper.successorHash, state);
    return true;
  }

  /** The number of a successor of the state in hand, or -1 if it has not been found. */
  lookUp(transition: number): number {
    const { stepper, successor } = this;
    return stepper.step(transition, successor, 0) ? this.store.find(successor, 0, stepper.successorHash) : -1;
  }

  overflowed(state: number, transition: number): false {
    this.overflow = {
      state,
      transition,
      marking: fire(this.net.transitions[transition]!, [...this.stepper.marking]),
    };
    this.safe = false;
    return false;
  }

  /** Between two slices: makes the room that the last one ran out of, or else yields. @throws Stopped */
  *rest(): Search<void> {
    if (!this.overflow && !this.store.crowded) return yield* this.pause();
    if (this.store.crowded) yield* this.pausing(this.store.grow());
    if (this.overflow) yield* this.widen(this.overflow.marking);
    if (this.stepper.work >= SLICE) yield* this.pause();
  }

  /** @throws Stopped */
  *pause(): Search<void> {
    this.stepper.work = 0;
    const stop = yield this.store.size;
    if (stop) throw new Stopped(stop);
  }

  markingOf(state: number): Marking {
    const marking = new Int32Array(this.net.places.length);
    this.stepper.packing.unpack(this.store.chunkOf(state).subarray(this.store.offsetOf(state)), marking);
    return [...marking];
  }

  /** Only parents are stored. The transition between a parent and its child is found again by trying. */
  runTo(state: number, barred?: ReadonlySet<number>): number[] {
    const run: number[] = [];
    const enabled = new Int32Array(this.net.transitions.length);
    for (let child = state; child > 0; child = this.store.parentOf(child)) {
      this.visit(this.store.parentOf(child));
      const candidates = enabled.subarray(0, this.stepper.listEnabled(enabled));
      run.push(candidates.find((each) => !barred?.has(each) && this.lookUp(each) === child)!);
    }
    this.visit(state);
    return run.reverse();
  }

  private *pausing(work: Generator<void, void>): Search<void> {
    while (!work.next().done) yield* this.pause();
  }

  private *widen(marking: Marking): Search<void> {
    if (marking.some((tokens) => tokens > MOST_TOKENS)) throw new Stopped('tokens');
    const { packing: old, work } = this.stepper;
    const packing = old.widenedFor(
      marking,
      this.net.initial.reduce((most, tokens) => Math.max(most, tokens), 0),
    );
    const scratch = new Int32Array(marking.length);
    yield* this.pausing(
      this.store.rewrite(packing.words, (from, into) => {
        old.unpack(from, scratch);
        packing.pack(scratch, into);
      }),
    );
    this.stepper = new Stepper(this.net, packing);
    this.stepper.work = work + 1000 * (marking.length + this.net.transitions.length);
    this.successor = new Int32Array(packing.words);
    this.overflow = undefined;
  }
}

/** The marking after a run, or undefined if some step of it is not enabled. */
export function markingAfter(net: Net, run: readonly number[]): Marking | undefined {
  let marking = net.initial;
  for (const index of run) {
    const transition = net.transitions[index];
    if (!transition || !isEnabled(transition, marking)) return undefined;
    marking = fire(transition, marking);
  }
  return marking;
}
