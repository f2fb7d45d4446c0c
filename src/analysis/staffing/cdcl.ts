import type { Search, StopReason } from '../search';

/** Variable v is the literal 2v, and its negation is 2v + 1. */
export type Clause = number[];

/** Knowledge that is not written as clauses. Each answer is a clause that follows from it. */
export interface Theory {
  /** Is told each literal, with its place on the trail. May call `imply`. Returns a clause that is now false. */
  assign(literal: number, position: number): Clause | undefined;
  /** Forgets the literals from this place on. */
  undo(position: number): void;
  /** With every variable assigned: a clause that rules this assignment out, or nothing if it is a solution. */
  finalCheck(): Clause | undefined;
}

/** Why a literal holds: a clause with it in front, which may be worked out only if it is needed. */
type Reason = Clause | (() => Clause) | undefined;

/** Conflict-driven clause learning, with watched literals, activity-based branching and restarts. */
export class Cdcl {
  conflicts = 0;
  /** By literal: 1 if it holds, -1 if not, 0 if open. */
  readonly values: number[] = [];
  private readonly watches: Clause[][] = [];
  private readonly levels: number[] = [];
  private readonly reasons: Reason[] = [];
  private readonly activity: number[] = [];
  private readonly phases: number[] = [];
  private readonly marks: number[] = [];
  private readonly trail: number[] = [];
  private readonly levelStarts: number[] = [];
  private learnt: { clause: Clause; glue: number }[] = [];
  private propagated = 0;
  private theorised = 0;
  private bump = 1;
  private contradicted = false;

  constructor(private readonly theory: Theory) {}

  /** Returns the new variable's positive literal. */
  addVariable(): number {
    this.values.push(0, 0);
    this.watches.push([], []);
    for (const list of [this.levels, this.activity, this.marks]) list.push(0);
    this.reasons.push(undefined);
    this.phases.push(1);
    return this.values.length - 2;
  }

  addClause(clause: Clause): void {
    this.backtrack(0);
    const open = [...new Set(clause)].filter((literal) => this.values[literal] !== -1);
    if (open.some((literal) => this.values[literal] === 1)) return;
    if (open.length === 0) this.contradicted = true;
    else if (open.length === 1) this.imply(open[0]!, undefined);
    else this.watch(open);
  }

  imply(literal: number, reason: Reason): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  /** Whether there is a solution. Yields the number of conflicts. */
  *solve(): Search<boolean | StopReason> {
    let [restartAt, restarts, thinAt] = [100, 0, 2000];
    for (let rounds = 1; !this.contradicted; rounds++) {
      const stop = rounds % 200 === 0 && (yield this.conflicts);
      if (stop) return stop;
      const conflict = this.propagate();
      if (conflict) {
        this.conflicts++;
        this.learn(conflict);
      } else if (this.conflicts >= restartAt) {
        restartAt = this.conflicts + 100 * luby(++restarts);
        this.backtrack(0);
        if (this.conflicts >= thinAt) thinAt = this.conflicts + 2000 + this.thin() / 10;
      } else if (!this.decide()) {
        const clause = this.theory.finalCheck();
        if (!clause) return true;
        this.conflicts++;
        this.addClause(clause);
      }
    }
    return false;
  }

  private watch(clause: Clause): void {
    this.watches[clause[0]!]!.push(clause);
    this.watches[clause[1]!]!.push(clause);
  }

  private propagate(): Clause | undefined {
    const { trail, values, watches } = this;
    while (this.theorised < trail.length) {
      while (this.propagated < trail.length) {
        const falsified = trail[this.propagated++]! ^ 1;
        const watching = watches[falsified]!;
        for (let index = watching.length - 1; index >= 0; index--) {
          const clause = watching[index]!;
          const other = clause[0] === falsified ? clause[1]! : clause[0]!;
          if (values[other] === 1) continue;
          [clause[0], clause[1]] = [other, falsified];
          let spare = 2;
          while (spare < clause.length && values[clause[spare]!] === -1) spare++;
          if (spare < clause.length) {
            clause[1] = clause[spare]!;
            clause[spare] = falsified;
            watches[clause[1]]!.push(clause);
            watching[index] = watching[watching.length - 1]!;
            watching.pop();
          } else if (values[other] === -1) return clause;
          else this.imply(other, clause);
        }
      }
      const conflict = this.theory.assign(trail[this.theorised]!, this.theorised++);
      if (conflict) return conflict;
    }
    return undefined;
  }

