import type { Net } from '../../engine/net/net';
import type { Budget, Search, StopReason } from '../search';
import { dependenciesOf } from './dependencies';
import { sizeOf, testOf, type Formula } from './formula';
import { findGrowth, type Growth } from './growth';
import { SleepSets } from './sleep';
import { BATCH, SLICE, Space } from './space';
import { countBits, lowestBit } from './stepper';
import { Stopped } from './store';

export interface Question {
  /** Stop at the first marking that passes. */
  goal?: Formula;
  /** Stop at the first firing of one of these transitions. */
  finishers?: ReadonlySet<number>;
  /** Transitions that never fire. */
  barred?: ReadonlySet<number>;
  /** Stop once the net is shown to be unbounded. */
  watchGrowth?: boolean;
  /** Tells a marking in which the net is stuck from one in which it has come to a proper end. */
  isStuck?: (marking: Int32Array) => boolean;
}

export type Ending =
  | { kind: 'complete' }
  | { kind: 'goal'; sequence: number[] }
  | { kind: 'unbounded'; growth: Growth }
  | { kind: 'stopped'; reason: StopReason };

export interface Exploration {
  ending: Ending;
  space: Space;
  states: number;
  /** Pairs of a marking and a transition enabled in it. */
  edges: number;
  /** The most that its typed arrays held at once. */
  bytes: number;
  /** Per transition, whether some marking that was looked at enables it. */
  everEnabled: boolean[];
  /** A firing sequence to a marking that enables nothing, if one was met. */
  deadlock?: number[];
  /** Likewise, to one that `isStuck`. */
  stuck?: number[];
}

/** What a search notes of each state that it has in hand. */
export class Observer {
  edges = 0;
  deadlock = -1;
  stuck = -1;
  private readonly everEnabled: Int32Array;

  constructor(
    private readonly space: Space,
    private readonly question: Question,
  ) {
    this.everEnabled = new Int32Array(space.stepper.enabled.length);
  }

  /** Returns how many transitions the state enables. */
  observe(state: number): number {
    const { enabled, marking } = this.space.stepper;
    let count = 0;
    for (let word = 0; word < enabled.length; word++) {
      this.everEnabled[word]! |= enabled[word]!;
      count += countBits(enabled[word]!);
    }
    if (count === 0 && this.stuck < 0) {
      if (this.deadlock < 0) this.deadlock = state;
      if (this.question.isStuck?.(marking)) this.stuck = state;
    }
    return count;
  }

  /** Runs the search, and gathers what is known when it ends. */
  *report(search: Search<Ending>): Search<Exploration> {
    const { space, everEnabled } = this;
    let ending: Ending;
    try {
      space.begin();
      ending = yield* search;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      ending = { kind: 'stopped', reason: error.reason };
    }
    const runTo = (state: number): number[] | undefined =>
      state < 0 ? undefined : space.runTo(state, this.question.barred);
    return {
      ending,
      space,
      states: space.store.size,
      edges: this.edges,
      bytes: space.memory.peak,
      everEnabled: space.net.transitions.map((_, index) => ((everEnabled[index >>> 5]! >>> index) & 1) === 1),
      deadlock: runTo(this.deadlock),
      stuck: runTo(this.stuck),
    };
  }
}

/** Lists every state breadth first, so that each firing sequence it reports is a shortest one. */
export function* explore(net: Net, budget: Budget, question: Question = {}): Search<Exploration> {
  const space = new Space(net, budget);
  const observer = new Observer(space, question);
  return yield* observer.report(new Lister(space, observer, question).run());
}

class Lister {
  private readonly sleep: SleepSets;
  /** A bit per transition. */
  private readonly allowed: Int32Array;
  /** Transitions with the same effect have the same twin, and only the first that is enabled need fire. */
  private readonly twins: Int32Array;
  /** Per twin, the latest expansion in which it fired. */
  private readonly fired: Int32Array;
  private expansions = 0;
  private readonly goal: ((marking: Int32Array) => boolean) | undefined;
  private readonly goalSize: number;
  /** What sleeps in the state in hand, and what has been tried from it so far. */
  private readonly passed: Int32Array;
  /** Successors on their way to the store: each a hash, a parent, a sleep set and the words. */
  private batch = new Int32Array(0);
  private stride = 0;
  private filled = 0;
  /** Keeps the reads that warm the cache from being optimised away. */
  private touched = 0;
  /** The first state not yet expanded. States are numbered as found, so the store is also the queue. */
  private next = 0;

