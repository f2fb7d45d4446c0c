import { nameIn } from '../model/lookup';
import type { Constraint, Workflow } from '../model/model';

export const CONSTRAINT_KINDS: Record<Constraint['kind'], { name: string; about: string }> = {
  separation: {
    name: 'Separation',
    about: 'No two of these tasks are done by the same person. Lending a role counts as doing.',
  },
  binding: { name: 'Binding', about: 'One and the same person does all of these tasks.' },
  'at-most': { name: 'At most k', about: 'No more than this many people share these tasks.' },
  'one-team': { name: 'One team', about: 'All who do these tasks belong to one of the teams.' },
};

export function constraintSign(constraint: Constraint): string {
  const signs = { separation: '≠ different people', binding: '= same person', 'one-team': 'one team' };
  return constraint.kind === 'at-most' ? `≤ ${constraint.users} people` : signs[constraint.kind];
}

/** Its name, or else its tasks, as in "Submit ≠ Approve". */
export function constraintTitle({ transitions }: Workflow, { id, name, kind, tasks }: Constraint): string {
  const joiner = kind === 'separation' ? ' ≠ ' : kind === 'binding' ? ' = ' : ', ';
  return name || tasks.map((task) => nameIn(transitions, task)).join(joiner) || id;
}
