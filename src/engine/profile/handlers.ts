import type { Attributes, Cell } from '../../model/model';
import { HANDLER_FORMS, parameterFault, type HandlerKind } from '../../model/profiles';
import { testCondition, type Condition } from '../condition/condition';
import { conditionFrom, scopeOf, type Circumstances, type Row } from './conditions';

/** A view in the making. A handler can narrow it and nothing else. A column that is not there denies the view. */
export interface ViewDraft {
  hide(column: string): void;
  /** `disguise` is given the value as earlier handlers left it. A masked cell cannot be changed. */
  mask(column: string, disguise: (value: Cell) => Cell): void;
  /** `test` sees the resource's own values, hidden and masked ones too. */
  keepRows(test: (row: Row) => boolean): void;
  lock(column: string): void;
}

export interface HandlerContext extends Circumstances {
  /** Who asks. Judge by `actor`: under a grant that is the giver, whose view must not be exceeded. */
  principal: string;
  resource: string;
  permission: string;
  /** All of the resource's columns. */
  columns: readonly string[];
  parameters: Attributes;
}

/** A row before and after an action. An action on no row has neither. */
export interface Attempted {
  old?: Row;
  row?: Row;
}

/** Throwing denies the view. */
export type FilterHandler = (view: ViewDraft, context: HandlerContext) => void;

/** Anything but `true` refuses the action. */
export type ValidatorHandler = (action: Attempted, context: HandlerContext) => boolean;

const DOTS = '••••';

function columnsIn({ parameters }: HandlerContext): string[] {
  return (parameters.columns ?? []) as string[];
}

function conditionIn({ parameters }: HandlerContext): Condition {
  const condition = conditionFrom(parameters.condition as string);
  if (condition.kind === 'invalid')
    throw new Error(`its rule is not valid (${condition.fault.message.replace(/\.$/, '')})`);
  return condition;
}

const FILTERS: Record<string, FilterHandler> = {
  allow: () => undefined,
  'hide-column': (view, context) => columnsIn(context).forEach((column) => view.hide(column)),
  'mask-value'(view, context) {
    const keep = Number(context.parameters.keep ?? 0);
    // The dots do not tell the length, and a value too short to hide any of is hidden whole.
    const disguise = (value: Cell): string => {
      const characters = [...String(value ?? '')];
      return keep > 0 && characters.length > keep ? DOTS + characters.slice(-keep).join('') : DOTS;
    };
    for (const column of columnsIn(context)) view.mask(column, disguise);
  },
  'filter-rows'(view, context) {
    const condition = conditionIn(context);
    view.keepRows((row) => testCondition(condition, scopeOf(context, { row })) === 'met');
  },
  'read-only'(view, context) {
    const named = columnsIn(context);
    for (const column of named.length > 0 ? named : context.columns) view.lock(column);
  },
};

const VALIDATORS: Record<string, ValidatorHandler> = {
  'not-empty': ({ row }, context) =>
    !!row && columnsIn(context).every((column) => String(row[column] ?? '').trim() !== ''),
  'in-range'({ row }, { parameters: { column, min = -Infinity, max = Infinity } }) {
    const value = row?.[column as string];
    return typeof value === 'number' && Number(min) <= value && value <= Number(max);
  },
  satisfies: (action, context) => testCondition(conditionIn(context), scopeOf(context, action)) === 'met',
};

function checked<Subject, Result>(
  kind: HandlerKind,
  handlers: Record<string, (subject: Subject, context: HandlerContext) => Result>,
): Map<string, (subject: Subject, context: HandlerContext) => Result> {
  return new Map(
    [...HANDLER_FORMS[kind]].map(([id, form]) => [
      id,
      (subject, context) => {
        const fault = parameterFault(form, context.parameters, context.columns);
        if (fault !== undefined) throw new Error(fault);
        return handlers[id]!(subject, context);
      },
    ]),
  );
}

/** Where a platform finds handlers by id. It starts with the built-in ones, which cannot be replaced. */
export class HandlerRegistry {
  private readonly filters: Map<string, FilterHandler> = checked('filter', FILTERS);
  private readonly validators: Map<string, ValidatorHandler> = checked('validator', VALIDATORS);

  addFilter(id: string, handler: FilterHandler): this {
    return this.add(this.filters, id, handler);
  }

  addValidator(id: string, handler: ValidatorHandler): this {
    return this.add(this.validators, id, handler);
  }

  filter(id: string): FilterHandler | undefined {
    return this.filters.get(id);
  }

  validator(id: string): ValidatorHandler | undefined {
    return this.validators.get(id);
  }

  private add<Handler>(handlers: Map<string, Handler>, id: string, handler: Handler): this {
    if (handlers.has(id)) throw new Error(`There is a handler “${id}” already.`);
    handlers.set(id, handler);
    return this;
  }
}
