import { fire, isEnabled, netOf } from '../../engine/net/net';
import { InputError } from '../../model/input-error';
import { byId, find, own } from '../../model/lookup';
import type { Model, Transition, Workflow } from '../../model/model';
import { listed } from '../../model/words';

/** A workflow, and its task for each step of a family of routes. */
export interface Binding {
  workflow: Workflow;
  tasks: Transition[];
}

export interface Family {
  noun: string;
  steps: readonly string[];
  /** What a workflow must be like, in words and as a test of its tasks in order. */
  shape: string;
  fits(binding: Binding): boolean;
}

function joins({ workflow, tasks }: Binding, kind: 'separation' | 'binding', other: number): boolean {
  return workflow.constraints.some(
    (each) =>
      each.kind === kind && each.tasks.includes(tasks[0]!.id) && each.tasks.includes(tasks[other]!.id),
  );
}

const ONE_APPROVAL = ['initial-request', 'manager-approval', 'close-request'];

export const FAMILIES = {
  rolechange: {
    noun: 'role change request',
    steps: ['initial-request', 'first-manager-approval', 'second-manager-approval', 'close-request'],
    shape: 'four tasks in a row, one of which gives a position or role',
    fits: ({ tasks }) => tasks.some(({ effects = [] }) => effects.some(({ kind }) => kind === 'give')),
  },
  sod: {
    noun: 'SoD request',
    steps: ONE_APPROVAL,
    shape: 'three tasks in a row, the first two of them separated',
    fits: (binding) => joins(binding, 'separation', 1),
  },
  bod: {
    noun: 'BoD request',
    steps: ONE_APPROVAL,
    shape: 'three tasks in a row, the first and the last of them bound',
    fits: (binding) => joins(binding, 'binding', 2),
  },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

/** The workflow's only run, if it has just one and that is `length` tasks. */
function onlyRun(workflow: Workflow, length: number): Transition[] | undefined {
  const net = netOf(workflow);
  const tasks: Transition[] = [];
  for (let marking = net.initial; tasks.length <= length;) {
    const [arcs, rival] = net.transitions.filter((each) => isEnabled(each, marking));
    if (!arcs) return tasks.length === length ? tasks : undefined;
    const task = byId(workflow.transitions, arcs.id)!;
    if (rival || task.operation === undefined) break;
    tasks.push(task);
    marking = fire(arcs, marking);
  }
  return undefined;
}

function byShape(model: Model, family: Family): Binding[] {
  return model.workflows.flatMap((workflow) => {
    const tasks = onlyRun(workflow, family.steps.length);
    return tasks && family.fits({ workflow, tasks }) ? [{ workflow, tasks }] : [];
  });
}

/** Reads FAMILY=WORKFLOW or FAMILY=WORKFLOW:TASK,TASK,… */
function byOption(model: Model, option: string): [FamilyName, Binding] {
  const fault = (reason: string): InputError => new InputError(`--portal ${option}: ${reason}`);
  const [, name = '', rest = ''] = /^([^=]*)=(.*)$/s.exec(option) ?? [];
  const family = own<Family>(FAMILIES, name);
  if (!family)
    throw fault(
      `start it with ${listed(
        Object.keys(FAMILIES).map((each) => `${each}=`),
        'or',
      )}`,
    );
  const cut = find(model, 'workflow', rest) || !rest.includes(':') ? rest.length : rest.indexOf(':');
  const workflow = find(model, 'workflow', rest.slice(0, cut));
  if (!workflow) throw fault(`there is no workflow “${rest.slice(0, cut)}”`);

  const named = (id: string): Transition => {
    const task = byId(workflow.transitions, id);
    if (task?.operation === undefined) throw fault(`the workflow has no task “${id}”`);
    return task;
  };
  const tasks =
    cut < rest.length
      ? rest
          .slice(cut + 1)
          .split(',')
          .map(named)
      : onlyRun(workflow, family.steps.length);
  if (tasks?.length !== family.steps.length) {
    throw fault(`name a task for each of ${listed(family.steps)}, as ${name}=${workflow.id}:TASK,TASK,…`);
  }
  return [name as FamilyName, { workflow, tasks }];
}

export type Bindings = Record<FamilyName, Binding[]>;

/** The workflows behind each family: those that options name for it, else all that have its shape. @throws InputError */
export function bindPortal(model: Model, options: readonly string[]): Bindings {
  const chosen = options.map((option) => byOption(model, option));
  const entries = Object.entries(FAMILIES).map(([name, family]) => {
    const named = chosen.filter(([each]) => each === name).map(([, binding]) => binding);
    return [name, named.length > 0 ? named : byShape(model, family)];
  });
  return Object.fromEntries(entries) as Bindings;
}
