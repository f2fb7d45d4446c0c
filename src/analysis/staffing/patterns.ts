import type { Search, StopReason } from '../search';
import { Cdcl, type Clause, type Theory } from './cdcl';

/** Tasks and users are numbers. */
export interface Assignment {
  users: number;
  /** For each task, who may do it. */
  allowed: readonly (readonly number[])[];
  rules: readonly Duty[];
}

export type Duty =
  | { kind: 'separation' | 'binding'; tasks: number[] }
  | { kind: 'at-most'; tasks: number[]; users: number }
  | { kind: 'one-team'; tasks: number[]; teams: number[][] };

/** A user for each task, nothing if there is none, or why the search stopped. `effort` counts the conflicts. */
export function* assignUsers(
  problem: Assignment,
  effort: { conflicts: number },
): Search<number[] | undefined | StopReason> {
  const patterns = new Patterns(problem);
  const search = patterns.solver.solve();
  let step = search.next();
  while (!step.done) step = search.next(yield effort.conflicts + step.value);
  effort.conflicts += patterns.solver.conflicts;
  if (step.value !== true) return step.value || undefined;

  // Teams are the one duty that depends on who the users are. If the plan breaks one, each of its teams is tried.
  const { plan } = patterns;
  const broken = problem.rules.find(
    (rule) =>
      rule.kind === 'one-team' &&
      rule.tasks.length > 0 &&
      !rule.teams.some((team) => rule.tasks.every((task) => team.includes(plan[task]!))),
  );
  if (broken?.kind !== 'one-team') return plan;
  for (const team of broken.teams) {
    const allowed = problem.allowed.map((users, task) =>
      broken.tasks.includes(task) ? users.filter((user) => team.includes(user)) : users,
    );
    const result = (yield effort.conflicts) ?? (yield* assignUsers({ ...problem, allowed }, effort));
    if (result) return result;
  }
  return undefined;
}

/** Tasks that share a user. A block never changes: merging makes a new one. */
interface Block {
  tasks: number[];
  /** The users who may do them all, as bits. */
  users: Int32Array;
  /** Scratch: the literal that keeps it from the block being merged, valid while `stamp` is current. */
  stamp: number;
  apart: number;
}

interface Pair {
  other: number;
  /** "These two tasks have the same user". */
  literal: number;
}

/** No more clauses than this are written for an at-most duty at the start. The rest come when a pattern breaks it. */
const MOST_EAGER_CLAUSES = 500;

/**
 * Searches over which tasks share a user, and never over who: a variable says that two tasks do. True variables
 * merge tasks into blocks, each of which needs a user allowed all its tasks. A matching finds the users at the end.
 */
class Patterns implements Theory {
  readonly solver = new Cdcl(this);
  plan: number[] = [];
  private readonly own: Int32Array[];
  private readonly blockOf: Block[];
  private readonly pairs: Pair[][];
  private readonly ends: [number, number][] = [];
  /** The true literals that merged blocks. They form a forest, whose paths explain why tasks are together. */
  private readonly links: Pair[][];
  private readonly merges: { position: number; ends: [number, number]; parts: [Block, Block] }[] = [];
  private stamp = 0;

  constructor(private readonly problem: Assignment) {
    this.own = problem.allowed.map((users) => {
      const bits = new Int32Array(Math.ceil(problem.users / 32));
      for (const user of users) bits[user >> 5]! |= 1 << user;
      return bits;
    });
    this.blockOf = this.own.map((users, task) => ({ tasks: [task], users, stamp: 0, apart: 0 }));
    [this.pairs, this.links] = [this.own.map(() => []), this.own.map(() => [])];
    if (problem.allowed.some((users) => users.length === 0)) this.solver.addClause([]);

    for (const rule of problem.rules) {
      if (rule.kind === 'one-team') continue;
      if (rule.kind === 'at-most') {
        for (const subset of subsets(rule.tasks, rule.users + 1, MOST_EAGER_CLAUSES))
          this.solver.addClause(this.someShare(subset));
      } else
        for (const literal of this.someShare(rule.tasks))
          this.solver.addClause([rule.kind === 'binding' ? literal : literal ^ 1]);
    }
    this.ends.forEach(
      ([a, b], variable) => overlap(this.own[a]!, this.own[b]!) || this.solver.addClause([2 * variable + 1]),
    );
  }

