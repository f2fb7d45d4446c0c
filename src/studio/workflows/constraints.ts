import { addPart, newPartId } from '../../model/edits/workflow';
import type { Edit } from '../../model/history';
import type { Constraint, Workflow } from '../../model/model';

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

export function constraintOf(
  kind: Constraint['kind'],
  { id, name, tasks }: Pick<Constraint, 'id' | 'name' | 'tasks'>,
): Constraint {
  const common = { id, ...(name !== undefined && { name }), tasks };
  if (kind === 'at-most') return { ...common, kind, users: 2 };
  return kind === 'one-team' ? { ...common, kind, teams: [[]] } : { ...common, kind };
}

export function constraining(
  workflow: Workflow,
  kind: Constraint['kind'],
  tasks: string[],
): { edit: Edit; key: string } {
  const id = newPartId(workflow, 'constraint', kind);
  return {
    edit: addPart(workflow.id, 'constraint', constraintOf(kind, { id, tasks })),
    key: `constraint:${id}`,
  };
}
