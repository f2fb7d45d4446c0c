import { compileCondition, type ExtraFunctions } from '../../engine/condition/condition';
import { Evaluation } from '../../engine/condition/evaluate';
import { descendants, type Expression, type Span } from '../../engine/condition/syntax';
import { Unevaluable } from '../../engine/condition/values';
import { InputError } from '../../model/input-error';
import { indexOfId } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { suggestion } from '../../model/words';
import { opposite, testOf, type Formula, type Limit } from './formula';

export type Goal = (marking: Int32Array) => boolean;

type Places = ReadonlyMap<string, number>;

const FUNCTIONS: ExtraFunctions = new Map([['tokens', { arity: [1, 1], usage: 'tokens("place id")' }]]);

/** Compiles a condition over a marking, such as `tokens("a") + tokens("b") >= 2`. @throws InputError */
export function compileGoal(workflow: Workflow, source: string): Goal {
  return testOf(goalFormula(workflow, source));
}

/** @throws InputError */
export function goalFormula(workflow: Workflow, source: string): Formula {
  const fault = ({ start }: Span, message: string): InputError =>
    new InputError(`the goal, at character ${start + 1}: ${message}`);
  const condition = compileCondition(source, FUNCTIONS);
  if (condition.kind === 'invalid') throw fault(condition.fault, condition.fault.message);

  const places = new Map<string, number>();
  for (const part of descendants(condition.expression)) {
    if (part.kind !== 'call' || part.name !== 'tokens') continue;
    const id = placeNamed(part);
    if (id === undefined) throw fault(part, 'tokens() takes the id of a place, in quotes.');
    const index = indexOfId(workflow.places, id);
    if (index === undefined) {
      const named = workflow.places.find(({ name }) => name === id);
      const hint = named
        ? ` The place of that name has the id “${named.id}”.`
        : suggestion(
            id,
            workflow.places.map((place) => place.id),
          );
      throw fault(part, `There is no place “${id}”.${hint}`);
    }
    places.set(id, index);
  }

  const test: Goal = (marking) => {
    const scope = {
      variable: () => undefined,
      call: (_: string, [id]: unknown[]) => marking[places.get(id as string)!]!,
    };
    try {
      return new Evaluation(source, scope).truth(condition.expression);
    } catch (error) {
      // Skipping the marking could turn a broken goal into "unreachable".
      throw error instanceof Unevaluable
        ? new InputError(`the goal cannot be evaluated, as ${error.message}`)
        : error;
    }
  };
  return linear(condition.expression, true, places) ?? { kind: 'opaque', places: [...places.values()], test };
}

function placeNamed(call: Extract<Expression, { kind: 'call' }>): string | undefined {
  const [argument] = call.args;
  return argument?.kind === 'literal' && typeof argument.value === 'string' ? argument.value : undefined;
}

/** The usual goals are comparisons between sums of tokens and whole numbers, joined by logic. */
function linear(expression: Expression, wanted: boolean, places: Places): Formula | undefined {
  switch (expression.kind) {
    case 'not':
      return linear(expression.operand, !wanted, places);
    case 'and':
    case 'or': {
      const parts = expression.operands.map((operand) => linear(operand, wanted, places));
      if (!parts.every((part) => part !== undefined)) return undefined;
      return { kind: (expression.kind === 'and') === wanted ? 'all' : 'any', parts };
    }
    case 'compare': {
      const { operator, left, right } = expression;
      const sum: Sum = { constant: 0, factors: new Map() };
      if (operator === 'in' || !collect(left, 1, sum, places) || !collect(right, -1, sum, places))
        return undefined;
      const terms = [...sum.factors].flatMap(([place, factor]) => (factor === 0 ? [] : [{ place, factor }]));
      const notAbove: Limit = { kind: 'at-most', terms, bound: -sum.constant };
      const below = { ...notAbove, bound: notAbove.bound - 1 };
      const [ifBelow, ifEqual, ifAbove] = [/<|!/, /[<>=]=/, />|!/].map(
        (sign) => sign.test(operator) === wanted,
      );
      if (ifBelow && ifAbove) return { kind: 'any', parts: [below, opposite(notAbove)] };
      if (ifBelow) return ifEqual ? notAbove : below;
      if (ifAbove) return opposite(ifEqual ? below : notAbove);
      return { kind: 'all', parts: [notAbove, opposite(below)] };
    }
    default:
      return undefined;
  }
}

interface Sum {
  constant: number;
  factors: Map<number, number>;
}

function collect(expression: Expression, sign: number, sum: Sum, places: Places): boolean {
  if (
    expression.kind === 'literal' &&
    Number.isInteger(expression.value) &&
    Number(expression.value) < 2 ** 32
  ) {
    sum.constant += sign * Number(expression.value);
    return true;
  }
  if (expression.kind === 'call' && expression.name === 'tokens') {
    const place = places.get(placeNamed(expression)!)!;
    sum.factors.set(place, (sum.factors.get(place) ?? 0) + sign);
    return true;
  }
  return (
    expression.kind === 'arithmetic' &&
    collect(expression.first, sign, sum, places) &&
    expression.rest.every(
      ({ operator, operand }) =>
        (operator === '+' || operator === '-') &&
        collect(operand, operator === '+' ? sign : -sign, sum, places),
    )
  );
}
