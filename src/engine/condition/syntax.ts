import { Environment, ParseError, type ASTNode } from '@marcbachmann/cel-js';
import { LIMITS } from '../../model/limits';
import { formatNumber, suggestion } from '../../model/words';

export interface Span {
  start: number;
  end: number;
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in';
export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Macro = 'all' | 'exists' | 'exists_one' | 'filter' | 'map';

/** Runs of `&&`, `||` and arithmetic are flat, so that the tree is never deeper than the nesting limit. */
export type Expression = Span &
  (
    | { kind: 'literal'; value: number | string | boolean | null }
    | { kind: 'name'; name: string }
    | { kind: 'member'; target: Expression; key: Expression }
    | { kind: 'has'; target: Expression; key: Expression }
    | { kind: 'list'; items: Expression[] }
    | { kind: 'map'; entries: [Expression, Expression][] }
    | { kind: 'not' | 'negate'; operand: Expression }
    | { kind: 'and' | 'or'; operands: Expression[] }
    | { kind: 'compare'; operator: Comparison; left: Expression; right: Expression }
    | { kind: 'arithmetic'; first: Expression; rest: { operator: Arithmetic; operand: Expression }[] }
    | { kind: 'choice'; test: Expression; then: Expression; otherwise: Expression }
    /** `a.f(b)` and `f(a, b)` are the same call. */
    | { kind: 'call'; name: string; args: Expression[] }
    | { kind: 'macro'; name: Macro; target: Expression; variable: string; body: Expression }
  );

export interface Diagnostic extends Span {
  severity: 'error' | 'warning';
  message: string;
}

export class SyntaxFault extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, { start, end }: Span) {
    super(message);
    this.diagnostic = { severity: 'error', message, start, end };
  }
}

const MACROS: readonly string[] = ['all', 'exists', 'exists_one', 'filter', 'map'] satisfies Macro[];
const ARITHMETIC: readonly string[] = ['+', '-', '*', '/', '%'] satisfies Arithmetic[];
const TOO_DEEP = `A condition may be nested at most ${LIMITS.conditionNesting} deep.`;

const parser = new Environment({
  unlistedVariablesAreDyn: true,
  limits: {
    maxDepth: LIMITS.conditionNesting + 1,
    maxListElements: LIMITS.conditionLength,
    maxMapEntries: LIMITS.conditionLength,
  },
});

/** @throws SyntaxFault */
export function parseExpression(source: string): Expression {
  const whole = { start: 0, end: source.length };
  if (source.length > LIMITS.conditionLength) {
    throw new SyntaxFault(
      `A condition is limited to ${formatNumber(LIMITS.conditionLength)} characters.`,
      whole,
    );
  }
  if (source.trim() === '') throw new SyntaxFault('The condition is empty.', whole);
  try {
    return convert(parser.parse(source).ast, 0);
  } catch (error) {
    if (error instanceof ParseError) throw explainParseError(error, source);
    // The parser's own depth check does not count a long run of `!` or `-`.
    if (error instanceof RangeError) throw new SyntaxFault(TOO_DEEP, whole);
    throw error;
  }
}

function explainParseError(error: ParseError, source: string): SyntaxFault {
  const span = error.range ?? { start: 0, end: source.length };
  const text = source.slice(span.start, span.end);
  if (error.code === 'limit_exceeded' && error.summary.includes('maxDepth'))
    return new SyntaxFault(TOO_DEEP, span);
  if (error.code === 'reserved_identifier') {
    return new SyntaxFault(`“${text}” is reserved in CEL. Write request["${text}"].`, span);
  }
  if (!error.code.startsWith('unexpected')) return new SyntaxFault(`${error.summary}.`, span);
  if (span.start >= source.trimEnd().length) return new SyntaxFault('The condition stops too early.', span);
  const hints = new Map([
    ['=', 'Write == to compare.'],
    ['and', 'Write && for “and”.'],
    ['&', 'Write && for “and”.'],
    ['or', 'Write || for “or”.'],
    ['|', 'Write || for “or”.'],
    [',', 'Write numbers without thousands separators.'],
  ]);
  return new SyntaxFault(`Unexpected “${text}”. ${hints.get(text.toLowerCase()) ?? ''}`.trim(), span);
}

