import { byId } from '../../model/lookup';
import type { Model, Workflow } from '../../model/model';
import { followData, type DataDraft } from '../state/case-data';
import { currentModel } from '../state/document';
import { idIn } from '../state/location';
import { perDocument } from '../state/per-document';
import { onRename } from '../state/renames';

/** The case data that Staffing asks about, and the workflow that it was given for. */
interface StaffingData {
  workflow: string;
  draft: DataDraft;
}

export const useStaffingData = perDocument<StaffingData>({ workflow: '', draft: {} });

/** What was given for one workflow says nothing of another. */
export function draftFor(workflow: Workflow, given: StaffingData): DataDraft {
  return given.workflow === workflow.id ? given.draft : {};
}

export function workflowsWithTasks({ workflows }: Model): Workflow[] {
  return workflows.filter(({ transitions }) => transitions.some(({ operation }) => operation !== undefined));
}

export function staffedWorkflow(model: Model, [key]: readonly string[]): Workflow | undefined {
  return byId(model.workflows, idIn(key, 'workflow') ?? '') ?? workflowsWithTasks(model)[0];
}

onRename((follow) =>
  useStaffingData.setState(({ workflow: old, draft }) => {
    const workflow = follow('workflow', old);
    return {
      workflow,
      draft: followData(draft, byId(currentModel().workflows, workflow)?.fields ?? [], follow, workflow),
    };
  }),
);
