import { ALGORITHMS, type Effect } from '../../engine/xacml/combining';
import {
  partsOf,
  resolve,
  type DirectiveExpression,
  type Policies,
  type PolicyNode,
  type Reference,
  type Rule,
} from '../../engine/xacml/policy';
import { attempt, Indeterminate } from '../../engine/xacml/status';
import { InputError } from '../../model/input-error';
import type { SourceText } from '../source';
import { child, type Element } from '../xml/tree';
import { Elements, rootOf } from './elements';
import { ExpressionReader } from './read-expression';

const COMMON = ['Description', 'Target', 'ObligationExpressions', 'AdviceExpressions'];
const MEMBERS = {
  Policy: ['Rule'],
  PolicySet: ['Policy', 'PolicySet', 'PolicyIdReference', 'PolicySetIdReference'],
};
/** No standard algorithm takes parameters. */
const UNUSED = [
  'CombinerParameters',
  'RuleCombinerParameters',
  'PolicyCombinerParameters',
  'PolicySetCombinerParameters',
];

const DIRECTIVES = [
  { kind: 'obligation', name: 'Obligation', on: 'FulfillOn' },
  { kind: 'advice', name: 'Advice', on: 'AppliesTo' },
] as const;

class PolicyReader extends Elements {
  policy(element: Element): PolicyNode {
    const kind = element.name as PolicyNode['kind'];
    const { Version: version = '1.0', [`${kind}Id`]: id = '' } = element.attributes;
    const bare: PolicyNode = {
      kind,
      id: id.trim(),
      version,
      algorithm: '',
      description: '',
      target: [],
      directives: [],
      children: [],
    };
    const read = attempt((): PolicyNode => {
      this.required(element, `${kind}Id`);
      if (!/^\d+(\.\d+)*$/.test(version))
        throw this.fault(element, `“${version}” is not a version such as 1.0`);
      const algorithm = this.required(
        element,
        kind === 'Policy' ? 'RuleCombiningAlgId' : 'PolicyCombiningAlgId',
      );
      if (!ALGORITHMS[kind].has(algorithm))
        throw this.fault(
          element,
          `“${algorithm}” is not a combining algorithm for a <${kind}>`,
          'processing-error',
        );
      if (child(element, 'PolicyIssuer'))
        throw this.fault(element, '<PolicyIssuer> needs the delegation profile, which is not supported');
      const all = this.children(
        element,
        [...MEMBERS[kind], ...UNUSED, ...(kind === 'Policy' ? ['VariableDefinition'] : [])],
        [...COMMON, `${kind}Defaults`],
      );
      const expressions = new ExpressionReader(
        this,
        all.filter(({ name }) => name === 'VariableDefinition'),
      );
      const children = all
        .filter(({ name }) => MEMBERS[kind].includes(name))
        .map((each) =>
          each.name === 'Rule'
            ? this.rule(each, expressions)
            : each.name.endsWith('Reference')
              ? this.reference(each)
              : this.policy(each),
        );
      return { ...bare, ...this.common(element, expressions), algorithm, children };
    });
    return read instanceof Indeterminate ? { ...bare, fault: read.status } : read;
  }

  private rule(element: Element, expressions: ExpressionReader): Rule {
    this.children(element, [], [...COMMON, 'Condition']);
    const condition = child(element, 'Condition');
    return {
      kind: 'Rule',
      id: this.required(element, 'RuleId'),
      effect: this.effect(element, 'Effect'),
      ...this.common(element, expressions),
      condition: condition && expressions.condition(condition),
    };
  }

  private reference(element: Element): Reference {
    const { Version: version, EarliestVersion: earliest, LatestVersion: latest } = element.attributes;
    const wrong = [version, earliest, latest].find(
      (each) => each !== undefined && !/^((\d+|\*)\.)*(\d+|\*|\+)$/.test(each),
    );
    if (wrong !== undefined) throw this.fault(element, `“${wrong}” is not a version pattern such as 1.*`);
    const to = element.name === 'PolicyIdReference' ? 'Policy' : 'PolicySet';
    return { kind: 'reference', to, id: element.text.trim(), version, earliest, latest };
  }