  constructor(
    private readonly space: Space,
    private readonly observer: Observer,
    private readonly question: Question,
  ) {
    const { net, stepper, memory } = space;
    this.goal = question.goal && testOf(question.goal);
    this.goalSize = question.goal ? sizeOf(question.goal) : 0;
    this.sleep = new SleepSets(net, memory);
    this.passed = new Int32Array(this.sleep.width);
    this.allowed = new Int32Array(stepper.enabled.length).fill(-1);
    for (const index of question.barred ?? []) {
      if (!question.finishers?.has(index)) this.allowed[index >>> 5]! &= ~(1 << index);
    }
    const firsts = new Map<string, number>();
    this.twins = Int32Array.from(dependenciesOf(net).effects, ({ changes, sets }, index) => {
      const key = JSON.stringify([changes.toSorted((a, b) => a.place - b.place), sets]);
      if (!firsts.has(key)) firsts.set(key, index);
      return firsts.get(key)!;
    });
    this.fired = new Int32Array(net.transitions.length);
  }

  *run(): Search<Ending> {
    const { space } = this;
    this.sleep.push(0, this.passed, 0);
    let nextGrowthCheck = 0;
    for (;;) {
      const sequence = this.expandSome();
      if (sequence) return { kind: 'goal', sequence };
      if (this.next === space.store.size) return { kind: 'complete' };
      if (this.question.watchGrowth && (space.overflow || space.store.size >= nextGrowthCheck)) {
        nextGrowthCheck = space.store.size * 2;
        const growth = findGrowth(space);
        if (growth) return { kind: 'unbounded', growth };
      }
      yield* space.rest();
    }
  }

  /** Returns the run to the goal, if it is met. After an overflow, the same state is expanded again. */
  private expandSome(): number[] | undefined {
    const { space, observer } = this;
    const { store, stepper } = space;
    const { goal, goalSize } = this;
    const { finishers, barred } = this.question;
    this.stride = 2 + this.sleep.width + stepper.packing.words;
    if (this.batch.length !== this.stride * BATCH) this.batch = new Int32Array(this.stride * BATCH);

    while (stepper.work < SLICE && !store.crowded && this.next < store.size) {
      const state = this.next;
      space.visit(state);
      if (goal) {
        if (goal(stepper.marking)) return space.runTo(state, barred);
        stepper.work += goalSize;
      }
      if (finishers) {
        for (const each of finishers)
          if (stepper.isEnabled(each)) return [...space.runTo(state, barred), each];
      }
      const count = observer.observe(state);
      if (!this.expand(state)) break;
      observer.edges += count;
      this.sleep.release(state);
      if (++this.next === store.size) this.flush();
    }
    this.flush();
    return undefined;
  }

  private expand(state: number): boolean {
    const { batch, stride, passed, allowed, twins, fired, sleep } = this;
    const { stepper } = this.space;
    const { enabled } = stepper;
    const { width, commuting } = sleep;
    const asleep = sleep.chunkOf(state);
    const start = sleep.offsetOf(state);
    const expansion = ++this.expansions;
    for (let word = 0; word < width; word++) passed[word] = asleep[start + word]! & enabled[word]!;
    for (let word = 0; word < enabled.length; word++) {
      let bits = enabled[word]! & allowed[word]! & (width > 0 ? ~passed[word]! : -1);
      for (; bits !== 0; bits &= bits - 1) {
        const transition = 32 * word + lowestBit(bits);
        if (fired[twins[transition]!] !== expansion) {
          fired[twins[transition]!] = expansion;
          const at = this.filled;
          if (!stepper.step(transition, batch, at + 2 + width))
            return this.space.overflowed(state, transition);
          batch[at] = stepper.successorHash;
          batch[at + 1] = state;
          for (let each = 0; each < width; each++)
            batch[at + 2 + each] = passed[each]! & commuting[transition * width + each]!;
          if ((this.filled += stride) === batch.length) this.flush();
        }
        if (width > 0) passed[word]! |= bits & -bits;
      }
    }
    return true;
  }

  private flush(): void {
    const { batch, stride, filled, sleep } = this;
    const { store } = this.space;
    let { touched } = this;
    for (let at = 0; at < filled; at += stride) touched ^= store.touch(batch[at]!);
    this.touched = touched;
    for (let at = 0; at < filled; at += stride) {
      if (store.add(batch, at + 2 + sleep.width, batch[at]!, batch[at + 1]!))
        sleep.push(store.size - 1, batch, at + 2);
    }
    this.filled = 0;
  }
}
