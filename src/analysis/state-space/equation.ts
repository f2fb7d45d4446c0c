import type { Net } from '../../engine/net/net';
import type { Search } from '../search';
import { dependenciesOf } from './dependencies';
import type { Formula, Limit } from './formula';

/**
 * Proofs from the state equation, which need no search. Every reachable marking is M0 + μ·I for some μ ≥ 0, so what
 * no such sum meets is unreachable. The converse fails. Inhibitors are ignored, and a reset place may lose any number.
 */

/** Says that a sum of multiples of variables, none of them negative, is 0. The variable ONE is 1. */
type Row = Map<number, bigint>;

const ONE = -1;

/** How many coefficients a proof may work out in all, and between two yields. */
const [MOST_WORK, SLICE] = [4_000_000, 20_000];

/** Whether the state equation shows that no reachable marking meets the goal. */
export function* excludes(net: Net, goal: Formula): Search<boolean> {
  const solver = new Solver(net, net.initial);
  /** Whether the open formulas cannot all hold along with the limits that are in the tableau. */
  function* refutes(tableau: Tableau, open: Formula[]): Search<boolean> {
    const choices: Formula[][] = [];
    for (const formula of open) {
      if (formula.kind === 'all') open.push(...formula.parts);
      else if (formula.kind === 'any') choices.push(formula.parts);
      else if (formula.kind === 'at-most') solver.addLimit(tableau, formula);
    }
    if (yield* solver.infeasible(tableau)) return true;
    const [first, ...rest] = choices.sort((a, b) => a.length - b.length);
    if (!first || solver.spent) return false;
    const others = rest.map((parts): Formula => ({ kind: 'any', parts }));
    for (const part of first) if (!(yield* refutes(new Map(tableau), [part, ...others]))) return false;
    return true;
  }
  return yield* refutes(solver.start(), [goal]);
}

/** Whether no firings together add tokens and take none, which bounds the net from any initial marking. */
export function* isStructurallyBounded(net: Net): Search<boolean> {
  const solver = new Solver(
    net,
    net.places.map(() => 0),
  );
  const tableau = solver.start();
  solver.addLimit(tableau, {
    kind: 'at-most',
    terms: net.places.map((_, place) => ({ place, factor: -1 })),
    bound: -1,
  });
  return yield* solver.infeasible(tableau);
}

/** Each basic variable's row, in which it has a negative factor. No other row mentions it. Rows are never changed. */
type Tableau = Map<number, Row>;

/** The dual simplex method with the least-index rule, in exact integers. */
class Solver {
  spent = false;
  private work = 0;
  private pausedAt = 0;
  private variables: number;

  /** The first variables are the places' tokens. Then come the firings, the drains of reset places, and slacks. */
  constructor(
    private readonly net: Net,
    private readonly initial: readonly number[],
  ) {
    this.variables = 2 * net.places.length + net.transitions.length;
  }

  start(): Tableau {
    const { places, transitions } = this.net;
    const rows = places.map(
      (_, place): Row =>
        new Map([
          [place, -1n],
          [ONE, BigInt(this.initial[place]!)],
        ]),
    );
    dependenciesOf(this.net).effects.forEach(({ changes, sets }, index) => {
      for (const { place, by } of changes) rows[place]!.set(places.length + index, BigInt(by));
      for (const { place, to } of sets) {
        if (to > 0) rows[place]!.set(places.length + index, BigInt(to));
        rows[place]!.set(places.length + transitions.length + place, -1n);
      }
    });
    return new Map(rows.entries());
  }

  addLimit(tableau: Tableau, { terms, bound }: Limit): void {
    const slack = this.variables++;
    let row: Row = new Map([
      [slack, -1n],
      [ONE, BigInt(bound)],
    ]);
    for (const { place, factor } of terms) row.set(place, BigInt(-factor));
    for (const { place } of terms) {
      if (this.work > MOST_WORK) return;
      if (tableau.has(place)) row = this.eliminate(row, place, tableau.get(place)!);
    }
    tableau.set(slack, row);
  }

  /** False also when the work is spent or the search is stopped. */
  *infeasible(tableau: Tableau): Search<boolean> {
    while (!this.spent) {
      let [leaving, entering] = [Infinity, Infinity];
      for (const [basic, row] of tableau) if (basic < leaving && (row.get(ONE) ?? 0n) < 0n) leaving = basic;
      this.work += 10 + tableau.size;
      yield* this.pace();
      const row = tableau.get(leaving);
      if (!row) return false;
      for (const [variable, factor] of row) if (factor > 0n && variable < entering) entering = variable;
      if (entering === Infinity) return true;
      const pivot = new Map([...row].map(([variable, factor]) => [variable, -factor]));
      tableau.delete(leaving);
      for (const [basic, other] of tableau) {
        if (!other.has(entering)) continue;
        tableau.set(basic, this.eliminate(other, entering, pivot));
        yield* this.pace();
        if (this.spent) return false;
      }
      tableau.set(entering, pivot);
    }
    return false;
  }

  private *pace(): Search<void> {
    if (this.work - this.pausedAt < SLICE) return;
    this.pausedAt = this.work;
    if ((yield 0) || this.work > MOST_WORK) this.spent = true;
  }

  /** Adds to a positive multiple of the row whatever multiple of the variable's own row cancels the variable. */
  private eliminate(row: Row, variable: number, own: Row): Row {
    const [scale, times] = [-own.get(variable)!, row.get(variable) ?? 0n];
    const result: Row = new Map();
    for (const [each, factor] of row) result.set(each, factor * scale);
    for (const [each, factor] of own) result.set(each, (result.get(each) ?? 0n) + factor * times);
    let divisor = 0n;
    for (const [each, factor] of result) {
      if (factor === 0n) result.delete(each);
      else if (divisor !== 1n) divisor = gcd(divisor, factor < 0n ? -factor : factor);
    }
    if (divisor > 1n) for (const [each, factor] of result) result.set(each, factor / divisor);
    this.work += row.size + own.size;
    return result;
  }
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
