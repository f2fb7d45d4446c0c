import type { Rule, Rules } from '../../analysis/findings/rules';
import type { Term } from '../../analysis/findings/vocabulary';

type ValueType = Term['type'];

const EQUALITY = [
  ['==', 'is'],
  ['!=', 'is not'],
] as const;

export const OPERATORS: Record<ValueType, readonly (readonly [Rule['operator'], string])[]> = {
  number: [['<=', 'is at most'], ['<', 'is below'], ['>=', 'is at least'], ['>', 'is above'], ...EQUALITY],
  time: [['<', 'is before'], ['<=', 'is not after'], ['>', 'is after'], ['>=', 'is not before'], ...EQUALITY],
  text: EQUALITY,
  'yes-no': EQUALITY,
  list: [
    ['includes', 'includes'],
    ['lacks', 'does not include'],
  ],
};

/** A field that the model does not declare has the type of the value it is compared with. */
export function typeOf({ operator, value }: Rule, term: Term | undefined): ValueType {
  if (operator === 'includes' || operator === 'lacks') return 'list';
  if (typeof value === 'string') return term?.type === 'time' ? 'time' : 'text';
  return typeof value === 'number' ? 'number' : 'yes-no';
}

export function startingRule({ text: field, type, options }: Term, now: string): Rule {
  const values = {
    number: 0,
    time: now,
    'yes-no': true,
    text: options?.[0]?.value ?? '',
    list: options?.[0]?.value ?? '',
  };
  return { field, operator: OPERATORS[type][0]![0], value: values[type] };
}

export function writeRules({ joiner, rules }: Rules, terms: readonly Term[]): string {
  const write = (rule: Rule): string => {
    const { field, operator } = rule;
    const literal = JSON.stringify(rule.value);
    if (operator === 'includes') return `${literal} in ${field}`;
    if (operator === 'lacks') return `!(${literal} in ${field})`;
    const isTime =
      typeOf(
        rule,
        terms.find(({ text }) => text === field),
      ) === 'time';
    return `${field} ${operator} ${isTime ? `timestamp(${literal})` : literal}`;
  };
  return rules.map(write).join(joiner === 'and' ? ' && ' : ' || ') || 'true';
}

/** Nothing, if the condition is blank or plainly always holds. */
export function unlessTrivial(source: string): string | undefined {
  return ['', 'true'].includes(source.trim()) ? undefined : source;
}