  private common(
    element: Element,
    expressions: ExpressionReader,
  ): Pick<Rule, 'description' | 'target' | 'directives'> {
    const target = child(element, 'Target');
    return {
      description: child(element, 'Description')?.text.trim().replace(/\s+/g, ' ') ?? '',
      target: (target ? this.children(target, ['AnyOf']) : []).map((anyOf) =>
        this.some(anyOf, 'AllOf').map((allOf) =>
          this.some(allOf, 'Match').map((match) => expressions.match(match)),
        ),
      ),
      directives: DIRECTIVES.flatMap(({ kind, name, on }) => {
        const list = child(element, `${name}Expressions`);
        return (list ? this.children(list, [`${name}Expression`]) : []).map((each): DirectiveExpression => ({
          kind,
          id: this.required(each, `${name}Id`),
          on: this.effect(each, on),
          assignments: this.children(each, ['AttributeAssignmentExpression']).map((assignment) => ({
            id: this.required(assignment, 'AttributeId'),
            category: assignment.attributes.Category,
            issuer: assignment.attributes.Issuer,
            expression: expressions.only(assignment),
          })),
        }));
      }),
    };
  }

  private effect(element: Element, name: string): Effect {
    const effect = this.required(element, name);
    if (effect === 'Permit' || effect === 'Deny') return effect;
    throw this.fault(element, `${name} must be Permit or Deny, not “${effect}”`);
  }
}

function faultsIn(policies: Policies): string[] {
  const nodes = partsOf(policies).filter((part) => part.kind !== 'Rule');
  const faults = nodes.flatMap(({ fault }) => fault?.message ?? []);
  const below = new Map<PolicyNode, PolicyNode[]>();
  for (const node of nodes) {
    const children = node.children.flatMap((each) => {
      const found = each.kind === 'reference' ? resolve(policies, each) : each;
      if (!found)
        faults.push(
          `“${node.id}” refers to “${each.id}”, which is in none of the files, or not in that version`,
        );
      return found && found.kind !== 'Rule' ? [found] : [];
    });
    below.set(node, children);
  }
  // Taking away, again and again, what nothing left refers to leaves the circles and what hangs from them.
  const referrers = new Map(nodes.map((node) => [node, 0]));
  for (const each of [...below.values()].flat()) referrers.set(each, referrers.get(each)! + 1);
  const free = nodes.filter((node) => referrers.get(node) === 0);
  for (const node of free)
    for (const each of below.get(node)!)
      if (referrers.set(each, referrers.get(each)! - 1).get(each) === 0) free.push(each);
  const circling = nodes.find((node) => referrers.get(node)! > 0);
  return circling ? [...faults, `the references round “${circling.id}” run in a circle`] : faults;
}

/**
 * Reads a policy or policy set, and those that it may refer to. A policy that breaks the standard is kept, as
 * Indeterminate, and listed in `faults`. @throws InputError for a file that is no XACML 3.0 policy at all
 */
export function readPolicies(root: SourceText, others: readonly SourceText[] = []): Policies {
  const seen = new Map<string, SourceText>();
  const nodes = [root, ...others].map((source) => {
    const node = new PolicyReader(source.name).policy(rootOf(source, 'Policy', 'PolicySet'));
    const key = `${node.kind} ${node.version} ${node.id}`;
    const twin = seen.get(key);
    if (twin && twin.text !== source.text)
      throw new InputError(`${twin.name} also defines version ${node.version} of “${node.id}”`, {
        file: source.name,
      });
    seen.set(key, source);
    return node;
  });
  const policies = { root: nodes[0]!, others: nodes.slice(1), faults: [] };
  return { ...policies, faults: faultsIn(policies) };
}

/** The files with their root first: the one that leads to the most of the others. @throws InputError */
export function rootFirst(sources: readonly SourceText[]): SourceText[] {
  const { root, others } = readPolicies(sources[0]!, sources.slice(1));
  const all = [root, ...others];
  const reach = all.map((each) => {
    const parts = new Set(partsOf({ root: each, others: all, faults: [] }));
    return all.filter((other) => parts.has(other)).length;
  });
  const best = reach.indexOf(Math.max(...reach));
  return [sources[best]!, ...sources.toSpliced(best, 1)];
}
