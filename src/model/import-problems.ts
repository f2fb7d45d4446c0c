import { byId, label } from './lookup';
import type { Workflow } from './model';
import type { Problem } from './problems';

/** What a workflow only approximates, and final markings that name a missing place. */
export function importProblems(workflow: Workflow): Problem[] {
  const approximations = workflow.transitions
    .filter(({ unsupported }) => unsupported !== undefined)
    .map((transition): Problem => ({
      severity: 'warning',
      message: `“${label(transition)}” only approximates what was imported. ${transition.unsupported}`,
      target: { kind: 'transition', id: transition.id, workflow: workflow.id },
    }));
  const missing = (workflow.finalMarkings ?? [])
    .flat()
    .filter(({ place }) => !byId(workflow.places, place))
    .map(({ place }): Problem => ({
      severity: 'error',
      message: `A final marking of ${label(workflow)} names the place “${place}”, which does not exist.`,
      target: { kind: 'workflow', id: workflow.id },
    }));
  return [...missing, ...approximations];
}
