import type { Net } from '../../engine/net/net';
import type { Budget, Search } from '../search';
import { Observer, type Ending, type Exploration, type Question } from './explore';
import { distanceTo, sizeOf } from './formula';
import { SLICE, Space } from './space';
import { CHUNK, CHUNK_BITS } from './store';
import { Stubborn } from './stubborn';

/** With a goal, it ends at a marking that meets it. Without, it keeps every deadlock, and ends at one that is stuck. */
export type ReducedQuestion = Pick<Question, 'goal' | 'isStuck'> & {
  /** `nearest` finds a shortest run. `promising` takes first what looks closest, and so gets further. */
  order: 'nearest' | 'promising';
};

/** Searches with stubborn sets. Its counts are those of the part of the state space that it needed. */
export function* exploreReduced(net: Net, budget: Budget, question: ReducedQuestion): Search<Exploration> {
  const space = new Space(net, budget);
  const observer = new Observer(space, question);
  return yield* observer.report(new Reducer(space, observer, question).run());
}

const WORST_SCORE = 1023;

/** States by score, the lowest first and of those the newest. Each score has a stack, linked through `below`. */
class Agenda {
  private readonly tops = new Int32Array(WORST_SCORE + 1).fill(-1);
  private readonly below: Int32Array[] = [];
  private lowest = 0;

  constructor(private readonly space: Space) {}

  /** States come in their order. @throws Stopped */
  push(state: number, score: number): void {
    if ((state & (CHUNK - 1)) === 0) this.below.push(this.space.memory.allocate(CHUNK));
    const rank = Math.min(score, WORST_SCORE);
    this.below[state >>> CHUNK_BITS]![state & (CHUNK - 1)] = this.tops[rank]!;
    this.tops[rank] = state;
    this.lowest = Math.min(this.lowest, rank);
  }

  /** -1 if there is none. */
  pop(): number {
    while (this.lowest < WORST_SCORE && this.tops[this.lowest]! < 0) this.lowest++;
    const state = this.tops[this.lowest]!;
    if (state >= 0) this.tops[this.lowest] = this.below[state >>> CHUNK_BITS]![state & (CHUNK - 1)]!;
    return state;
  }
}

class Reducer {
  private readonly stubborn: Stubborn;
  private readonly agenda: Agenda | undefined;
  private readonly goalSize: number;
  /** How many states have been looked at, and how many expanded. */
  private scored = 0;
  private expanded = 0;
  /** A state whose expansion an overflow cut short. */
  private retry = -1;

  constructor(
    private readonly space: Space,
    private readonly observer: Observer,
    private readonly question: ReducedQuestion,
  ) {
    this.stubborn = new Stubborn(space);
    this.agenda = question.order === 'promising' ? new Agenda(space) : undefined;
    this.goalSize = question.goal ? 3 * sizeOf(question.goal) : 0;
  }

  *run(): Search<Ending> {
    for (;;) {
      const ending = this.advance();
      if (ending) return ending;
      yield* this.space.rest();
    }
  }

  private advance(): Ending | undefined {
    const { space, stubborn } = this;
    const { store, stepper } = space;
    while (stepper.work < SLICE && !store.crowded) {
      stepper.work += 20 + this.goalSize;
      if (this.retry < 0 && this.scored < store.size) {
        if (this.arrivesAt(this.scored)) return { kind: 'goal', sequence: space.runTo(this.scored) };
        this.scored++;
        continue;
      }
      if (this.expanded === store.size) return { kind: 'complete' };
      const state = this.retry >= 0 ? this.retry : (this.agenda?.pop() ?? this.expanded);
      space.visit(state);
      const count = this.question.goal ? stubborn.forGoal(this.question.goal) : stubborn.forDeadlock();
      this.retry = state;
      for (let each = 0; each < count; each++)
        if (!space.follow(state, stubborn.chosen[each]!)) return undefined;
      this.retry = -1;
      this.expanded++;
    }
    return undefined;
  }

  private arrivesAt(state: number): boolean {
    const { space, observer } = this;
    const { goal } = this.question;
    space.visit(state);
    const enabled = observer.observe(state);
    const score = goal ? distanceTo(goal, space.stepper.marking) : enabled;
    this.agenda?.push(state, score);
    return goal ? score === 0 : observer.stuck >= 0;
  }
}
