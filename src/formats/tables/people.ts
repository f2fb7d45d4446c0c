import { obtain } from '../../model/memo';
import { counted, formatNumber } from '../../model/words';
import { quoted, type Builder } from '../builder';
import type { Notes, Wordings } from '../notes';
import type { Column } from './mapping';
import { readMark, readStatus } from './marks';
import type { OpenTable } from './open';

const SAY = {
  namesake: (count, ids) =>
    `left out ${counted(count, 'row')} whose id an earlier row gives to another name: ${quoted(ids, 5)}. Such a user is disabled if any of the rows says so.`,
  status: (count, values) =>
    `a status that is not known (${quoted(values, 5)}) disables the user, in ${counted(count, 'row')}.`,
  noStatus: (count, ids) => `disabled ${counted(count, 'user')} whose status is empty: ${quoted(ids, 5)}.`,
  mixed: (_, ids) =>
    `disabled ${counted(ids.size, 'user')} whom one row calls active and another not: ${quoted(ids, 5)}.`,
  differs: (count, ids) =>
    `left out ${counted(count, 'value')} where an earlier row says otherwise, for ${quoted(ids, 5)}.`,
  strayManager: (count) => `the manager is not in the file, in ${counted(count, 'row')}.`,
  ownManager: (count, ids) =>
    `the user is their own manager, in ${counted(count, 'row')}: ${quoted(ids, 5)}.`,
} satisfies Wordings;

/** Reads the columns that describe a user, and settles what repeated rows say. */
export class People {
  private readonly at = new Map<Column, number[]>();
  private readonly rows = { all: 0, inactive: 0 };
  private readonly names = new Map<string, string>();
  private readonly statuses = new Map<string, { active?: boolean; line?: number }>();
  private readonly managers: { id: string; line?: number }[] = [];

  constructor(
    private readonly table: OpenTable,
    private readonly builder: Builder,
    private readonly notes: Notes,
  ) {
    table.mapping.columns.forEach((column, index) => obtain(this.at, column, () => []).push(index));
    if (this.at.has('status') || this.at.has('disabled')) builder.topics.add('status');
    if (
      (['status', 'disabled', 'name', 'last-name', 'department'] as const).some((each) => this.at.has(each))
    )
      builder.topics.add('people');
  }

  /** False if the row is about someone else with the same id, so that its links must not go to this user. */
  describe(id: string, cells: readonly string[]): boolean {
    const { builder, notes } = this;
    const user = builder.entity('user', id);
    const cell = (column: Column): string => cells[this.at.get(column)?.[0] ?? -1] ?? '';
    this.rows.all++;
    this.readStatus(id, cells);
    const manager = cell('manager');
    if (manager) this.managers.push({ id: manager, line: builder.place.line });
    if (manager === id) notes.add(SAY.ownManager, id);

    const name = cell('name') || `${cell('first-name')} ${cell('last-name')}`.trim();
    const folded = name.toLowerCase();
    if (name && obtain(this.names, id, () => folded) !== folded) {
      notes.add(SAY.namesake, id);
      return false;
    }
    if (name && name !== id) user.name ??= name;
    const set = (key: string, value: string | undefined): void => {
      if (!value) return;
      if (!Object.hasOwn(user.attributes, key)) builder.attribute(id, key, value);
      else if (user.attributes[key] !== value) notes.add(SAY.differs, id);
    };
    set('department', cell('department'));
    set('manager', manager);
    for (const index of this.at.get('attribute') ?? [])
      set(this.table.columns[index]!.header || `column${index + 1}`, cells[index]);
    return true;
  }

  finish(): void {
    const { builder, notes } = this;
    const noteAt = (line: number | undefined, ...note: Parameters<Notes['add']>): void => {
      builder.place = { ...builder.place, line };
      notes.add(...note);
    };
    for (const [id, { active, line }] of this.statuses) {
      if (active === undefined) noteAt(line, SAY.noStatus, id);
      if (!active) builder.entity('user', id).status = 'disabled';
    }
    const { all, inactive } = this.rows;
    if (inactive > 0 && all > this.statuses.size)
      builder.warn(
        `${formatNumber(inactive)} of ${counted(all, 'row')} disable their user, and some users have several rows.`,
        { file: this.table.name },
      );
    const names = new Set(this.managers.length > 0 ? this.names.values() : []);
    for (const { id, line } of this.managers)
      if (!builder.has('user', id) && !names.has(id.toLowerCase())) noteAt(line, SAY.strayManager);
  }

  private readStatus(id: string, cells: readonly string[]): void {
    const said: boolean[] = [];
    const take = (value: string, active: boolean | undefined): void => {
      if (active === undefined) this.notes.add(SAY.status, value);
      said.push(active ?? false);
    };
    for (const index of this.at.get('status') ?? [])
      if (cells[index]) take(cells[index], readStatus(cells[index]));
    for (const index of this.at.get('disabled') ?? []) {
      const value = cells[index] ?? '';
      const mark = readMark(value);
      if (value || !this.at.has('status')) take(value, mark === undefined ? readStatus(value) : !mark);
    }
    if (said.length === 0 && !this.at.has('status')) return;
    const status = obtain(
      this.statuses,
      id,
      () => ({ line: this.builder.place.line }) as { active?: boolean },
    );
    if (said.length === 0) return;
    const active = said.every(Boolean);
    if (!active) this.rows.inactive++;
    if (status.active === !active) this.notes.add(SAY.mixed, id);
    status.active = active && status.active !== false;
  }
}
