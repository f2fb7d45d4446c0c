import { addPart, newPartId } from '../../model/edits/workflow';
import type { Edit } from '../../model/history';
import type { Constraint, Workflow } from '../../model/model';

export { CONSTRAINT_KINDS } from '../../drawing/constraints';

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
