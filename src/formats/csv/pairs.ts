import { describeCycle, findCycles } from '../../model/cycles';
import { compareIds, IdSource } from '../../model/ids';
import { InputError, located, type InputPlace } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { NODE_KINDS, relationBetween, RELATIONS, targetsOf, type NodeKind } from '../../model/links';
import { groupBy, obtain } from '../../model/memo';
import { BLANK, COLLECTIONS, emptyModel, type AccessEntry, type Entity, type Model } from '../../model/model';
import { counted, formatNumber, listed } from '../../model/words';
import type { Imported, SourceText } from '../source';
import { columnNamed, type Column } from './headers';
import { checkWidth, readTable } from './table';

const PAIRS: readonly (readonly [NodeKind, Column])[] = [
  ['user', 'position'],
  ['position', 'role'],
  ['user', 'role'],
  ['role', 'operation'],
  ['position', 'inherits'],
  ['role', 'inherits'],
  ['user', 'operation'],
];

const EXPECTED = listed(
  PAIRS.map((pair) => `“${pair.join()}”`),
  'or',
);

function recognise(cells: string[]): (Column | undefined)[] | undefined {
  const columns = cells.map(columnNamed);
  return columns.filter(Boolean).length >= 2 ? columns : undefined;
}

/** Reads lists of pairs into one model, keeping their ids. @throws InputError */
export function readPairs(sources: readonly SourceText[]): Imported {
  const builder = new Builder();
  for (const source of sources) builder.read(source);
  return builder.finish();
}

class Builder {
  private readonly warnings: string[] = [];
  private readonly entities = new Map(NODE_KINDS.map((kind) => [kind, new Map<string, Entity<NodeKind>>()]));
  private readonly accessList: AccessEntry[] = [];
  private readonly entryIds = new IdSource();
  /** Where each pair was first read. */
  private readonly seen = new Map<string, InputPlace>();

  read(source: SourceText): void {
    const file = source.name;
    const table = readTable(source, recognise);
    if (!table) {
      const line = source.text.split('\n', 200).findIndex((text) => text.trim() !== '') + 1;
      const found = source.text.trimStart().split('\n', 1)[0]!.slice(0, 60);
      const reason = `this is not a model file or PNML, and “${found}” is not a known CSV header. Use ${EXPECTED}`;
      throw new InputError(reason, { file, line: Math.max(line, 1) });
    }
    const { header, headerRow, rows, preamble } = table;
    const warn = (text: string, line: number): void => void this.warnings.push(located(text, { file, line }));

    const known = header.filter((column) => column !== undefined);
    const pair = known.length === 2 && PAIRS.find((each) => each.every((column) => known.includes(column)));
    if (!pair) {
      const names = headerRow.cells.filter((_, index) => header[index]).map((cell) => `“${cell}”`);
      throw new InputError(`the columns ${listed(names)} are not a pair. Use ${EXPECTED}`, {
        file,
        line: headerRow.line,
      });
    }
    if (preamble.length > 0)
      warn(`${counted(preamble.length, 'line')} above the header left out.`, preamble[0]!.line);
    const unused = headerRow.cells.filter((cell, index) => cell !== '' && !header[index]);
    if (unused.length > 0)
      warn(
        `left out the ${unused.length > 1 ? 'columns' : 'column'} ${listed(unused.map((cell) => `“${cell}”`))}.`,
        headerRow.line,
      );

    const [fromKind, toKind] = [pair[0], pair[1] === 'inherits' ? pair[0] : pair[1]];
    const [fromColumn, toColumn] = [header.indexOf(pair[0]), header.indexOf(pair[1])];
    const halves: number[] = [];
    let count = 0;
    for (const row of rows) {
      count++;
      checkWidth(file, row, headerRow, Math.max(fromColumn, toColumn) + 1);
      const [line, from, to] = [row.line, row.cells[fromColumn]!, row.cells[toColumn]!];
      if (from === headerRow.cells[fromColumn] && to === headerRow.cells[toColumn]) {
        warn('left out a repeat of the header.', line);
        continue;
      }
      if (from) this.entity(fromKind, from, { file, line });
      if (to) this.entity(toKind, to, { file, line });
      if (from && to) this.link(fromKind, from, toKind, to, { file, line });
      else halves.push(line);
    }
    if (halves.length > 0)
      warn(`${counted(halves.length, 'row')} with an empty cell gave a name but no link.`, halves[0]!);
    if (count === 0) warn('there are no rows under the header.', headerRow.line);
  }

  finish(): Imported {
    const model: Model = {
      ...emptyModel(),
      accessList: this.accessList.sort((a, b) => compareIds(a.id, b.id)),
    };
    for (const [kind, entities] of this.entities) {
      // Sorted, so that the order of the rows and of the files does not show in the model.
      const sorted = [...entities.values()].sort((a, b) => compareIds(a.id, b.id));
      for (const relation of RELATIONS.filter(({ from }) => from === kind)) {
        for (const entity of sorted) targetsOf(entity, relation).sort(compareIds);
      }
      Object.assign(model, { [COLLECTIONS[kind]]: sorted });
      const alike = [...groupBy(entities.keys(), (id) => id.toLowerCase()).values()].filter(
        (ids) => ids.length > 1,
      );
      const examples = alike.map((ids) => ids.map((id) => `“${id}”`).join(' / '));
      if (alike.length > 0)
        this.warnings.push(`Some ${kind}s differ only in case, and are kept apart: ${listed(examples)}.`);
    }
    const [cycle] = findCycles(model);
    if (cycle) {
      const place = this.seen.get(pairKey(cycle.kind, cycle.members.at(-1)!, cycle.kind, cycle.members[0]!));
      throw new InputError(describeCycle(model, cycle), place);
    }
    return { model, warnings: this.warnings };
  }

  private entity(kind: NodeKind, id: string, place: InputPlace): Entity<NodeKind> {
    const entities = this.entities.get(kind)!;
    return obtain(entities, id, () => {
      const limit = LIMITS[COLLECTIONS[kind]];
      if (entities.size >= limit)
        throw new InputError(`there are more ${kind}s than the limit of ${formatNumber(limit)}`, place);
      return BLANK[kind](id);
    });
  }

  private link(fromKind: NodeKind, from: string, toKind: NodeKind, to: string, place: InputPlace): void {
    const key = pairKey(fromKind, from, toKind, to);
    if (this.seen.has(key)) return;
    this.seen.set(key, place);
    const relation = relationBetween(fromKind, toKind);
    if (relation) {
      targetsOf(this.entity(fromKind, from, place), relation).push(to);
    } else {
      // A grant straight to a user is what an access list is.
      const id = this.entryIds.like(`${from}/${to}`);
      this.accessList.push({
        id,
        subject: { kind: 'user', id: from },
        operation: to,
        effect: 'permit',
        standIn: false,
      });
    }
  }
}

/** No decoded text holds a NUL. */
function pairKey(...parts: string[]): string {
  return parts.join('\0');
}
