import { own } from '../../model/lookup';
import type { Cell } from '../../model/model';
import type { Attempted, HandlerRegistry } from './handlers';
import type { Profile, ProfileValidator } from './profile';
import {
  BUILT_IN_HANDLERS,
  denialsOf,
  immediate,
  messageOf,
  rowOf,
  subjectViews,
  type SubjectView,
  type Table,
} from './view';

export interface Action {
  permission: string;
  /** A row's `index` in a view. An action on the resource as a whole, such as entering a room, has none. */
  row?: number;
  /** New values by column. They need the permission `write`. */
  changes?: Readonly<Record<string, Cell>>;
}

export type ActionResult =
  | { permitted: true; subject: string }
  | {
      permitted: false;
      exception: string;
      /** The validator that refused, if one did. */ validator?: string;
    };

type Refusal = Omit<ActionResult & { permitted: false }, 'permitted'>;

/** A row's cells after an action's changes. */
export function changedCells({ columns }: Table, cells: readonly Cell[], { changes = {} }: Action): Cell[] {
  return columns.map((column, index) => {
    const value = own(changes, column);
    return value === undefined ? (cells[index] ?? null) : value;
  });
}

/**
 * An action is permitted if one subject's view allows all of it and that subject's validators accept it. Two
 * subjects do not add up to an action that neither could take.
 */
export function validateAction(
  profile: Profile,
  table: Table,
  action: Action,
  handlers: HandlerRegistry = BUILT_IN_HANDLERS,
): ActionResult {
  const { permission, row } = action;
  const cells = row !== undefined && Number.isInteger(row) ? table.rows[row] : undefined;
  const changed = cells && changedCells(table, cells, action);
  const attempted: Attempted = cells
    ? { old: rowOf(table.columns, cells), row: rowOf(table.columns, changed!) }
    : {};
  const views = subjectViews(profile, table, permission, { handlers });
  const staysIn = ({ subject }: SubjectView): boolean => {
    if (!changed || Object.keys(action.changes ?? {}).length === 0) return true;
    const after = { ...table, rows: table.rows.with(row!, changed) };
    const [view] = subjectViews({ ...profile, subjects: [subject] }, after, permission, { handlers });
    return view!.fault === undefined && view!.has(row!);
  };

  let nearest: { stage: number; refusal: Refusal } | undefined;
  for (const view of views.filter(({ fault }) => fault === undefined)) {
    const stages = [
      () => row !== undefined && !view.has(row) && { exception: 'That row is not in the view.' },
      () => cellRefusal(view, action),
      () => validatorRefusal(view, attempted, handlers),
      () => !staysIn(view) && { exception: 'The change would take the row out of the view.' },
    ];
    const [stage, refusal] = firstOf(stages);
    if (!refusal) return { permitted: true, subject: view.subject.id };
    if (!nearest || stage > nearest.stage) nearest = { stage, refusal };
  }
  return {
    permitted: false,
    ...(nearest?.refusal ?? { exception: denialsOf(profile, table, permission, views).join(' ') }),
  };
}

function firstOf(stages: (() => Refusal | false | undefined)[]): [number, Refusal | undefined] {
  for (const [index, stage] of stages.entries()) {
    const refusal = stage();
    if (refusal) return [index, refusal];
  }
  return [stages.length, undefined];
}

function isCell(value: unknown): boolean {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** A hidden column gets the same answer as one that does not exist. */
function cellRefusal(view: SubjectView, { row, changes = {} }: Action): Refusal | undefined {
  for (const [column, value] of Object.entries(changes)) {
    if (row === undefined) return { exception: 'A change needs a row.' };
    const index = view.context.columns.indexOf(column);
    const state = index < 0 ? 'hidden' : view.cell(row, index).state;
    if (state === 'hidden') return { exception: `The view has no column “${column}”.` };
    if (state !== 'editable') return { exception: `“${column}” is read only.` };
    if (!isCell(value)) return { exception: `“${column}” takes text, a number, true, false or null.` };
  }
  return undefined;
}

function validatorRefusal(
  view: SubjectView,
  attempted: Attempted,
  handlers: HandlerRegistry,
): Refusal | undefined {
  const exceptionOf = ({ id, handler, parameters, exception }: ProfileValidator): string | undefined => {
    const validate = handlers.validator(handler);
    if (!validate) return `There is no validator handler “${handler}”.`;
    try {
      const verdict = immediate(validate(attempted, { ...view.context, parameters }));
      return verdict === true ? undefined : exception || `The validator “${id}” denies this.`;
    } catch (error) {
      return `“${handler}” failed, as ${messageOf(error)}.`;
    }
  };
  for (const validator of view.validators) {
    const exception = exceptionOf(validator);
    if (exception !== undefined) return { exception, validator: validator.id };
  }
  return undefined;
}
