import type { Cell } from '../../model/model';
import { GRANT, WRITE } from '../../model/profiles';
import { parseTime } from '../../model/time';
import type { Row } from './conditions';
import { HandlerRegistry, type HandlerContext, type ViewDraft } from './handlers';
import type { Profile, ProfileFilter, ProfileValidator, SubjectProfile } from './profile';

/** A resource with nothing kept back. Each row has one cell for each column. */
export interface Table {
  id: string;
  columns: readonly string[];
  rows: readonly (readonly Cell[])[];
}

export type ViewCell = { state: 'hidden' } | { state: 'masked' | 'shown' | 'editable'; value: Cell };

export interface ViewTable {
  columns: string[];
  /** `index` is the row's place in the resource, by which an action names it. */
  rows: { index: number; cells: ViewCell[] }[];
}

/** What a principal gets. It holds no value that they may not see. */
export interface View extends ViewTable {
  resource: string;
  permission: string;
  permitted: boolean;
  /** The subjects whose views it combines. */
  subjects: string[];
  /** To be shown before an action. */
  hints: string[];
  /** Why views were left out, or why there is none. */
  denials: string[];
}

export interface ViewOptions {
  handlers?: HandlerRegistry;
  /** Told of each handler in turn, with the subject's view so far or the reason why it is denied. */
  observe?: (subject: SubjectProfile, filter: ProfileFilter, result: ViewTable | string) => void;
}

export const BUILT_IN_HANDLERS = new HandlerRegistry();

export function rowOf(columns: readonly string[], cells: readonly Cell[]): Row {
  const row = Object.create(null) as Record<string, Cell>;
  columns.forEach((column, index) => (row[column] = cells[index] ?? null));
  return Object.freeze(row);
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, '');
}

/** An asynchronous handler would have its say only after the answer had been handed out. */
export function immediate(result: unknown): unknown {
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined);
  throw new Error('a handler cannot be asynchronous');
}

/** One subject's view of a table, under one permission. */
export class SubjectView {
  /** Why the view is denied. */
  fault: string | undefined;
  private readonly hidden = new Set<string>();
  private readonly locked = new Set<string>();
  private readonly masked = new Set<string>();
  /** The rows that are left, with their values as shown. */
  private readonly rows: Map<number, Cell[]>;

  constructor(
    readonly subject: SubjectProfile,
    private readonly table: Table,
    readonly context: Omit<HandlerContext, 'parameters'>,
  ) {
    this.rows = new Map(
      table.rows.map((cells, index) => [index, table.columns.map((_, at) => cells[at] ?? null)]),
    );
  }

  get validators(): ProfileValidator[] {
    const { resource, permission } = this.context;
    return this.subject.validators.filter(
      (each) => each.resource === resource && (each.permission ?? permission) === permission,
    );
  }

  apply({ handler: id, parameters }: ProfileFilter, handlers: HandlerRegistry): void {
    const handler = handlers.filter(id);
    if (!handler) {
      this.fault = `there is no handler “${id}”`;
      return;
    }
    try {
      immediate(handler(this.draft(), { ...this.context, parameters }));
    } catch (error) {
      this.fault = `“${id}” failed, as ${messageOf(error)}`;
    }
  }

  /** The filters of `grant` only narrow what is given. As a view they would show more than their holder may read. */
  shows(column: string): boolean {
    return this.context.permission !== GRANT && !this.hidden.has(column);
  }

  /** A row of which no cell is left does not show. A resource such as a room has no columns, and no rows. */
  has(row: number): boolean {
    return this.rows.has(row) && this.table.columns.some((column) => this.shows(column));
  }

  cell(row: number, index: number): ViewCell {
    const [column, value] = [this.table.columns[index]!, this.rows.get(row)?.[index]];
    if (value === undefined || !this.shows(column)) return { state: 'hidden' };
    if (this.masked.has(column)) return { state: 'masked', value };
    return {
      state: this.context.permission === WRITE && !this.locked.has(column) ? 'editable' : 'shown',
      value,
    };
  }

