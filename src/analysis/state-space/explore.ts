import { fire, isEnabled, type Marking, type Net } from '../../engine/net/net';
import type { Budget, Search, StopReason } from '../search';
import { findGrowth, type Growth } from './growth';
import { bitsFor, MOST_TOKENS, Packing } from './packing';
import { Stepper } from './stepper';
import { StateStore, StoreFull } from './store';

export interface Question {
  /** Stop at the first marking that passes. */
  goal?: (marking: Int32Array) => boolean;
  /** Stop at the first firing of one of these transitions. */
  finishers?: ReadonlySet<number>;
  /** Transitions that never fire. */
  barred?: ReadonlySet<number>;
  /** Stop once the net is shown to be unbounded. */
  watchGrowth?: boolean;
}

export type Ending =
  | { kind: 'complete' }
  | { kind: 'goal'; sequence: number[] }
  | { kind: 'unbounded'; growth: Growth }
  | { kind: 'stopped'; reason: StopReason };

export interface Exploration {
  ending: Ending;
  states: number;
  /** Pairs of a marking and a transition enabled in it. */
  edges: number;
  bytes: number;
  /** Per transition, whether some marking that was looked at enables it. */
  everEnabled: boolean[];
  /** A shortest firing sequence to a marking that enables nothing, if one was met. */
  deadlock?: number[];
  /** Likewise, to one that also leaves a token in a place that some arc leads out of. That is no proper end. */
  stuck?: number[];
}

const [ORDINARY, BARRED, FINISHER] = [0, 1, 2];

/** Roughly how many places and firings are handled between two yields. */
const SLICE = 400_000;

/** Explores breadth first, so that every firing sequence it reports is a shortest one. */
export function* explore(net: Net, budget: Budget, question: Question = {}): Search<Exploration> {
  const explorer = new Explorer(net, budget, question);
  let ending: Ending | undefined;
  try {
    ending = yield* explorer.run();
  } catch (error) {
    if (!(error instanceof StoreFull)) throw error;
    ending = { kind: 'stopped', reason: error.reason };
  }
  const { store, edges, deadlock, stuck } = explorer;
  const everEnabled = Array.from(explorer.everEnabled, Boolean);
  return { ending, states: store.size, edges, bytes: store.bytes, everEnabled, deadlock, stuck };
}

class Explorer {
  readonly store: StateStore;
  readonly everEnabled: Uint8Array;
  edges = 0;
  deadlock: number[] | undefined;
  stuck: number[] | undefined;
  private stepper: Stepper;
  private readonly innerPlaces: number[];
  private readonly treatment: Uint8Array;
  /** The first state not yet expanded. States are numbered as found, so the store is also the queue. */
  private next = 0;

  constructor(
    private readonly net: Net,
    budget: Budget,
    private readonly question: Question,
  ) {
    this.stepper = new Stepper(net, new Packing(net.initial.map(bitsFor)));
    this.store = new StateStore(this.stepper.packing.words, budget.maxStates, budget.maxBytes);
    this.innerPlaces = [
      ...new Set(net.transitions.flatMap(({ inputs }) => inputs.map(({ place }) => place))),
    ];
    this.everEnabled = new Uint8Array(net.transitions.length);
    this.treatment = Uint8Array.from(net.transitions, (_, index) =>
      question.finishers?.has(index) ? FINISHER : question.barred?.has(index) ? BARRED : ORDINARY,
    );
  }

  *run(): Search<Ending> {
    this.stepper.load(this.net.initial);
    this.store.add(this.stepper.successor, this.stepper.successorHash, -1);
    let nextGrowthCheck = 0;
    while (this.next < this.store.size) {
      const result = this.expandSome();
      if (result && 'kind' in result) return result;
      if (this.question.watchGrowth && (result || this.store.size >= nextGrowthCheck)) {
        nextGrowthCheck = this.store.size * 2;
        const { markings, sequence } = this.runTo(result ? this.next : this.store.size - 1);
        const growth = result
          ? findGrowth(this.net, [...markings, result.marking], [...sequence, result.transition])
          : findGrowth(this.net, markings, sequence);
        if (growth) return { kind: 'unbounded', growth };
      }
      const reason = result ? yield* this.widen(result.marking) : undefined;
      const stop = reason ?? (this.next < this.store.size ? yield this.store.size : undefined);
      if (stop) return { kind: 'stopped', reason: stop };
    }
    return { kind: 'complete' };
  }

  /** Returns an ending, or a firing whose result does not fit the packing. Its state is then expanded again. */
  private expandSome(): Ending | { transition: number; marking: Marking } | undefined {
    const { store, stepper, everEnabled, treatment, net } = this;
    const { goal } = this.question;
    for (let work = 0; work < SLICE && this.next < store.size; this.next++) {
      const state = this.next;
      store.read(state, stepper.current);
      const count = stepper.listEnabled();
      if (goal?.(stepper.marking)) return { kind: 'goal', sequence: this.runTo(state).sequence };
      if (count === 0 && !this.stuck) this.noteDeadlock(state);
      for (let each = 0; each < count; each++) {
        const transition = stepper.enabled[each]!;
        everEnabled[transition] = 1;
        if (treatment[transition] === BARRED) continue;
        if (treatment[transition] === FINISHER) {
          return { kind: 'goal', sequence: [...this.runTo(state).sequence, transition] };
        }
        if (!stepper.step(transition)) {
          const marking = fire(net.transitions[transition]!, Array.from(stepper.marking));
          if (!stepper.load(marking)) return { transition, marking };
          work += 10 * marking.length;
        }
        store.add(stepper.successor, stepper.successorHash, state);
      }
      this.edges += count;
      work += (goal ? 100 : 1) + stepper.marking.length + 4 * count;
    }
    return undefined;
  }

  private noteDeadlock(state: number): void {
    this.deadlock ??= this.runTo(state).sequence;
    if (this.innerPlaces.some((place) => this.stepper.marking[place]! > 0))
      this.stuck = this.runTo(state).sequence;
  }

  private *widen(marking: Marking): Search<StopReason | undefined> {
    if (marking.some((tokens) => tokens > MOST_TOKENS)) return 'tokens';
    const { packing: old, marking: scratch } = this.stepper;
    const packing = old.widenedFor(marking);
    const rewriting = this.store.rewrite(packing.words, (from, into) => {
      old.unpack(from, scratch);
      packing.pack(scratch, into);
    });
    while (!rewriting.next().done) {
      const stop = yield this.store.size;
      if (stop) return stop;
    }
    this.stepper = new Stepper(this.net, packing);
    return undefined;
  }

  /** Only parents are stored. The transition between a parent and its child is found again by trying. */
  private runTo(state: number): { markings: Marking[]; sequence: number[] } {
    const { packing } = this.stepper;
    const [packed, unpacked] = [new Int32Array(packing.words), new Int32Array(this.net.places.length)];
    const markings: Marking[] = [];
    for (let each = state; each >= 0; each = this.store.parentOf(each)) {
      this.store.read(each, packed);
      packing.unpack(packed, unpacked);
      markings.push(Array.from(unpacked));
    }
    markings.reverse();
    const sequence = markings
      .slice(1)
      .map((after, step) =>
        this.net.transitions.findIndex(
          (transition, index) =>
            this.treatment[index] === ORDINARY &&
            isEnabled(transition, markings[step]!) &&
            fire(transition, markings[step]!).every((tokens, place) => tokens === after[place]),
        ),
      );
    return { markings, sequence };
  }
}
