import { compileCondition, type ExtraFunctions } from '../../engine/condition/condition';
import { Evaluation } from '../../engine/condition/evaluate';
import { descendants, type Expression, type Span } from '../../engine/condition/syntax';
import { Unevaluable } from '../../engine/condition/values';
import { InputError } from '../../model/input-error';
import { indexOfId } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { suggestion } from '../../model/words';

export type Goal = (marking: Int32Array) => boolean;

type Places = ReadonlyMap<string, number>;

const FUNCTIONS: ExtraFunctions = new Map([['tokens', { arity: [1, 1], usage: 'tokens("place id")' }]]);

/** Compiles a condition over a marking, such as `tokens("a") + tokens("b") >= 2`. @throws InputError */
export function compileGoal(workflow: Workflow, source: string): Goal {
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

  return (
    linearTest(condition.expression, places) ??
    ((marking) => {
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
    })
  );
}

function placeNamed(call: Extract<Expression, { kind: 'call' }>): string | undefined {
  const [argument] = call.args;
  return argument?.kind === 'literal' && typeof argument.value === 'string' ? argument.value : undefined;
}

/** A fast test for the usual goals: comparisons between sums of tokens and whole numbers, joined by logic. */
function linearTest(expression: Expression, places: Places): Goal | undefined {
  switch (expression.kind) {
    case 'not': {
      const operand = linearTest(expression.operand, places);
      return operand && ((marking) => !operand(marking));
    }
    case 'and':
    case 'or': {
      const operands = expression.operands.map((operand) => linearTest(operand, places));
      if (!operands.every((operand) => operand !== undefined)) return undefined;
      const decisive = expression.kind === 'or';
      return (marking) => {
        for (const operand of operands) if (operand(marking) === decisive) return decisive;
        return !decisive;
      };
    }
    case 'compare': {
      const sum = { constant: 0, terms: [] };
      if (expression.operator === 'in') return undefined;
      if (!collect(expression.left, 1, sum, places) || !collect(expression.right, -1, sum, places))
        return undefined;
      const { constant, terms }: Sum = sum;
      const { operator } = expression;
      const [below, at, above] = [/<|!/.test(operator), /[<>=]=/.test(operator), />|!/.test(operator)];
      return (marking) => {
        let total = constant;
        for (const { place, sign } of terms) total += sign * marking[place]!;
        return total < 0 ? below : total === 0 ? at : above;
      };
    }
    default:
      return undefined;
  }
}

interface Sum {
  constant: number;
  terms: { place: number; sign: number }[];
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
    sum.terms.push({ place: places.get(placeNamed(expression)!)!, sign });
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