  private draft(): ViewDraft {
    const { table, rows } = this;
    const known = (column: string): string => {
      if (!table.columns.includes(column)) throw new Error(`the resource has no column “${column}”`);
      return column;
    };
    return {
      hide: (column) => void this.hidden.add(known(column)),
      lock: (column) => void this.locked.add(known(column)),
      mask: (column, disguise) => {
        this.masked.add(known(column));
        const index = table.columns.indexOf(column);
        for (const cells of rows.values()) cells[index] = disguise(cells[index] ?? null) ?? null;
      },
      keepRows(test) {
        for (const index of rows.keys())
          if (test(rowOf(table.columns, table.rows[index]!)) !== true) rows.delete(index);
      },
    };
  }
}

/** The view of each subject that has filters for this resource and permission. Some may be denied. */
export function subjectViews(
  profile: Profile,
  table: Table,
  permission: string,
  { handlers = BUILT_IN_HANDLERS, observe }: ViewOptions = {},
): SubjectView[] {
  const { principal, place } = profile;
  const asked = { principal, place, at: parseTime(profile.at) ?? NaN, permission };
  return profile.subjects.flatMap((subject) => {
    const filters = subject.filters.filter(
      (each) => each.resource === table.id && each.permission === permission,
    );
    if (filters.length === 0) return [];
    const context = { ...asked, resource: table.id, columns: table.columns, actor: subject.actor };
    const view = new SubjectView(subject, table, context);
    for (const filter of filters) {
      view.apply(filter, handlers);
      observe?.(subject, filter, view.fault ?? union(table, [view]));
      if (view.fault !== undefined) break;
    }
    return [view];
  });
}

const RANKS = { hidden: 0, masked: 1, shown: 2, editable: 3 };

/** Cell by cell. All the rows of one view with all the columns of another would show cells that neither does. */
function union(table: Table, views: readonly SubjectView[]): ViewTable {
  const indexes = [...table.rows.keys()].filter((row) => views.some((view) => view.has(row)));
  const columns = [...table.columns.entries()].filter(([, column]) =>
    views.some((view) => view.shows(column)),
  );
  const best = (row: number, column: number): ViewCell =>
    views.map((view) => view.cell(row, column)).reduce((a, b) => (RANKS[b.state] > RANKS[a.state] ? b : a));
  return {
    columns: columns.map(([, column]) => column),
    rows: indexes.map((index) => ({ index, cells: columns.map(([column]) => best(index, column)) })),
  };
}

/** Why views are missing. With none in use there is always a reason. */
export function denialsOf(
  profile: Profile,
  table: Table,
  permission: string,
  views: readonly SubjectView[],
): string[] {
  const denials = [
    ...(profile.refusal === undefined ? [] : [profile.refusal]),
    ...profile.withheld
      .filter((each) => each.resource === table.id && each.permission === permission)
      .map(({ reason }) => `A view is withheld: ${reason}.`),
    ...views.flatMap(({ subject, fault }) =>
      fault === undefined ? [] : `The view of ${subject.name} is denied: ${fault}.`,
    ),
  ];
  return denials.length + views.length > 0
    ? [...new Set(denials)]
    : [`No subject has “${permission}” on this resource.`];
}

/** Applies a profile's handlers to a table, and combines its subjects' views. */
export function viewOf(profile: Profile, table: Table, permission: string, options?: ViewOptions): View {
  const all = subjectViews(profile, table, permission, options);
  const views = all.filter(({ fault }) => fault === undefined);
  return {
    resource: table.id,
    permission,
    permitted: views.length > 0,
    subjects: [...new Set(views.map(({ subject }) => subject.id))],
    hints: [...new Set(views.flatMap(({ validators }) => validators.flatMap(({ hint }) => hint || [])))],
    denials: denialsOf(profile, table, permission, all),
    ...union(table, views),
  };
}
