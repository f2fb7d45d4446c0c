import { LIMITS } from '../../model/limits';
import type { TargetKind } from '../../model/references';
import { counted, formatNumber } from '../../model/words';
import { quoted, type Builder } from '../builder';
import { checkWidth, headerWord, type TableRow } from '../csv/table';
import { Notes, type Wordings } from '../notes';
import { valuesIn } from './guess';
import { namesSecret } from './headers';
import { separatorFor } from './lists';
import { isKind, KINDS, type Column } from './mapping';
import { isDenial, readMark, readStatus } from './marks';
import type { OpenTable } from './open';
import { People } from './people';

const EXPECTED =
  'Name the columns user, position, group, role, operation or inherits, or say what each holds';

const TARGETS: Record<TargetKind, readonly Column[]> = {
  user: ['group', 'position', 'role', 'operation'],
  group: ['operation'],
  position: ['role', 'inherits'],
  role: ['operation', 'inherits'],
  operation: [],
};

const PERSONAL: readonly Column[] = ['first-name', 'last-name', 'status', 'manager', 'attribute'];

const SAY = {
  header: () => 'left out a repeat of the header.',
  total: (count, cells) => `left out ${counted(count, 'row')} of totals: ${quoted(cells, 3)}.`,
  half: (count) => `${counted(count, 'row')} with an empty cell gave a name but no link.`,
  mark: (count, marks) =>
    `granted nothing for ${counted(count, 'cell')} with a mark that is not known: ${quoted(marks, 5)}. A tick is x, 1, yes or ✓.`,
  withheld: (count) => `granted nothing for ${counted(count, 'row')} not marked as allowed.`,
  denial: (count) =>
    `left out ${counted(count, 'denial')}: only an operation can be denied, to a user or a group.`,
  split: (count, cells) =>
    `read ${counted(count, 'cell')} as several names, such as ${quoted([...cells].slice(0, 1))}.`,
  whole: (count, cells) =>
    `read ${counted(count, 'cell')} with a comma as one name, such as ${quoted([...cells].slice(0, 1))}. If those are lists, choose a separator with the comma.`,
} satisfies Wordings;

type Names = Partial<Record<Column, string[]>>;

/** Reads a list of pairs, a wide table or a tick matrix: they differ only in their columns. @throws InputError */
export function readTableInto(builder: Builder, table: OpenTable): void {
  const { headerLine, columns } = table.mapping;
  builder.place = { file: table.name, line: headerLine || 1 };
  if (!table.understood)
    throw builder.fault(`this is not a known kind of file, and has no known table header. ${EXPECTED}`);
  if (columns.every((column) => column === 'ignore'))
    builder.warn('left out, as asked.', { file: table.name });
  else new TableReader(builder, table).read();
}

/** The label of a row that only sums up others. A 1 in it would pass for a tick. */
function totalIn({ cells }: TableRow): string | undefined {
  const first = cells.findIndex(Boolean);
  if (!/^(grand |sub-?)?totals?(:? ?\d[\d,. ]*( \p{L}+)?|:)?$/iu.test(cells[first]!)) return undefined;
  const rest = cells.slice(first + 1).filter(Boolean);
  const isSum =
    rest.every((cell) => /^\d[\d,. ]*$/.test(cell)) && (rest.length > 0 || /[:\d]/.test(cells[first]!));
  return isSum ? cells[first] : undefined;
}

class TableReader {
  private readonly notes: Notes;
  private readonly headers: string[];
  /** What each column gives names of. */
  private readonly kinds: Column[];
  private readonly subject: TargetKind;
  private readonly links: [TargetKind, Column][];
  private readonly people: People | undefined;
  private readonly separators: (RegExp | undefined)[];

  constructor(
    private readonly builder: Builder,
    private readonly table: OpenTable,
  ) {
    const { columns, ticks } = table.mapping;
    this.notes = new Notes(builder);
    this.headers = table.columns.map(({ header }) => header);
    this.kinds = columns.map((column) => (column === 'tick' ? ticks : column));
    const subject = KINDS.find((kind) => this.kinds.includes(kind));
    if (!subject) throw builder.fault(`no column holds ids. ${EXPECTED}`);
    this.subject = subject;
    this.links = this.planLinks();
    this.people = columns.includes('user') ? new People(table, builder, this.notes) : undefined;
    this.separators = columns.map((column, index) =>
      isKind(column) || column === 'inherits' ? separatorFor(table, index, column === subject) : undefined,
    );
  }

