import { compileCondition } from '../../engine/condition/condition';
import { Evaluation } from '../../engine/condition/evaluate';
import {
  childrenOf,
  descendants,
  textOf,
  type Diagnostic,
  type Expression,
} from '../../engine/condition/syntax';
import { Unevaluable } from '../../engine/condition/values';
import type { ValueType } from '../../engine/decision/scope';
import { GUARD_FUNCTIONS } from '../../engine/workflow/guards';
import { find, listOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { parseTime } from '../../model/time';
import { listed, suggestion } from '../../model/words';
import { functionsIn, namesIn, vocabularyOf, type Setting, type Term, type Vocabulary } from './vocabulary';

const TYPE_NAMES: Record<ValueType, string> = {
  number: 'a number',
  text: 'text',
  'yes-no': 'a yes/no value',
  time: 'a time',
  list: 'a list',
};

/** What can be seen to be wrong with a condition before any request is made. */
export function checkCondition(
  model: Model,
  source: string,
  setting: Setting,
  vocabulary: Vocabulary = vocabularyOf(model, setting),
): Diagnostic[] {
  const condition = compileCondition(source, functionsIn(setting));
  if (condition.kind === 'invalid') return [condition.fault];

  const terms = new Map(vocabulary.terms.map((term) => [term.text, term]));
  const names = namesIn(setting);
  const diagnostics: Diagnostic[] = [];
  const report = (severity: Diagnostic['severity'], { start, end }: Expression, message: string): void =>
    void diagnostics.push({ severity, start, end, message });
  const termOf = (part: Expression): Term | undefined => terms.get(textOf(source, part));
  const typeOf = (part: Expression): ValueType | undefined => termOf(part)?.type ?? literalType(part);

  const checkComparison = (left: Expression, right: Expression, membership: boolean): void => {
    const [leftType, rightType] = [typeOf(left), typeOf(right)];
    const isTimeText = (type: ValueType | undefined, other: Expression): boolean =>
      type === 'time' &&
      typeOf(other) === 'text' &&
      (other.kind !== 'literal' || parseTime(String(other.value)) !== undefined);
    if (!membership && leftType && rightType && leftType !== rightType) {
      if (!isTimeText(leftType, right) && !isTimeText(rightType, left)) {
        report(
          'error',
          right,
          `${textOf(source, left)} is ${TYPE_NAMES[leftType]} and cannot be compared with ${TYPE_NAMES[rightType]}.`,
        );
      }
    }
    for (const [term, value] of [
      [termOf(left), right],
      [termOf(right), left],
    ] as const) {
      const options = term?.options?.map((option) => option.value);
      if (
        options &&
        value.kind === 'literal' &&
        typeof value.value === 'string' &&
        !options.includes(value.value)
      ) {
        report(
          'warning',
          value,
          `${term!.text} has no value “${value.value}” in this model.${suggestion(value.value, options)}`,
        );
      }
    }
  };

  const visit = (part: Expression, bound: readonly string[]): void => {
    if (part.kind === 'macro') {
      visit(part.target, bound);
      visit(part.body, [...bound, part.variable]);
      return;
    }
    const [first] = childrenOf(part);
    if (part.kind === 'name' && !bound.includes(part.name) && !names.includes(part.name) && !termOf(part)) {
      const hint = suggestion(part.name, [...terms.keys(), ...names]);
      // A request may carry attributes that no workflow declares. A guard sees only its own workflow's.
      if (setting.kind === 'profile')
        report('error', part, `There is no “${part.name}” here. Use ${listed(names, 'or')}.${hint}`);
      else if (hint || setting.kind === 'guard')
        report('warning', part, `No case data is called “${part.name}”.${hint}`);
    } else if (part.kind === 'member' && /^actor\.\w+$/.test(textOf(source, part)) && !termOf(part)) {
      const text = textOf(source, part);
      report(
        'warning',
        part,
        `No user has the attribute “${text.slice(6)}”.${suggestion(text, terms.keys())}`,
      );
    } else if (
      setting.kind === 'profile' &&
      part.kind === 'member' &&
      /^(row|old)\.\w+$/.test(textOf(source, part))
    ) {
      const [text, [target = '', column]] = [textOf(source, part), textOf(source, part).split('.')];
      if (
        names.includes(target) &&
        !bound.includes(target) &&
        !termOf(part) &&
        !terms.has(`${target}["${column}"]`)
      )
        report('error', part, `The resource has no column “${column}”.${suggestion(text, terms.keys())}`);
    } else if (part.kind === 'compare') {
      checkComparison(part.left, part.right, part.operator === 'in');
    } else if (part.kind === 'call' && GUARD_FUNCTIONS.has(part.name)) {
      const kind = part.name === 'user' || part.name === 'position' ? part.name : 'operation';
      const id = first?.kind === 'literal' ? String(first.value) : undefined;
      if (id !== undefined && !find(model, kind, id)) {
        report(
          'error',
          first!,
          `There is no ${kind} “${id}”.${suggestion(
            id,
            listOf(model, kind).map((each) => each.id),
          )}`,
        );
      }
    } else if (part.kind === 'call') {
      const fault = constantFault(source, part);
      if (fault) report('error', part, `This cannot be evaluated, as ${fault}.`);
    }
    for (const child of childrenOf(part)) visit(child, bound);
  };

  visit(condition.expression, []);
  const type = condition.expression.kind === 'arithmetic' ? 'number' : typeOf(condition.expression);
  if (type && type !== 'yes-no')
    report('error', condition.expression, 'A condition must be true or false. Compare this with something.');
  return diagnostics;
}

function literalType(part: Expression): ValueType | undefined {
  if (part.kind === 'list') return 'list';
  if (part.kind !== 'literal' || part.value === null) return undefined;
  return typeof part.value === 'number' ? 'number' : typeof part.value === 'string' ? 'text' : 'yes-no';
}

/** Tries a call that needs no request, such as `timestamp("2026-13-01")`. */
function constantFault(source: string, call: Expression): string | undefined {
  if (
    descendants(call)
      .slice(1)
      .some((part) => part.kind !== 'literal')
  )
    return undefined;
  try {
    new Evaluation(source, { variable: () => undefined }).value(call);
    return undefined;
  } catch (error) {
    if (error instanceof Unevaluable) return error.message;
    throw error;
  }
}
