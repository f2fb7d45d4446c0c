import { BUILT_IN_NAMES } from '../../model/identifiers';
import { counted, listed } from '../../model/words';
import { Evaluation, type Scope } from './evaluate';
import { BUILTINS } from './functions';
import {
  childrenOf,
  descendants,
  parseExpression,
  SyntaxFault,
  textOf,
  unknownFunction,
  type Diagnostic,
  type Expression,
} from './syntax';
import { Fields, show, Unevaluable } from './values';

/** A condition that does not parse is kept, and fails every time: a broken rule must not stop applying. */
export type Condition =
  | { kind: 'valid'; source: string; expression: Expression }
  | { kind: 'invalid'; source: string; fault: Diagnostic };

/** `open` is for questions that leave the case data unsaid, when the answer would depend on it. */
export type Outcome = 'met' | 'unmet' | 'unevaluable' | 'open';

/** The names and argument counts of the functions that a kind of condition has beyond the built-in ones. */
export type ExtraFunctions = ReadonlyMap<string, { arity: readonly [number, number]; usage: string }>;

export function compileCondition(source: string, extra: ExtraFunctions = new Map()): Condition {
  try {
    const expression = parseExpression(source);
    for (const part of descendants(expression)) {
      if (part.kind !== 'call') continue;
      const known = BUILTINS.get(part.name) ?? extra.get(part.name);
      if (!known) throw unknownFunction(part, [...BUILTINS.keys(), ...extra.keys()]);
      if (part.args.length < known.arity[0] || part.args.length > known.arity[1]) {
        throw new SyntaxFault(
          `${part.name} cannot take ${counted(part.args.length, 'value')}. Use ${known.usage}.`,
          part,
        );
      }
    }
    return { kind: 'valid', source, expression };
  } catch (error) {
    if (error instanceof SyntaxFault) return { kind: 'invalid', source, fault: error.diagnostic };
    throw error;
  }
}

function attempt<Result>(run: () => Result): Result | Unevaluable {
  try {
    return run();
  } catch (error) {
    if (error instanceof Unevaluable) return error;
    throw error;
  }
}

export function testCondition(condition: Condition, scope: Scope): Outcome {
  if (condition.kind === 'invalid') return 'unevaluable';
  const result = attempt(() => new Evaluation(condition.source, scope).truth(condition.expression));
  if (result instanceof Unevaluable) return result.open ? 'open' : 'unevaluable';
  return result ? 'met' : 'unmet';
}

export interface Failure {
  /** The smallest part of the condition that is to blame. */
  clause: string;
  values: { name: string; value: string }[];
  /** Why the clause has no answer, if it has none. */
  fault?: string;
  /** The names of the case data that it reads and the request lacks. */
  missing?: string[];
  /** All the above in words, such as "amount <= 50000 does not hold, as amount is 80,000". */
  text: string;
}

/** Says why a condition that is not met fails. */
export function explainFailure(condition: Condition, scope: Scope): Failure {
  const { source } = condition;
  if (condition.kind === 'invalid') {
    const fault = condition.fault.message.replace(/\.$/, '');
    return { clause: source, values: [], fault, text: `its condition is not valid (${fault})` };
  }
  const evaluation = new Evaluation(source, scope);
  const answer = (part: Expression): boolean | Unevaluable => attempt(() => evaluation.truth(part));

  let culprit = condition.expression;
  while (culprit.kind === 'and') {
    const answers = culprit.operands.map(answer);
    const index = answers.includes(false)
      ? answers.indexOf(false)
      : answers.findIndex((each) => each !== true);
    if (index < 0) break;
    culprit = culprit.operands[index]!;
  }

  const values = new Map<string, string>();
  for (const input of inputsOf(culprit)) {
    const value = attempt(() => evaluation.value(input));
    if (!(value instanceof Unevaluable || value instanceof Fields))
      values.set(textOf(source, input), show(value));
  }
  const clause = textOf(source, culprit);
  const failure = { clause, values: [...values].map(([name, value]) => ({ name, value })) };
  const result = answer(culprit);
  if (result instanceof Unevaluable) {
    const missing = inputsOf(culprit).flatMap((part) =>
      part.kind === 'name' &&
      !BUILT_IN_NAMES.includes(part.name) &&
      attempt(() => scope.variable(part.name)) === undefined
        ? part.name
        : [],
    );
    return {
      ...failure,
      missing: [...new Set(missing)],
      fault: result.message,
      text: `${clause} cannot be evaluated, as ${result.message}`,
    };
  }
  const facts = [...values].filter(([name]) => name !== clause).map(([name, value]) => `${name} is ${value}`);
  return { ...failure, text: `${clause} does not hold${facts.length > 0 ? `, as ${listed(facts)}` : ''}` };
}

/** The parts whose values a reader needs: names, fields, and numbers read off them such as `time.getHours()`. */
function inputsOf(expression: Expression): Expression[] {
  if (expression.kind === 'name' || expression.kind === 'member') return [expression];
  if (expression.kind === 'macro') return inputsOf(expression.target);
  const inner = childrenOf(expression).flatMap(inputsOf);
  const isReading = expression.kind === 'call' && /^(get|size$)/.test(expression.name) && inner.length > 0;
  return isReading ? [expression] : inner;
}

export function mentions(condition: Condition, name: string): boolean {
  if (condition.kind === 'invalid') return false;
  return descendants(condition.expression).some((part) => part.kind === 'name' && part.name === name);
}