  read(): void {
    const { builder, table, headers } = this;
    const { columns, headerLine } = table.mapping;
    this.countUsers();
    this.listWhatIsLeftOut();
    const needed = columns.findLastIndex((column) => isKind(column) || column === 'inherits') + 1;
    const words = headers.map(headerWord);
    const hasSecrets = headerLine === 0 || headers.some(namesSecret);
    let count = 0;
    for (const row of table.rows()) {
      count++;
      builder.place = { file: table.name, line: row.line };
      const total = totalIn(row);
      if (total) {
        this.notes.add(SAY.total, total);
        continue;
      }
      // Cells that have slipped may put a secret in any column, so none of them is quoted.
      if (hasSecrets && (row.cells.slice(headers.length).some(Boolean) || row.cells.length < headers.length))
        throw builder.fault(
          `the row has ${counted(row.cells.length, 'cell')}, and the table has ${headers.length} columns`,
        );
      checkWidth(table.name, row, { line: headerLine, cells: headers }, needed);
      if (
        headerLine > 0 &&
        words.every((word, index) => word === headerWord(row.cells[index] ?? '')) &&
        row.cells.some((cell, index) => cell !== '' && cell === headers[index])
      )
        this.notes.add(SAY.header);
      else this.readRow(row);
    }
    if (count === 0) builder.warn('there are no rows under the header.');
    this.people?.finish();
    this.notes.report();
  }

  /** Making a million users takes seconds, so a table that may hold too many has them counted first. */
  private countUsers(): void {
    const { builder, table } = this;
    const column = table.mapping.columns.indexOf('user');
    if (column < 0 || table.length <= LIMITS.users || this.separators[column]) return;
    const ids = new Set<string>();
    let left = table.length;
    for (const row of table.rows()) {
      const id = row.cells[column];
      if (id && id !== this.headers[column] && !totalIn(row)) ids.add(id);
      if (ids.size + --left <= LIMITS.users) return;
      if (ids.size <= LIMITS.users) continue;
      builder.place = { file: table.name, line: row.line };
      throw builder.fault(`there are more users than the limit of ${formatNumber(LIMITS.users)}`);
    }
  }

  /** All in a row belongs to its subject. To read "user, role, operation" as a chain would grant it to others too. */
  private planLinks(): [TargetKind, Column][] {
    const { builder, kinds, subject, table } = this;
    const { columns, ticks } = table.mapping;
    if (columns.some((column, index) => column === 'tick' && this.headers[index] === ''))
      throw builder.fault('a column of ticks needs a header');
    if (columns.includes('tick') && columns.includes(ticks) && ticks === subject)
      throw builder.fault(
        `both the rows and the tick columns are ${ticks}s. Choose another kind for one of them`,
      );
    if (!columns.includes('user') && columns.some((column) => PERSONAL.includes(column)))
      throw builder.fault('some columns describe a user, but none holds the user');
    const targets = [...new Set(kinds)].filter(
      (kind) => kind !== subject && (isKind(kind) || kind === 'inherits'),
    );
    return targets.map((target) => {
      const from =
        subject === 'position' && target === 'operation' && kinds.includes('role') ? 'role' : subject;
      if (!TARGETS[from].includes(target)) {
        const names = [subject, target].map(
          (kind) => (columns.includes(kind) && this.headers[columns.indexOf(kind)]) || kind,
        );
        const hint =
          subject === 'group'
            ? 'A group carries no roles: read the groups as positions'
            : `A ${subject} has no link to that`;
        throw builder.fault(`the columns ${quoted(names)} are not a pair. ${hint}`);
      }
      builder.topics.add(`${from}>${isKind(target) ? target : from}`);
      return [from, target];
    });
  }

  private listWhatIsLeftOut(): void {
    const { builder, table, kinds } = this;
    const { columns, ticks } = table.mapping;
    const [above] = table.preamble;
    if (above)
      builder.warn(`${counted(table.preamble.length, 'line')} above the header left out.`, {
        file: table.name,
        line: above.line,
      });
    const say = (wording: (names: string) => string, test: (index: number) => boolean): void => {
      const names = table.columns.flatMap(({ header }, index) =>
        test(index) ? [header || `${index + 1}`] : [],
      );
      if (names.length > 0)
        builder.warn(wording(`${names.length > 1 ? 'columns' : 'column'} ${quoted(names, 40)}`));
    };
    const isUnused = (index: number): boolean => {
      const { header, secret } = table.columns[index]!;
      return (
        columns[index] === 'ignore' && !secret && (header !== '' || valuesIn(table.top, index).length > 0)
      );
    };
    say((names) => `left out the ${names}.`, isUnused);
    say(
      (names) => `dropped the secrets in the ${names}.`,
      (index) => table.columns[index]!.secret,
    );
    say(
      (names) => `read the ticks in the ${names} as ${ticks}s.`,
      (index) => columns[index] === 'tick',
    );
    const side = columns.find((column, index) => isKind(column) && this.headers[index] === '');
    if (side && columns.includes('tick'))
      builder.warn(`the corner is empty, and the rows are read as ${side}s.`);
    if (this.subject === 'user' && kinds.includes('role') && kinds.includes('operation'))
      builder.warn('each operation is granted to the user of its row, and not to the role.');
  }

