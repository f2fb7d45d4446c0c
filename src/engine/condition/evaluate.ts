import { BUILTINS } from './functions';
import { textOf, type Expression } from './syntax';
import {
  calculate,
  compare,
  Duration,
  Fields,
  isList,
  mistyped,
  show,
  Unevaluable,
  type Value,
} from './values';

/** What a condition can see. */
export interface Scope {
  variable(name: string): Value | undefined;
  /** Functions beyond the built-in ones. */
  call?(name: string, args: Value[]): Value;
}

type Bindings = { name: string; value: Value; outer: Bindings } | undefined;

/** Nested macros multiply, so a short condition could otherwise run for hours. */
const MOST_STEPS = 1_000_000;

/**
 * Evaluates CEL with one kind of number and strict comparisons. The library's own evaluator keeps int and
 * double apart, lets NaN and mistyped values through a negation, and uses backtracking regular expressions.
 */
export class Evaluation {
  private steps = 0;

  constructor(
    private readonly source: string,
    private readonly scope: Scope,
  ) {}

  /** @throws Unevaluable */
  truth(expression: Expression, bindings?: Bindings): boolean {
    const value = this.value(expression, bindings);
    if (typeof value !== 'boolean') throw mistyped(value, 'true or false');
    return value;
  }

  /** @throws Unevaluable */
  value(expression: Expression, bindings?: Bindings): Value {
    this.spend(1);
    const of = (inner: Expression): Value => this.value(inner, bindings);
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'name': {
        for (let each = bindings; each; each = each.outer)
          if (each.name === expression.name) return each.value;
        return this.present(this.scope.variable(expression.name), expression);
      }
      case 'member':
        return this.present(member(of(expression.target), of(expression.key)), expression);
      case 'has':
        return member(of(expression.target), of(expression.key)) !== undefined;
      case 'list':
        return expression.items.map(of);
      case 'map':
        return Fields.of(new Map(expression.entries.map(([key, value]) => [mapKey(of(key)), of(value)])));
      case 'not':
        return !this.truth(expression.operand, bindings);
      case 'negate': {
        const operand = of(expression.operand);
        return operand instanceof Duration ? new Duration(-operand.ms) : calculate('*', operand, -1);
      }
      case 'and':
      case 'or':
        return this.settle(expression.kind === 'or', expression.operands, (each) =>
          this.truth(each, bindings),
        );
      case 'compare':
        return compare(
          expression.operator,
          this.weighed(of(expression.left)),
          this.weighed(of(expression.right)),
        );
      case 'arithmetic':
        return expression.rest.reduce(
          (left, { operator, operand }) => this.weighed(calculate(operator, left, of(operand))),
          of(expression.first),
        );
      case 'choice':
        return of(this.truth(expression.test, bindings) ? expression.then : expression.otherwise);
      case 'call': {
        const args = expression.args.map((arg) => this.weighed(of(arg)));
        const builtin = BUILTINS.get(expression.name);
        return builtin
          ? builtin.run(args)
          : this.present(this.scope.call?.(expression.name, args), expression);
      }
      case 'macro':
        return this.macro(expression, bindings);
    }
  }

  private macro(expression: Extract<Expression, { kind: 'macro' }>, outer: Bindings): Value {
    const target = this.value(expression.target, outer);
    const items = target instanceof Fields ? target.keys() : target;
    if (!isList(items)) throw mistyped(items, 'a list');
    const bind = (value: Value): Bindings => ({ name: expression.variable, value, outer });
    const test = (value: Value): boolean => this.truth(expression.body, bind(value));
    switch (expression.name) {
      case 'all':
      case 'exists':
        return this.settle(expression.name === 'exists', items, test);
      case 'exists_one':
        return items.filter(test).length === 1;
      case 'filter':
        return items.filter(test);
      case 'map':
        return items.map((value) => this.weighed(this.value(expression.body, bind(value))));
    }
  }

  /** As in CEL, one decisive operand settles `&&` or `||` even if another has no answer. */
  private settle<Item>(decisive: boolean, items: readonly Item[], test: (item: Item) => boolean): boolean {
    let fault: Unevaluable | undefined;
    for (const item of items) {
      try {
        if (test(item) === decisive) return decisive;
      } catch (error) {
        if (!(error instanceof Unevaluable) || this.steps > MOST_STEPS) throw error;
        if (!fault || (error.open && !fault.open)) fault = error;
      }
    }
    if (fault) throw fault;
    return !decisive;
  }

  private present(value: Value | undefined, expression: Expression): Value {
    if (value === undefined) throw new Unevaluable(`${textOf(this.source, expression)} is missing`);
    if (typeof value === 'number' && !Number.isFinite(value)) {
      throw new Unevaluable(`${textOf(this.source, expression)} is ${value}, not a usable number`);
    }
    return value;
  }

  /** Work on a list or a text costs in line with its size. */
  private weighed(value: Value): Value {
    if (typeof value === 'string') this.spend(value.length >> 4);
    else if (value instanceof Fields) this.weighed(value.keys().map((key) => value.get(key) ?? null));
    else if (isList(value)) {
      this.spend(value.length);
      for (const item of value) this.weighed(item);
    }
    return value;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new Unevaluable('it takes more than a million steps');
  }
}

function mapKey(key: Value): string {
  if (typeof key !== 'string') throw mistyped(key, 'text');
  return key;
}

function member(target: Value, key: Value): Value | undefined {
  if (target instanceof Fields) return target.get(mapKey(key));
  if (isList(target) && typeof key === 'number') return target[key];
  throw new Unevaluable(`${show(target)} has no field ${show(key)}`);
}
