import { dependenciesOf, resetClashes, type Dependencies } from './dependencies';
import { distanceTo, type Formula } from './formula';
import type { Space } from './space';

/**
 * Stubborn sets: the few transitions that are worth firing from the state in hand, since nothing outside the set can
 * enable a member, and an enabled member can be moved ahead of any run of outsiders.
 */
export class Stubborn {
  /** The enabled members of the latest set. */
  chosen: Int32Array;
  private trial: Int32Array;
  private readonly dependencies: Dependencies;
  /** Per transition, the lists of those that it can disable or does not commute with. */
  private readonly harms: number[][][];
  /** Those, and the lists of those that can disable it. */
  private readonly conflicts: number[][][];
  /** Per transition, the latest set that it was in. */
  private readonly memberOf: Float64Array;
  private set = 0;
  /** Per transition, the latest set that grew from it. Those from `firstSet` on are for the state in hand. */
  private readonly seeded: Float64Array;
  private firstSet = Infinity;
  private readonly members: Int32Array;
  private size = 0;
  private futile = false;
  private readonly seeds: Int32Array;

  constructor(private readonly space: Space) {
    const { transitions } = space.net;
    const dependencies = (this.dependencies = dependenciesOf(space.net));
    const { effects, takers, inhibited, lowerers, raisers } = dependencies;
    const distinct = (lists: number[][]): number[][] =>
      [...new Set(lists)].filter(({ length }) => length > 0);
    this.harms = effects.map(({ changes, sets }, index) =>
      distinct([
        ...changes.map(({ place, by }) => (by < 0 ? takers : inhibited)[place]!),
        ...sets.flatMap(({ place }) => [takers[place]!, inhibited[place]!]),
        ...resetClashes(dependencies, index),
      ]),
    );
    this.conflicts = transitions.map(({ inputs, inhibitors }, index) =>
      distinct([
        ...this.harms[index]!,
        ...inputs.map(({ place }) => lowerers[place]!),
        ...inhibitors.map(({ place }) => raisers[place]!),
      ]),
    );
    this.memberOf = new Float64Array(transitions.length);
    this.seeded = new Float64Array(transitions.length);
    this.chosen = new Int32Array(transitions.length);
    this.trial = new Int32Array(transitions.length);
    this.members = new Int32Array(transitions.length);
    this.seeds = new Int32Array(transitions.length);
  }

  /** Keeps every deadlock reachable. Tries a set from each enabled transition, and returns how many are `chosen`. */
  forDeadlock(): number {
    const count = this.space.stepper.listEnabled(this.seeds);
    let best = count + 1;
    this.firstSet = this.set + 1;
    for (let each = 0; each < count && best > 1; each++) {
      this.restart();
      this.include(this.seeds[each]!);
      best = this.close(this.conflicts, best);
      this.seeded[this.seeds[each]!] = this.set;
    }
    return Math.min(best, count);
  }

  /** Keeps a goal that does not hold yet reachable, by as short a run. Returns how many are `chosen`. */
  forGoal(goal: Formula): number {
    this.firstSet = Infinity;
    this.restart();
    this.attract(goal);
    return this.close(this.harms, Infinity);
  }

  private restart(): void {
    this.set++;
    this.size = 0;
    this.futile = false;
  }

  private include(transition: number): void {
    if (this.memberOf[transition] === this.set) return;
    this.memberOf[transition] = this.set;
    // A set that takes in an earlier seed will hardly be smaller than that seed's own.
    if (this.seeded[transition]! >= this.firstSet) this.futile = true;
    this.members[this.size++] = transition;
  }

  private includeAll(list: readonly number[]): void {
    for (let each = 0; each < list.length; each++) this.include(list[each]!);
    this.space.stepper.work += 12 + 2 * list.length;
  }

  /** Includes transitions of which one must fire before the formula, false now, can hold. */
  private attract(formula: Formula): void {
    const { raisers, lowerers } = this.dependencies;
    switch (formula.kind) {
      case 'at-most':
        for (const { place, factor } of formula.terms)
          this.includeAll((factor > 0 ? lowerers : raisers)[place]!);
        return;
      case 'opaque':
        for (const place of formula.places) {
          this.includeAll(raisers[place]!);
          this.includeAll(lowerers[place]!);
        }
        return;
      case 'any':
        for (const part of formula.parts) this.attract(part);
        return;
      case 'all':
        for (const part of formula.parts) {
          if (distanceTo(part, this.space.stepper.marking) > 0) return this.attract(part);
        }
    }
  }

  /** Completes the set, and makes it the chosen one if it has fewer enabled members than `best`. Returns the fewest. */
  private close(clashes: number[][][], best: number): number {
    const { stepper } = this.space;
    let count = 0;
    for (let each = 0; each < this.size; each++) {
      if (this.futile) return best;
      const transition = this.members[each]!;
      if (!stepper.isEnabled(transition)) this.includeEnablers(transition);
      else {
        this.trial[count++] = transition;
        if (count >= best) return best;
        for (const list of clashes[transition]!) this.includeAll(list);
      }
    }
    const { chosen } = this;
    this.chosen = this.trial;
    this.trial = chosen;
    return count;
  }

  /** Any one unmet condition explains why a transition is disabled. Takes the one that brings in the least. */
  private includeEnablers(transition: number): void {
    const { net, stepper } = this.space;
    const { inputs, inhibitors } = net.transitions[transition]!;
    let best: number[] | undefined;
    let least = Infinity;
    for (let each = 0; each < inputs.length + inhibitors.length && least > 0; each++) {
      const isInput = each < inputs.length;
      const { place, weight } = isInput ? inputs[each]! : inhibitors[each - inputs.length]!;
      if (stepper.marking[place]! < weight !== isInput) continue;
      const list = (isInput ? this.dependencies.raisers : this.dependencies.lowerers)[place]!;
      let cost = 0;
      for (let at = 0; at < list.length && cost < least; at++) {
        if (this.memberOf[list[at]!] !== this.set) cost += stepper.isEnabled(list[at]!) ? 16 : 1;
      }
      stepper.work += 12 + 2 * list.length;
      if (cost < least) {
        best = list;
        least = cost;
      }
    }
    if (best) this.includeAll(best);
  }
}