  private readRow({ cells }: TableRow): void {
    const { builder, notes, subject } = this;
    const { columns } = this.table.mapping;
    const names: Names = {};
    const denied: Names = {};
    const resource = cells[columns.indexOf('resource')];
    let effect: 'permit' | 'deny' | 'none' = 'permit';
    for (const [index, column] of columns.entries()) {
      const [cell, kind] = [cells[index] ?? '', this.kinds[index]!];
      if (column === 'tick') {
        const [header, mark] = [this.headers[index]!, readMark(cell)];
        builder.entity(kind as TargetKind, header);
        if (mark === undefined) notes.add(SAY.mark, namesSecret(header) ? '…' : cell);
        if (mark || isDenial(cell)) ((mark ? names : denied)[kind] ??= []).push(header);
      } else if (column === 'effect' && effect !== 'deny' && !readStatus(cell))
        effect = isDenial(cell) ? 'deny' : 'none';
      else if (column === 'disabled' && !this.people && readMark(cell) !== false) effect = 'none';
      else if (cell && (isKind(column) || column === 'inherits')) {
        for (const name of this.namesIn(cell, index)) {
          const id = column === 'operation' && resource ? `${resource}:${name}` : name;
          builder.entity(isKind(column) ? column : subject, id);
          (names[column] ??= []).push(id);
        }
      }
    }
    if (this.people) names.user = names.user?.filter((id) => this.people!.describe(id, cells));
    else this.describe(names, cells);

    const isPair = this.links.length === 1 && columns.filter((column) => column !== 'ignore').length === 2;
    const lacks = (kind: Column): boolean => columns.includes(kind) && !names[kind];
    if (lacks(subject) || (isPair && lacks(this.links[0]![1]))) notes.add(SAY.half);
    if (effect === 'none') return notes.add(SAY.withheld);
    for (const [from, target] of this.links) {
      if (from !== subject && names[target] && (names[from]?.length ?? 0) > 1)
        throw builder.fault('the row has several roles, so it is not clear which permits the operation');
      this.join(from, target, names[from], names[target], effect === 'deny');
      this.join(from, target, names[from], denied[target], true);
      this.join(from, target, denied[from], names[target], true);
    }
  }

  private join(
    fromKind: TargetKind,
    target: Column,
    froms: string[] = [],
    tos: string[] = [],
    deny: boolean,
  ): void {
    for (const from of froms) {
      for (const to of tos) {
        if (!deny) this.builder.link(fromKind, from, isKind(target) ? target : fromKind, to);
        else if (target === 'operation' && (fromKind === 'user' || fromKind === 'group'))
          this.builder.entry(fromKind, from, to, 'deny');
        else this.notes.add(SAY.denial);
      }
    }
  }

  /** In a table with no users, a name belongs to the first column of ids, and a department to the position. */
  private describe(names: Names, cells: readonly string[]): void {
    const { columns } = this.table.mapping;
    const [name, department] = [cells[columns.indexOf('name')], cells[columns.indexOf('department')]];
    const kind = columns.find(isKind);
    if (name && kind) for (const id of names[kind] ?? []) this.builder.entity(kind, id).name ??= name;
    if (department)
      for (const id of names.position ?? []) this.builder.entity('position', id).department ??= department;
  }

  private namesIn(cell: string, index: number): string[] {
    const separator = this.separators[index];
    if (!separator) return [cell];
    const names = cell
      .split(separator)
      .map((name) => name.trim())
      .filter(Boolean);
    if (names.length > 1) this.notes.add(SAY.split, cell);
    else if (
      cell.includes(',') &&
      this.table.mapping.separator === 'auto' &&
      this.kinds[index] !== 'position'
    )
      this.notes.add(SAY.whole, cell);
    return names;
  }
}
