import { groupBy, memo, obtain } from '../../model/memo';
import type { Directive, Effect } from './combining';
import type { Shape, XacmlFunction } from './signature';
import type { Designation, Status } from './status';
import type { Bag, Value } from './values';

export type Expression = { shape: Shape } & (
  | { kind: 'value'; value: Value | Bag }
  | { kind: 'designator'; designation: Designation; mustBePresent: boolean }
  /** For a higher-order function, `inner` is the id of the function that it spreads. */
  | { kind: 'apply'; id: string; inner?: string; definition: XacmlFunction; args: Expression[] }
  | { kind: 'variable'; id: string; expression: Expression }
);

export interface DirectiveExpression extends Pick<Directive, 'kind' | 'id'> {
  on: Effect;
  assignments: { id: string; category?: string; issuer?: string; expression: Expression }[];
}

interface Part {
  id: string;
  description: string;
  /** Every AnyOf needs one AllOf whose matches all hold. A match is read as `any-of` over its attribute. */
  target: Expression[][][];
  directives: DirectiveExpression[];
}

export interface Rule extends Part {
  kind: 'Rule';
  effect: Effect;
  condition?: Expression;
}

export interface PolicyNode extends Part {
  kind: 'Policy' | 'PolicySet';
  version: string;
  algorithm: string;
  children: (Rule | PolicyNode | Reference)[];
  /** A policy with a fault in its syntax or types is Indeterminate whenever it is evaluated. */
  fault?: Status;
}

export interface Reference {
  kind: 'reference';
  to: PolicyNode['kind'];
  id: string;
  version?: string;
  earliest?: string;
  latest?: string;
}

/** A root policy and those that it may refer to. */
export interface Policies {
  root: PolicyNode;
  others: readonly PolicyNode[];
  /** Each part that is Indeterminate whatever the request, with its place. */
  faults: readonly string[];
}

/** Negative, zero or positive. In the pattern, `*` stands for any one number and `+` for all the rest. */
function compareVersions(version: string, pattern: string): number {
  const [has, wants] = [version.split('.'), pattern.split('.')];
  for (const [index, wanted] of wants.entries()) {
    if (index >= has.length) return -1;
    if (wanted === '+') return 0;
    if (wanted !== '*' && Number(has[index]) !== Number(wanted)) return Number(has[index]) - Number(wanted);
  }
  return has.length - wants.length;
}

const byName = memo(({ root, others }: Policies) =>
  groupBy([root, ...others], ({ kind, id }) => `${kind} ${id}`),
);

/** The latest version that the reference accepts. */
export function resolve(
  policies: Policies,
  { to, id, version, earliest, latest }: Reference,
): PolicyNode | undefined {
  return byName(policies)
    .get(`${to} ${id}`)
    ?.filter(
      (each) =>
        (!version || compareVersions(each.version, version) === 0) &&
        (!earliest || compareVersions(each.version, earliest.replace(/[*+]/g, '0')) >= 0) &&
        (!latest || compareVersions(each.version, latest.replace(/\*.*/, '+')) <= 0),
    )
    .sort((a, b) => compareVersions(b.version, a.version))[0];
}

/** Every rule and policy that the root can lead to, once. */
export const partsOf = memo((policies: Policies): (Rule | PolicyNode)[] => {
  const parts = new Set<Rule | PolicyNode>([policies.root]);
  for (const part of parts) {
    for (const child of part.kind === 'Rule' ? [] : part.children) {
      const found = child.kind === 'reference' ? resolve(policies, child) : child;
      if (found) parts.add(found);
    }
  }
  return [...parts];
});

export function operandsOf(expression: Expression): Expression[] {
  return expression.kind === 'apply'
    ? expression.args
    : expression.kind === 'variable'
      ? [expression.expression]
      : [];
}

/** Every expression that can be evaluated, once, with those that it is an operand of. */
export const expressionsOf = memo((policies: Policies): ReadonlyMap<Expression, Expression[]> => {
  const tops = partsOf(policies).flatMap((part) => [
    ...part.target.flat(2),
    ...(part.kind === 'Rule' && part.condition ? [part.condition] : []),
    ...part.directives.flatMap(({ assignments }) => assignments.map(({ expression }) => expression)),
  ]);
  const parents = new Map(tops.map((top): [Expression, Expression[]] => [top, []]));
  for (const expression of parents.keys())
    for (const operand of operandsOf(expression)) obtain(parents, operand, () => []).push(expression);
  return parents;
});

/** What the policies can ask a request for. */
export const designationsOf = memo((policies: Policies): Designation[] => {
  const all = [...expressionsOf(policies).keys()].flatMap((each) =>
    each.kind === 'designator' ? [each.designation] : [],
  );
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
});