  assign(literal: number, position: number): Clause | undefined {
    const [a, b] = this.ends[literal >> 1]!;
    const [first, second] = [this.blockOf[a]!, this.blockOf[b]!];
    if (literal & 1)
      return first === second ? [literal ^ 1, ...this.path(a, b)] : void this.keepApart(a, b, literal ^ 1);
    if (first === second) return undefined;
    if (!overlap(first.users, second.users)) return this.nobodyCan(first, second, a, b, literal);

    const users = first.users.slice();
    for (let word = 0; word < users.length; word++) users[word]! &= second.users[word]!;
    const block: Block = { tasks: first.tasks.concat(second.tasks), users, stamp: 0, apart: 0 };
    for (const task of block.tasks) this.blockOf[task] = block;
    this.links[a]!.push({ other: b, literal });
    this.links[b]!.push({ other: a, literal });
    this.merges.push({ position, ends: [a, b], parts: [first, second] });
    return this.settle(block);
  }

  undo(position: number): void {
    while ((this.merges.at(-1)?.position ?? -1) >= position) {
      const { ends, parts } = this.merges.pop()!;
      for (const task of ends) this.links[task]!.pop();
      for (const part of parts) for (const task of part.tasks) this.blockOf[task] = part;
    }
  }

  finalCheck(): Clause | undefined {
    for (const rule of this.problem.rules) {
      if (rule.kind !== 'at-most') continue;
      const apart = [...new Map(rule.tasks.map((task) => [this.blockOf[task], task])).values()];
      if (apart.length > rule.users) return this.someShare(apart.slice(0, rule.users + 1));
    }

    const holder = new Map<number, Block>();
    for (const block of new Set(this.blockOf)) {
      const crowd = new Set<Block>();
      if (this.match(block, holder, crowd)) continue;
      // These blocks have too few users between them, so one of them must split or two must merge.
      const splits = [...crowd].flatMap(({ tasks }) =>
        tasks.flatMap((task) => this.links[task]!.map(({ literal }) => literal ^ 1)),
      );
      return [...splits, ...this.someShare([...crowd].map(({ tasks }) => tasks[0]!))];
    }
    for (const [user, { tasks }] of holder) for (const task of tasks) this.plan[task] = user;
    return undefined;
  }

  /** Gives a block a user, moving others along if need be. `crowd` collects the blocks that were in the way. */
  private match(block: Block, holder: Map<number, Block>, crowd: Set<Block>): boolean {
    crowd.add(block);
    const users = this.problem.allowed[block.tasks[0]!]!.filter(
      (user) => (block.users[user >> 5]! >>> user) & 1,
    );
    const user =
      users.find((each) => !holder.has(each)) ??
      users.find((each) => !crowd.has(holder.get(each)!) && this.match(holder.get(each)!, holder, crowd));
    if (user !== undefined) holder.set(user, block);
    return user !== undefined;
  }

  /** Draws the consequences of a new block for every pair that touches it. */
  private settle(block: Block): Clause | undefined {
    const { solver, blockOf, pairs } = this;
    const { values } = solver;
    const stamp = ++this.stamp;
    for (const task of block.tasks) {
      for (const { other, literal } of pairs[task]!) {
        if (values[literal] !== -1) continue;
        const neighbour = blockOf[other]!;
        if (neighbour === block) return [literal, ...this.path(task, other)];
        neighbour.stamp = stamp;
        neighbour.apart = literal;
      }
    }
    for (const task of block.tasks) {
      for (const { other, literal } of pairs[task]!) {
        if (values[literal] !== 0) continue;
        const neighbour = blockOf[other]!;
        if (neighbour === block) solver.imply(literal, () => [literal, ...this.path(task, other)]);
        else if (neighbour.stamp === stamp) this.implyApart(task, other, literal, neighbour.apart);
        else if (!overlap(block.users, neighbour.users))
          solver.imply(literal ^ 1, () => this.nobodyCan(block, neighbour, task, other, literal));
      }
    }
    return undefined;
  }

