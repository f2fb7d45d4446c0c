import { LIMITS } from '../../model/limits';
import { obtain } from '../../model/memo';
import { formatNumber } from '../../model/words';
import { candidatesIn } from './candidates';
import { ALGORITHMS, NOT_APPLICABLE, undecided, type Directive, type Verdict } from './combining';
import {
  resolve,
  type Expression,
  type Policies,
  type PolicyNode,
  type Reference,
  type Rule,
} from './policy';
import { finderOf, type Finder, type RequestValue, type XacmlRequest } from './request';
import { shortName, typeIn, type Context } from './signature';
import { attempt, Indeterminate, settle, type Status } from './status';
import type { InstanceStores } from './stores';
import {
  attributeName,
  headingOf,
  matchEnding,
  Tracer,
  valueEnding,
  verdictEnding,
  type Heading,
  type TraceNode,
} from './trace';
import { formatValue, isBag, type Bag, type Value } from './values';

export interface XacmlResult {
  decision: Verdict['decision'];
  status: Status;
  obligations: Directive[];
  advice: Directive[];
  /** The id of the rule that decided, or of the policy if none of its rules did. */
  by?: string;
  /** The request's values that were to be included in the result. */
  attributes: RequestValue[];
  /** The policies that applied, if the request asked for them. */
  policies?: Pick<PolicyNode, 'kind' | 'id' | 'version'>[];
  tree?: TraceNode;
}

export interface EvaluationOptions {
  stores?: InstanceStores;
  /** Whether to give the evaluation as a tree. */
  trace?: boolean;
}

/** References and higher-order functions multiply, so a short policy could otherwise run for hours. */
const MOST_STEPS = 10_000_000;

/** A traced step is kept in memory, so fewer are allowed. */
const TRACED_STEP = 10;

/** Entering a policy takes about as long as this many steps of an expression. */
const POLICY_STEP = 50;

/** Ends the whole evaluation. An Indeterminate would not do, as some algorithms pass over one and permit. */
class Abandoned extends Error {}

type Child = Rule | PolicyNode | Reference;

class Evaluation implements Context {
  readonly stores: InstanceStores | undefined;
  readonly tracer: Tracer | undefined;
  readonly applied = new Set<PolicyNode>();
  private steps = 0;
  private readonly within = new Set<PolicyNode>();
  private readonly variables = new Map<Expression, Value | Bag | Indeterminate>();

  constructor(
    private readonly policies: Policies,
    private readonly find: Finder,
    { stores, trace }: EvaluationOptions,
  ) {
    this.stores = stores;
    this.tracer = trace ? new Tracer() : undefined;
  }

  readonly spend = (steps: number): void => {
    if ((this.steps += steps) > MOST_STEPS)
      throw new Abandoned(`the evaluation takes more than ${formatNumber(MOST_STEPS)} steps`);
  };

  verdict(child: Child): Verdict {
    this.spend(this.tracer ? TRACED_STEP : 1);
    const part = this.resolved(child);
    const run = (): Verdict =>
      part instanceof Indeterminate
        ? undecided(part)
        : part.kind === 'Rule'
          ? this.rule(part)
          : this.policy(part);
    if (!this.tracer) return run();
    const heading =
      part instanceof Indeterminate ? { ...titleOf(child), note: part.status.message } : titleOf(part);
    return this.tracer.step(heading, run, verdictEnding);
  }

  private resolved(child: Child): Rule | PolicyNode | Indeterminate {
    const part = child.kind === 'reference' ? resolve(this.policies, child) : child;
    if (!part) return new Indeterminate(`the policy “${child.id}” was not given`);
    if (part.kind === 'Rule') return part;
    if (part.fault) return new Indeterminate(part.fault.message!, part.fault.code);
    if (this.within.has(part)) throw new Abandoned(`the policy set “${part.id}” refers to itself`);
    if (this.within.size >= LIMITS.nesting)
      throw new Abandoned(`policies are nested deeper than the limit of ${LIMITS.nesting}`);
    return part;
  }

  private rule(rule: Rule): Verdict {
    const { condition, effect, id } = rule;
    const holds = (): boolean =>
      !condition || this.test({ kind: 'Condition', title: '' }, () => this.value(condition) === true);
    const applies = attempt(() => this.matches(rule) && holds());
    if (applies instanceof Indeterminate) return undecided(applies, effect);
    return applies ? this.directed(rule, { decision: effect, directives: [], by: id }) : NOT_APPLICABLE;
  }

  private policy(policy: PolicyNode): Verdict {
    this.spend(POLICY_STEP);
    const matches = attempt(() => this.matches(policy));
    if (matches === false) return NOT_APPLICABLE;
    const all = candidatesIn(policy, this.find);
    this.tracer?.omit(policy.children.length - all.length);
    const left = this.tracer && new Set(all);
    this.within.add(policy);
    const verdict = ALGORITHMS[policy.kind].get(policy.algorithm)!({
      all,
      evaluate: (child) => (left?.delete(child), this.verdict(child)),
      applies: (child) => {
        const part = this.resolved(child);
        return part instanceof Indeterminate ? part : attempt(() => this.matches(part, shortName(part.id)));
      },
    });
    this.within.delete(policy);
    for (const child of left ?? []) this.tracer!.skip(titleOf(child));

    if (verdict.decision === 'NotApplicable' || verdict.decision === 'Indeterminate') return verdict;
    if (matches instanceof Indeterminate) return undecided(matches, verdict.decision);
    this.applied.add(policy);
    return this.directed(policy, { ...verdict, by: verdict.by ?? policy.id });
  }

