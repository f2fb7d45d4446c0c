import { describeCycle, findCycles } from './cycles';
import { importProblems } from './import-problems';
import type { NodeRef } from './links';
import { byId, find, label, nameIn } from './lookup';
import { PARTS, type Model, type PartRef, type Ref, type Threat, type Workflow } from './model';
import { profileProblems } from './profile-problems';
import { describeRef, rewriteReferences } from './references';
import { describeThreat } from './threats';
import { parseTime } from './time';
import { capitalised } from './words';

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  /** Where to go to mend it. */
  target: Ref | PartRef;
  /** The ways through the organisation by which it arises. */
  paths?: NodeRef[][];
}

/** What is wrong with a model's structure. It still opens, and the engine fails closed on each of these. */
export function structuralProblems(model: Model): Problem[] {
  return [
    ...findCycles(model).map((cycle): Problem => ({
      severity: 'error',
      message: `${capitalised(describeCycle(model, cycle))}.`,
      target: { kind: cycle.kind, id: cycle.members[0]! },
    })),
    ...brokenReferences(model),
    ...profileProblems(model),
    ...model.workflows.flatMap(workflowProblems),
    ...model.threats.flatMap((threat) => goalProblems(model, threat)),
    ...model.delegations
      .filter(({ start, end }) => start && end && parseTime(end)! <= parseTime(start)!)
      .map(({ id }): Problem => ({
        severity: 'warning',
        message: `Delegation “${id}” ends before it starts, so it never holds.`,
        target: { kind: 'delegation', id },
      })),
  ];
}

export function describeOwner(model: Model, owner: Ref | PartRef): string {
  if (!('workflow' in owner)) return describeRef(model, owner);
  const parts = find(model, 'workflow', owner.workflow)?.[PARTS[owner.kind]] ?? [];
  return `${owner.kind} “${nameIn(parts, owner.id)}”`;
}

/** The references that `owners` make to what `model` lacks. */
export function brokenReferences(model: Model, owners: Model = model): Problem[] {
  const problems: Problem[] = [];
  rewriteReferences(owners, (kind, id, owner) => {
    // Expecting that an outsider is denied is the one proper use of a user who does not exist.
    const outsider =
      kind === 'user' && owner.kind === 'expectation' && find(model, owner.kind, owner.id)?.expect === 'deny';
    if (!find(model, kind, id) && !outsider) {
      const message = `${capitalised(describeOwner(owners, owner))} names the ${kind} “${id}”, which does not exist.`;
      problems.push({ severity: 'error', message, target: owner });
    }
    return id;
  });
  return problems;
}

function workflowProblems(workflow: Workflow): Problem[] {
  const problems: Problem[] = [];
  const missing = (kind: 'arc' | 'constraint' | 'transition', id: string, what: string): void => {
    const message = `${capitalised(kind)} “${id}” in ${label(workflow)} names the ${what}, which does not exist.`;
    problems.push({ severity: 'error', message, target: { kind, id, workflow: workflow.id } });
  };
  for (const { id, place, transition } of workflow.arcs) {
    if (!byId(workflow.places, place)) missing('arc', id, `place “${place}”`);
    if (!byId(workflow.transitions, transition)) missing('arc', id, `transition “${transition}”`);
  }
  for (const transition of workflow.transitions) {
    for (const effect of transition.effects ?? []) {
      const operands = effect.kind === 'disable' ? [effect.user] : [effect.user, effect.target, effect.until];
      for (const operand of operands) {
        if (operand?.from === 'field' && !byId(workflow.fields, operand.id))
          missing('transition', transition.id, `field “${operand.id}”`);
      }
    }
    if (transition.effects?.length && transition.operation === undefined) {
      problems.push({
        severity: 'warning',
        message: `${label(transition)} changes the organisation but is bound to no operation, so no layer guards it.`,
        target: { kind: 'transition', id: transition.id, workflow: workflow.id },
      });
    }
  }
  for (const { id, tasks } of workflow.constraints) {
    for (const task of tasks) {
      const transition = byId(workflow.transitions, task);
      if (!transition) missing('constraint', id, `task “${task}”`);
      else if (transition.operation === undefined) {
        problems.push({
          severity: 'warning',
          message: `Constraint “${id}” does not hold for ${label(transition)}, which is bound to no operation.`,
          target: { kind: 'transition', id: task, workflow: workflow.id },
        });
      }
    }
  }
  return problems.concat(importProblems(workflow));
}

/** What keeps a threat from being a question that can be answered, besides a broken reference to the organisation. */
export function goalProblems(model: Model, threat: Threat): Problem[] {
  const { goal, attackers, stolen } = threat;
  const workflow = 'workflow' in goal ? find(model, 'workflow', goal.workflow) : undefined;
  const faults = [
    'workflow' in goal && !workflow && `names the workflow “${goal.workflow}”, which does not exist`,
    goal.kind === 'place' &&
      workflow &&
      !byId(workflow.places, goal.place) &&
      `names the place “${goal.place}”, which does not exist`,
    ...(goal.kind === 'tasks' && workflow
      ? goal.tasks.map(
          (id) => !byId(workflow.transitions, id) && `names the task “${id}”, which does not exist`,
        )
      : []),
    goal.kind === 'tasks' && goal.tasks.length === 0 && 'has no task in its goal yet',
    goal.kind === 'roles' && goal.roles.length === 0 && 'has no role in its goal yet',
    attackers.kind === 'users' && attackers.users.length + stolen.length === 0 && 'has no attacker yet',
  ];
  return faults.flatMap((fault) =>
    fault
      ? [
          {
            severity: 'error',
            message: `Threat “${describeThreat(model, threat)}” ${fault}.`,
            target: { kind: 'threat', id: threat.id },
          },
        ]
      : [],
  );
}