  private reasonOf(variable: number): Clause | undefined {
    const reason = this.reasons[variable];
    return typeof reason === 'function' ? (this.reasons[variable] = reason()) : reason;
  }

  /** Resolves back to the first unique implication point, and jumps to where the new clause has one open literal. */
  private learn(conflict: Clause): void {
    const { levels, marks, trail, activity } = this;
    const level = Math.max(0, ...conflict.map((literal) => levels[literal >> 1]!));
    if (level === 0) return void (this.contradicted = true);
    const stamp = this.conflicts;
    const earlier: Clause = [];
    let [pending, index, pivot] = [0, trail.length, -1];
    for (let clause = conflict; ; clause = this.reasonOf(pivot >> 1)!) {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (literal === pivot || marks[variable] === stamp || levels[variable] === 0) continue;
        marks[variable] = stamp;
        activity[variable]! += this.bump;
        if (levels[variable] === level) pending++;
        else earlier.push(literal);
      }
      do pivot = trail[--index]!;
      while (marks[pivot >> 1] !== stamp);
      if (--pending === 0) break;
    }

    // A literal that the others imply adds nothing.
    const isImplied = (literal: number, depth: number): boolean => {
      const variable = literal >> 1;
      if (depth > 0 && (marks[variable] === stamp || levels[variable] === 0)) return true;
      if (depth > 8 || marks[variable] === -stamp) return false;
      const implied = !!this.reasonOf(variable)?.every(
        (each) => each >> 1 === variable || isImplied(each, depth + 1),
      );
      if (depth > 0) marks[variable] = implied ? stamp : -stamp;
      return implied;
    };
    const rest = earlier
      .filter((literal) => !isImplied(literal, 0))
      .sort((a, b) => levels[b >> 1]! - levels[a >> 1]!);
    const clause = [pivot ^ 1, ...rest];
    if (rest.length > 0) {
      this.watch(clause);
      this.learnt.push({ clause, glue: new Set(rest.map((literal) => levels[literal >> 1])).size });
    }
    this.backtrack(rest.length > 0 ? levels[rest[0]! >> 1]! : 0);
    this.imply(pivot ^ 1, clause);

    this.bump /= 0.95;
    if (this.bump > 1e100) {
      activity.forEach((value, variable) => (activity[variable] = value / this.bump));
      this.bump = 1;
    }
  }

  private backtrack(level: number): void {
    const start = this.levelStarts[level];
    if (start === undefined) return;
    while (this.trail.length > start) {
      const literal = this.trail.pop()!;
      this.values[literal] = this.values[literal ^ 1] = 0;
      this.phases[literal >> 1] = literal & 1;
    }
    this.levelStarts.length = level;
    this.propagated = this.theorised = start;
    this.theory.undo(start);
  }

  private decide(): boolean {
    const { activity, values } = this;
    let best = -1;
    for (let variable = 0; variable < activity.length; variable++) {
      if (values[2 * variable] === 0 && (best < 0 || activity[variable]! > activity[best]!)) best = variable;
    }
    if (best < 0) return false;
    this.levelStarts.push(this.trail.length);
    this.imply(2 * best + this.phases[best]!, undefined);
    return true;
  }

  /** Forgets the half of the learnt clauses that span the most levels. Returns how many are left. */
  private thin(): number {
    const ranked = this.learnt.sort((a, b) => a.glue - b.glue || a.clause.length - b.clause.length);
    const gone = new Set(ranked.slice(ranked.length / 2).map(({ clause }) => clause));
    this.learnt = ranked.slice(0, ranked.length / 2);
    this.watches.forEach(
      (watching, literal) => (this.watches[literal] = watching.filter((clause) => !gone.has(clause))),
    );
    return this.learnt.length;
  }
}

/** 1, 1, 2, 1, 1, 2, 4, … */
function luby(index: number): number {
  const size = 2 ** Math.ceil(Math.log2(index + 1)) - 1;
  return index === size ? (size + 1) / 2 : luby(index - (size - 1) / 2);
}
