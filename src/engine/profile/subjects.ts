import { label, nameOf } from '../../model/lookup';
import { chainBehind } from '../decision/delegation';
import { excludedRoles } from '../decision/duties';
import type { Policy } from '../decision/policy';
import { closure, type Node } from '../organisation/graph';
import type { Source } from './profile';

export interface Subjects {
  /** The roles that a user may act as, and how each came to them. */
  held: Map<string, Source>;
  /** The roles that they hold and may not use, with the reason. */
  barred: Map<string, string>;
}

/** As in a decision, someone who holds two exclusive roles may use neither, nor what lies only behind them. */
export function subjectsOf(policy: Policy, user: string, at: number): Subjects {
  const { graph, model } = policy;
  const excluded = excludedRoles(policy, {
    user,
    at,
    operation: '',
    attributes: {},
    credentials: { kind: 'valid' },
  });
  const subjects: Subjects = { held: new Map(), barred: new Map() };
  const isUsable = ({ kind, id }: Node): boolean => {
    const broken = kind === 'role' && excluded.get(id);
    if (broken) {
      const other = nameOf(model, 'role', broken.other);
      subjects.barred.set(id, `“${label(broken.exclusion)}” forbids holding it together with ${other}`);
    }
    return kind !== 'operation' && !broken;
  };
  const reach = (start: Node | undefined, source: Source): void => {
    if (!start || !isUsable(start)) return;
    for (const { kind, id } of closure(start, (node) => graph.next(node).filter(isUsable)))
      if (kind === 'role' && !subjects.held.has(id)) subjects.held.set(id, source);
  };
  reach(graph.node('user', user), { kind: 'own' });
  for (const delegation of policy.delegationsTo(user)) {
    if (chainBehind(policy, delegation, at))
      reach(graph.node('role', delegation.role), { kind: 'delegated', from: delegation.from });
  }
  return subjects;
}