function convert(node: ASTNode, depth: number): Expression {
  const span = { start: node.start, end: node.end };
  if (depth > LIMITS.conditionNesting) throw new SyntaxFault(TOO_DEEP, span);
  const child = (each: ASTNode): Expression => convert(each, depth + 1);

  switch (node.op) {
    case 'value':
      return { ...span, kind: 'literal', value: literal(node.args, span) };
    case 'id':
      return { ...span, kind: 'name', name: node.args };
    case '.': {
      const [target, value] = node.args;
      const key: Expression = { kind: 'literal', value, start: span.end - value.length, end: span.end };
      return { ...span, kind: 'member', target: child(target), key };
    }
    case '[]':
      return { ...span, kind: 'member', target: child(node.args[0]), key: child(node.args[1]) };
    case 'list':
      return { ...span, kind: 'list', items: node.args.map(child) };
    case 'map':
      return { ...span, kind: 'map', entries: node.args.map(([key, value]) => [child(key), child(value)]) };
    case '!_':
      return { ...span, kind: 'not', operand: child(node.args) };
    case '-_':
      return { ...span, kind: 'negate', operand: child(node.args) };
    case '?:': {
      const [test, then, otherwise] = node.args;
      return { ...span, kind: 'choice', test: child(test), then: child(then), otherwise: child(otherwise) };
    }
    case '&&':
    case '||': {
      const { first, rest } = leftSpine(node, [node.op]);
      const operands = [first, ...rest.map((step) => step.operand)].map(child);
      return { ...span, kind: node.op === '&&' ? 'and' : 'or', operands };
    }
    case '+':
    case '-':
    case '*':
    case '/':
    case '%': {
      const { first, rest } = leftSpine(node, ARITHMETIC);
      const steps = rest.map((step) => ({
        operator: step.operator as Arithmetic,
        operand: child(step.operand),
      }));
      return { ...span, kind: 'arithmetic', first: child(first), rest: steps };
    }
    case '==':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=':
    case 'in':
      return {
        ...span,
        kind: 'compare',
        operator: node.op,
        left: child(node.args[0]),
        right: child(node.args[1]),
      };
    case 'call':
      return call(node.args[0], node.args[1].map(child), span);
    case 'rcall':
      return call(node.args[0], [node.args[1], ...node.args[2]].map(child), span);
    default:
      throw new SyntaxFault('Optional values (.? and [?]) are not supported. Test with has() instead.', span);
  }
}

function literal(value: unknown, span: Span): number | string | boolean | null {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value instanceof Uint8Array) throw new SyntaxFault('Bytes are not supported.', span);
  const number = Number(value);
  const exact = typeof value === 'number' ? Number.isFinite(number) : Number.isSafeInteger(number);
  if (!exact) throw new SyntaxFault('This number is too large to be exact.', span);
  return number;
}

function leftSpine(
  node: ASTNode,
  operators: readonly string[],
): { first: ASTNode; rest: { operator: string; operand: ASTNode }[] } {
  const rest = [];
  let first = node;
  while (operators.includes(first.op)) {
    const [left, operand] = first.args as [ASTNode, ASTNode];
    rest.push({ operator: first.op, operand });
    first = left;
  }
  return { first, rest: rest.reverse() };
}

function call(name: string, args: Expression[], span: Span): Expression {
  const [target, variable, body] = args;
  if (name === 'has') {
    if (args.length === 1 && target?.kind === 'member') return { ...target, ...span, kind: 'has' };
    throw new SyntaxFault('has() takes one field, as in has(request.amount).', span);
  }
  if (!MACROS.includes(name)) return { ...span, kind: 'call', name, args };
  if (args.length !== 3 || !target || variable?.kind !== 'name' || !body) {
    throw new SyntaxFault(`Write ${name} as list.${name}(x, …).`, span);
  }
  return { ...span, kind: 'macro', name: name as Macro, target, variable: variable.name, body };
}

export function unknownFunction(expression: Span & { name: string }, known: Iterable<string>): SyntaxFault {
  const hint = suggestion(expression.name, [...known, ...MACROS, 'has']);
  return new SyntaxFault(`There is no function “${expression.name}”.${hint}`, expression);
}

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'literal':
    case 'name':
      return [];
    case 'member':
    case 'has':
      return [expression.target, expression.key];
    case 'list':
      return expression.items;
    case 'map':
      return expression.entries.flat();
    case 'not':
    case 'negate':
      return [expression.operand];
    case 'and':
    case 'or':
      return expression.operands;
    case 'compare':
      return [expression.left, expression.right];
    case 'arithmetic':
      return [expression.first, ...expression.rest.map((step) => step.operand)];
    case 'choice':
      return [expression.test, expression.then, expression.otherwise];
    case 'call':
      return expression.args;
    case 'macro':
      return [expression.target, expression.body];
  }
}

/** The expression and all inside it, parents first. */
export function descendants(expression: Expression): Expression[] {
  return [expression, ...childrenOf(expression).flatMap(descendants)];
}

/** The text of a part. The parser's spans leave out a bracket that opens or closes it, so that is put back. */
export function textOf(source: string, { start, end }: Span): string {
  const text = source.slice(start, end);
  let [open, missing] = [0, 0];
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[()]/g)) {
    if (token === '(') open++;
    else if (token === ')' && open > 0) open--;
    else if (token === ')') missing++;
  }
  return '('.repeat(missing) + text + ')'.repeat(open);
}
