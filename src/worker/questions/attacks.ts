import { assumptionsOf } from '../../analysis/attack/assumptions';
import { attack, type AttackResult } from '../../analysis/attack/attack';
import { smallestCoalition, type Collusion } from '../../analysis/attack/collusion';
import { blastRadius, reachIn, type Opening } from '../../analysis/attack/exposure';
import { findFixes, type Fixes } from '../../analysis/attack/fixes';
import { framesOf, type Frame } from '../../analysis/attack/frames';
import { workflowsBearingOn } from '../../analysis/attack/problem';
import { suggestThreats } from '../../analysis/attack/suggestions';
import type { Witness } from '../../analysis/attack/witness';
import { compareModels, type ModelDiff } from '../../analysis/diff/diff';
import type { Budget, Search } from '../../analysis/search';
import { staffWithReasons, type ExplainedStaffing } from '../../analysis/staffing/explained';
import type { StaffingQuestion } from '../../analysis/staffing/staffing';
import { checkExpectation } from '../../engine/decision/expectations';
import { importFiles, unpacked } from '../../formats/import';
import { prepare } from '../../formats/xacml/load';
import { applyChanges, equal, type Change } from '../../model/changes';
import { LAYERS, type Depth } from '../../model/layers';
import type { Model, Threat } from '../../model/model';
import { describeExpectation } from '../../model/references';
import { readFile } from '../read-file';
import { existing } from '../existing';

interface Posed {
  threat: string;
  depth: Depth;
  budget: Budget;
}

export function* verdict(
  model: Model,
  { threat: id, depth, budget }: Posed,
): Search<AttackResult & { assumptions: string[] }> {
  const threat = existing(model, 'threat', id);
  return { ...(yield* attack(model, threat, depth, budget)), assumptions: assumptionsOf(model, threat) };
}

/** Those that the model does not ask yet. */
export function suggestedThreats(model: Model): Threat[] {
  const gist = ({ attackers, stolen, others, goal, condition }: Threat): unknown => [
    attackers,
    stolen,
    others,
    goal,
    condition ?? '',
  ];
  return suggestThreats(model).filter(
    (each) => !model.threats.some((known) => equal(gist(known), gist(each))),
  );
}

export interface LawfulWork {
  id: string;
  name: string;
  /** For each depth, why it is refused there, if it is. */
  refusals: (string | undefined)[];
}

/** What the saved expectations say must be permitted, and what each depth makes of it. */
export function lawfulWork(model: Model): LawfulWork[] {
  return model.expectations
    .filter(({ expect }) => expect === 'permit')
    .map((expectation) => ({
      id: expectation.id,
      name: describeExpectation(model, expectation),
      refusals: LAYERS.map((depth) => checkExpectation(model, expectation, depth)).map(
        ({ holds, decision }) => (holds ? undefined : decision.reason),
      ),
    }));
}

export function witnessFrames(model: Model, { witness, depth }: { witness: Witness; depth: Depth }): Frame[] {
  return framesOf(model, witness, depth);
}

/** The workflow on which a threat is best shown. */
export function arena(model: Model, threat: string): string | null {
  return (workflowsBearingOn(model, existing(model, 'threat', threat))[0] ?? model.workflows[0])?.id ?? null;
}

export function attackersReach(
  model: Model,
  { threat, workflow, depth, budget }: Posed & { workflow: string },
): ReturnType<typeof reachIn> {
  return reachIn(model, existing(model, 'threat', threat), workflow, depth, budget);
}

export function collusion(model: Model, { threat, depth, budget }: Posed): Search<Collusion> {
  return smallestCoalition(model, existing(model, 'threat', threat), depth, budget);
}

export function fixes(
  model: Model,
  { threat, depth, witness, budget }: Posed & { witness: Witness },
): Search<Fixes> {
  return findFixes(model, existing(model, 'threat', threat), depth, witness, budget);
}

export function blast(
  model: Model,
  { user, depth, budget }: { user: string; depth: Depth; budget: Budget },
): Search<Opening[]> {
  return blastRadius(model, existing(model, 'user', user).id, depth, budget);
}

export function staffing(
  model: Model,
  {
    workflow,
    question,
    budget,
    insist,
  }: { workflow: string; question: StaffingQuestion; budget: Budget; insist: boolean },
): Search<ExplainedStaffing> {
  return staffWithReasons(model, existing(model, 'workflow', workflow), question, budget, insist);
}

/** What it would mean to make these changes, and to enforce the depth `to`. */
export async function preview(
  model: Model,
  { changes, depth, to, budget }: { changes: Change[]; depth: Depth; to: Depth; budget: Budget },
): Promise<Search<ModelDiff>> {
  return compareModels(
    { model, depth },
    { model: await prepare(applyChanges(model, changes)), depth: to },
    budget,
  );
}

/** An earlier version is a file, or the changes that lead back to it. `picked` tells files apart. */
type Earlier = { changes: Change[] } | { file: File; picked: number };

export async function changesSince(
  model: Model,
  { earlier, depth, budget }: { earlier: Earlier; depth: Depth; budget: Budget },
): Promise<Search<ModelDiff>> {
  const old =
    'file' in earlier
      ? importFiles([await unpacked(await readFile(earlier.file))]).model
      : applyChanges(model, earlier.changes);
  return compareModels({ model: await prepare(old), depth }, { model, depth }, budget);
}