  private keepApart(a: number, b: number, cause: number): void {
    const [first, second] = [this.blockOf[a]!, this.blockOf[b]!];
    if (first.tasks.length + second.tasks.length === 2) return;
    const [small, large] = first.tasks.length < second.tasks.length ? [first, second] : [second, first];
    for (const task of small.tasks) {
      for (const { other, literal } of this.pairs[task]!) {
        if (this.solver.values[literal] === 0 && this.blockOf[other] === large)
          this.implyApart(task, other, literal, cause);
      }
    }
  }

  /** Two tasks differ because the pair `cause`, which is false, joins their blocks. */
  private implyApart(task: number, other: number, literal: number, cause: number): void {
    const [a, b] = this.ends[cause >> 1]!;
    const [near, far] = this.blockOf[a] === this.blockOf[task] ? [a, b] : [b, a];
    this.solver.imply(literal ^ 1, () => [
      literal ^ 1,
      cause,
      ...this.path(task, near),
      ...this.path(other, far),
    ]);
  }

  /** The clause that `literal`, between `a` and `b`, cannot hold, naming no more tasks than it takes. */
  private nobodyCan(first: Block, second: Block, a: number, b: number, literal: number): Clause {
    let needed = [...first.tasks, ...second.tasks];
    const routes = new Map(needed.map((task) => [task, this.path(task, first.tasks.includes(task) ? a : b)]));
    for (const task of needed.toSorted((x, y) => routes.get(y)!.length - routes.get(x)!.length)) {
      const others = needed.filter((each) => each !== task);
      const someoneCan = this.own[a]!.some(
        (_, word) => others.reduce((bits, each) => bits & this.own[each]![word]!, -1) !== 0,
      );
      if (!someoneCan) needed = others;
    }
    return [literal ^ 1, ...new Set(needed.flatMap((task) => routes.get(task)!))];
  }

  /** The negations of the literals that join two tasks of one block. */
  private path(from: number, to: number): Clause {
    return this.route(from, to, -1)!;
  }

  private route(from: number, to: number, cameFrom: number): Clause | undefined {
    if (from === to) return [];
    for (const { other, literal } of this.links[from]!) {
      const rest = other === cameFrom ? undefined : this.route(other, to, from);
      if (rest) return (rest.push(literal ^ 1), rest);
    }
    return undefined;
  }

  /** The clause that some two of these tasks have the same user. */
  private someShare(tasks: readonly number[]): Clause {
    return tasks.flatMap((a, index) => tasks.slice(index + 1).map((b) => this.same(a, b)));
  }

  private same(a: number, b: number): number {
    const known = this.pairs[a]!.find(({ other }) => other === b);
    if (known) return known.literal;
    const literal = this.solver.addVariable();
    this.ends.push([a, b]);
    this.pairs[a]!.push({ other: b, literal });
    this.pairs[b]!.push({ other: a, literal });
    return literal;
  }
}

function overlap(a: Int32Array, b: Int32Array): boolean {
  for (let word = 0; word < a.length; word++) if ((a[word]! & b[word]!) !== 0) return true;
  return false;
}

/** Up to `most` of the subsets of a size. */
function subsets(items: readonly number[], size: number, most: number): number[][] {
  if (size === 0) return [[]];
  const found: number[][] = [];
  for (let index = 0; index + size <= items.length && found.length < most; index++) {
    for (const rest of subsets(items.slice(index + 1), size - 1, most - found.length))
      found.push([items[index]!, ...rest]);
  }
  return found;
}
