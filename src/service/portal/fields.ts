import * as z from 'zod';
import { rolesHeld } from '../../engine/decision/delegation';
import type { Policy } from '../../engine/decision/policy';
import { isRecord } from '../../formats/record';
import { byId, find, label, nameOf } from '../../model/lookup';
import type { Effect, Model, Transition } from '../../model/model';
import { Fault } from '../faults';
import { anyObject } from '../http/route';
import { name } from '../routes/shapes';
import type { Binding } from './binding';

/** The paper spells one field Taskid, TaskId and taskId, so case does not count. An empty value is none. */
function anyCase<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>> & object> {
  const spellings = new Map(Object.keys(shape).map((key) => [key.toLowerCase(), key]));
  return z.preprocess((input) => {
    if (!isRecord(input)) return input;
    const entries = new Map<string, unknown>();
    for (const [given, value] of Object.entries(input)) {
      const key = spellings.get(given.toLowerCase()) ?? given;
      if (entries.has(key)) throw new Fault(400, `${key} is given twice.`);
      if (value !== '' && value !== null) entries.set(key, value);
    }
    return Object.fromEntries(entries);
  }, z.looseObject(shape)) as z.ZodType<z.output<z.ZodObject<Shape>> & object>;
}

const common = {
  UserId: name.describe('Who acts.'),
  RoleId: name.optional().describe('The role in which they act.'),
  TaskId: name.optional().describe("The workflow, or this step's task in it."),
};

export const opening = anyCase({
  ...common,
  ResourceId: name
    .optional()
    .describe("The workflow's resource, or else the user whom the request is about."),
  Data: anyObject
    .optional()
    .describe("Values for the workflow's fields. They may also stand beside the others."),
});

export const following = anyCase({ ...common, TaskInstanceid: name });

export type Opening = z.output<typeof opening>;

/** A role by its id or, as the paper's tables mix them, by its name in any case. */
function roleNamed(model: Model, text: string): string | undefined {
  const lower = text.toLowerCase();
  const alike = (): Model['roles'] =>
    model.roles.filter((role) => [role.id, label(role)].some((each) => each.toLowerCase() === lower));
  return find(model, 'role', text)?.id ?? (alike().length === 1 ? alike()[0]!.id : undefined);
}

/** The paper's role check: why the user cannot do the task in the role that they claim, if they cannot. */
export function roleObjection(
  policy: Policy,
  at: number,
  { user, role: claimed, task }: { user: string; role: string; task: Transition },
): string | undefined {
  const { model } = policy;
  const role = roleNamed(model, claimed);
  if (role === undefined) return `There is no role “${claimed}”.`;
  const [who, title] = [nameOf(model, 'user', user), nameOf(model, 'role', role)];
  if (!rolesHeld(policy, user, at).has(role)) return `${who} does not hold the role ${title}.`;
  const permits = (id: string): boolean => find(model, 'role', id)!.operations.includes(task.operation!);
  return [...policy.rolesOf('role', role)].some(permits)
    ? undefined
    : `The role ${title} does not permit “${label(task)}”.`;
}

const fieldOf = (operand: Effect['user'] | undefined): string | undefined =>
  operand?.from === 'field' ? operand.id : undefined;

/**
 * The case data of an opening request, and the role that its user claims. The paper has no fields for who moves, from
 * where and to where. Where those are not given by name they are worked out from what the workflow's effects read.
 */
export function readOpening(
  policy: Policy,
  at: number,
  { workflow, tasks }: Binding,
  body: Opening,
): { data: Record<string, unknown>; role?: string } {
  const { model } = policy;
  const beside = Object.entries(body).filter(([key]) => byId(workflow.fields, key));
  const data = new Map([...beside, ...Object.entries(body.Data ?? {})]);
  const fill = (field: string | undefined, value: string | undefined): boolean =>
    field !== undefined && value !== undefined && !data.has(field) && !!data.set(field, value);

  const effects = tasks.flatMap((task) => task.effects ?? []);
  const [given, taken] = (['give', 'take'] as const).map((kind) =>
    effects.find((effect): effect is Exclude<Effect, { kind: 'disable' }> => effect.kind === kind),
  );
  const subject = fieldOf((given ?? effects[0])?.user);
  fill(workflow.resource ?? subject, body.ResourceId);

  const { UserId: user, RoleId: role } = body;
  const isOwn = role !== undefined && rolesHeld(policy, user, at).has(roleNamed(model, role) ?? '');
  const isWanted =
    !isOwn &&
    given &&
    role !== undefined &&
    find(model, given.what, role) &&
    fill(fieldOf(given.target), role);

  const mover = subject === undefined ? user : data.get(subject);
  const held = taken && typeof mover === 'string' ? find(model, 'user', mover)?.[`${taken.what}s`] : [];
  if (held?.length === 1) fill(fieldOf(taken!.target), held[0]);
  return { data: Object.fromEntries(data), role: isWanted ? undefined : role };
}
