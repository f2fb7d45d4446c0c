import { graphOf } from '../../engine/organisation/graph';
import type { Model, Workflow } from '../../model/model';
import type { Budget, Search } from '../search';
import { Staffer, type Staffing, type StaffingQuestion } from './staffing';

export type ExplainedStaffing = Staffing & {
  conflict?: { constraints: string[]; minimal: boolean };
  indispensable?: { users: string[]; complete: boolean };
};

/** An explanation solves the problem many times over. Past this, that is done only on request. */
const EASY = { conflicts: 200, tasks: 30 };

/** The verdict, with the constraints that conflict or the people who cannot be spared. @throws InputError */
export function* staffWithReasons(
  model: Model,
  workflow: Workflow,
  question: StaffingQuestion,
  budget: Budget,
  insist: boolean,
): Search<ExplainedStaffing> {
  graphOf(model).assertAcyclic();
  const staffer = new Staffer(model, workflow, question, budget);
  const result = yield* staffer.staff();
  if (!insist && (staffer.effort.conflicts > EASY.conflicts || workflow.transitions.length > EASY.tasks))
    return result;
  if (result.verdict === 'staffable')
    return { ...result, indispensable: yield* staffer.indispensable(result.plan) };
  return result.verdict === 'unstaffable' && !result.vacancy
    ? { ...result, conflict: yield* staffer.conflict() }
    : result;
}