  private matches({ target }: Rule | PolicyNode, title = ''): boolean {
    // A group of one says nothing of its own.
    const group = <Item>(kind: string, items: Item[], test: (item: Item) => boolean): boolean => {
      const run = (): boolean => settle(kind === 'Any of', items, test);
      return items.length === 1 ? run() : this.test({ kind, title: '' }, run);
    };
    const anyOf = (options: Expression[][]): boolean =>
      group('Any of', options, (matches) => group('All of', matches, (match) => this.value(match) === true));
    return target.length === 0 || this.test({ kind: 'Target', title }, () => settle(false, target, anyOf));
  }

  private test(heading: Heading, run: () => boolean): boolean {
    if (!this.tracer) return run();
    return this.tracer.step(heading, run, (holds) =>
      heading.kind === 'Condition' ? { outcome: `${holds}`, tone: `${holds}` } : matchEnding(holds),
    );
  }

  /** With the part's own obligations and advice. If one cannot be worked out, the part is Indeterminate. */
  private directed(part: Rule | PolicyNode, verdict: Extract<Verdict, { directives: unknown }>): Verdict {
    const own = attempt(() =>
      part.directives
        .filter(({ on }) => on === verdict.decision)
        .map(({ kind, id, assignments }) => {
          const run = (): Directive => ({
            kind,
            id,
            assignments: assignments.flatMap(({ expression, ...names }) => {
              const [type, value] = [typeIn(expression.shape), this.value(expression)];
              return (isBag(value) ? value : [value]).map((each) => ({
                ...names,
                type,
                text: formatValue(type, each),
              }));
            }),
          });
          const heading = { kind: kind === 'advice' ? 'Advice' : 'Obligation', title: shortName(id), id };
          const directive = this.tracer?.step(heading, run, () => ({ outcome: '', tone: 'value' })) ?? run();
          this.spend(directive.assignments.length);
          return directive;
        }),
    );
    if (own instanceof Indeterminate) return undecided(own, verdict.decision);
    return own.length === 0 ? verdict : { ...verdict, directives: [...verdict.directives, ...own] };
  }

  private value(expression: Expression): Value | Bag {
    this.spend(this.tracer ? TRACED_STEP : 1);
    if (!this.tracer) return this.compute(expression);
    return this.tracer.step(
      headingOf(expression),
      () => this.compute(expression),
      (value) => valueEnding(expression, value),
    );
  }

  private compute(expression: Expression): Value | Bag {
    switch (expression.kind) {
      case 'value':
        return expression.value;
      case 'designator': {
        const { designation, mustBePresent } = expression;
        const bag = this.find(designation);
        if (bag.length > 0 || !mustBePresent) return bag;
        throw new Indeterminate(
          `${attributeName(designation.id)} is missing`,
          'missing-attribute',
          designation,
        );
      }
      case 'variable': {
        const value = obtain(this.variables, expression.expression, () =>
          attempt(() => this.value(expression.expression)),
        );
        if (value instanceof Indeterminate) throw value;
        return value;
      }
      case 'apply':
        return expression.definition.call(
          expression.args.map((arg) => () => this.value(arg)),
          this,
        );
    }
  }
}

function titleOf(child: Child): Heading {
  const names = { title: shortName(child.id), id: child.id };
  if (child.kind === 'reference') return { kind: 'Reference', ...names };
  const how = child.kind === 'Rule' ? child.effect : shortName(child.algorithm);
  return { kind: child.kind, ...names, note: [how, child.description].filter(Boolean).join(' · ') };
}

function resultOf(verdict: Verdict): XacmlResult {
  const decided = 'directives' in verdict ? verdict : undefined;
  return {
    decision: verdict.decision,
    status: 'status' in verdict ? verdict.status : { code: 'ok' },
    obligations: decided?.directives.filter(({ kind }) => kind === 'obligation') ?? [],
    advice: decided?.directives.filter(({ kind }) => kind === 'advice') ?? [],
    by: decided?.by,
    attributes: [],
  };
}

/** Evaluates with attributes that are found on demand. What the finder throws, save an Indeterminate, passes through. */
export function evaluateWith(policies: Policies, find: Finder, options: EvaluationOptions = {}): XacmlResult {
  const evaluation = new Evaluation(policies, find, options);
  let verdict: Verdict;
  try {
    verdict = evaluation.verdict(policies.root);
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
    verdict = undecided(new Indeterminate(error.message));
  }
  const applied = [...evaluation.applied].map(({ kind, id, version }) => ({ kind, id, version }));
  return { ...resultOf(verdict), policies: applied, tree: evaluation.tracer?.tree };
}

/** `at` is the present in milliseconds since 1970, for a request that does not state it. */
export function evaluate(
  policies: Policies,
  request: XacmlRequest,
  options: EvaluationOptions & { at: number },
): XacmlResult {
  const find = attempt(() => finderOf(request, options.at));
  if (find instanceof Indeterminate) return resultOf(undecided(find));
  const result = evaluateWith(policies, find, options);
  return {
    ...result,
    attributes: request.values.filter(({ includeInResult }) => includeInResult),
    policies: request.returnPolicyIds ? result.policies : undefined,
  };
}
