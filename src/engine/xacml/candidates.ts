import { memo, obtain } from '../../model/memo';
import { operandsOf, type Expression, type PolicyNode } from './policy';
import { ACTION, type Finder } from './request';
import { functionId } from './signature';

/** Fewer children than this are simply tried, and so all show in a trace. */
const MANY = 30;

function actionIn(match: Expression): string[] {
  const [value, attribute] = operandsOf(match);
  if (match.kind !== 'apply' || match.inner !== functionId(1, 'string-equal')) return [];
  if (value?.kind !== 'value' || attribute?.kind !== 'designator') return [];
  const { category, id, issuer } = attribute.designation;
  return category === ACTION.category && id === ACTION.id && issuer === undefined
    ? [String(value.value)]
    : [];
}

/** The actions to which a target confines its rule or policy, or none if it does not. */
export function actionsTargeted({ target }: Pick<PolicyNode, 'target'>): string[] {
  const options = target.map((anyOf) => anyOf.map((allOf) => allOf.flatMap(actionIn)));
  return [...new Set(options.find((anyOf) => anyOf.every((named) => named.length > 0))?.flat())];
}

/** The children's places, by the action that they need. */
const indexOf = memo(({ children }: PolicyNode) => {
  const index = new Map<string | undefined, number[]>();
  children.forEach((child, place) => {
    const actions = child.kind === 'reference' ? [] : actionsTargeted(child);
    for (const action of actions.length > 0 ? actions : [undefined])
      obtain(index, action, () => []).push(place);
  });
  return index;
});

/** A policy's children in order, less those that are about other actions. Those are NotApplicable, which no algorithm heeds. */
export function candidatesIn(policy: PolicyNode, find: Finder): PolicyNode['children'] {
  const actions = policy.children.length < MANY ? [] : find(ACTION);
  // With no action, a target that demands one is Indeterminate.
  if (actions.length === 0) return policy.children;
  const places = [undefined, ...new Set(actions)].flatMap(
    (action) => indexOf(policy).get(action as string) ?? [],
  );
  return [...new Set(places)].sort((a, b) => a - b).map((place) => policy.children[place]!);
}
