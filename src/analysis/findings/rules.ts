import { compileCondition } from '../../engine/condition/condition';
import { textOf, type Expression } from '../../engine/condition/syntax';

/** One row of the condition builder. */
export interface Rule {
  /** CEL text, such as `amount` or `actor.roles`. */
  field: string;
  operator: '==' | '!=' | '<' | '<=' | '>' | '>=' | 'includes' | 'lacks';
  value: string | number | boolean;
}

export interface Rules {
  joiner: 'and' | 'or';
  rules: Rule[];
}

/** A condition as rows of field, operator and value, if it is that simple. */
export function readRules(source: string): Rules | undefined {
  if (['', 'true'].includes(source.trim())) return { joiner: 'and', rules: [] };
  const condition = compileCondition(source);
  // The builder would write the condition anew, and so lose a comment.
  if (condition.kind === 'invalid' || source.replace(/"(?:\\.|[^"\\])*"/g, '').includes('//'))
    return undefined;
  const { expression } = condition;
  const parts = expression.kind === 'and' || expression.kind === 'or' ? expression.operands : [expression];
  const rules = parts.map((part) => readRule(source, part));
  if (!rules.every((rule) => rule !== undefined)) return undefined;
  return { joiner: expression.kind === 'or' ? 'or' : 'and', rules };
}

function readRule(source: string, part: Expression): Rule | undefined {
  const rule = (
    field: Expression,
    operator: Rule['operator'],
    value: Rule['value'] | undefined,
  ): Rule | undefined =>
    ['name', 'member', 'call'].includes(field.kind) && value !== undefined
      ? { field: textOf(source, field), operator, value }
      : undefined;

  const inner = part.kind === 'not' ? part.operand : part;
  if (inner.kind === 'name' || inner.kind === 'member') return rule(inner, '==', inner === part);
  if (inner.kind !== 'compare') return undefined;
  if (inner.operator === 'in')
    return rule(inner.right, inner === part ? 'includes' : 'lacks', constant(inner.left));
  return inner === part ? rule(inner.left, inner.operator, constant(inner.right)) : undefined;
}

function constant(part: Expression): Rule['value'] | undefined {
  if (part.kind === 'literal') return part.value ?? undefined;
  if (part.kind === 'call' && part.name === 'timestamp') return constant(part.args[0]!);
  const negated = part.kind === 'negate' ? constant(part.operand) : undefined;
  return typeof negated === 'number' ? -negated : undefined;
}
