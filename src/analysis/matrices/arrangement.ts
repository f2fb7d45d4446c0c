import { graphOf } from '../../engine/organisation/graph';
import { peersOf } from '../../engine/organisation/network';
import { compareIds } from '../../model/ids';
import { label, listOf } from '../../model/lookup';
import type { MatrixShape } from '../../model/matrices';
import { memo } from '../../model/memo';
import type { Model, Named } from '../../model/model';
import type { Search } from '../search';
import { RowCells } from './row-cells';

export type Order = 'model' | 'name' | 'most' | 'similar';

export interface Arranging {
  order: Order;
  /** Only rows and columns whose name or id holds this text are kept. */
  rowText: string;
  columnText: string;
}

/** Indexes into the model's lists. */
export interface Arrangement {
  rows: number[];
  columns: number[];
}

/** Where each of the arranged rows, or columns, has come to stand. */
export function placesOf(arranged: readonly number[]): Map<number, number> {
  return new Map(arranged.map((index, place) => [index, place]));
}

const HASHES = 6;

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  value = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  return (value ^ (value >>> 16)) >>> 0;
}

function matching(list: readonly Named[], text: string): number[] {
  const wanted = text.trim().toLowerCase();
  return [...list.keys()].filter(
    (index) => wanted === '' || `${label(list[index]!)}\n${list[index]!.id}`.toLowerCase().includes(wanted),
  );
}

/** Which rows and columns to show, and in which order. @throws InputError */
export function* arrange(
  model: Model,
  shape: MatrixShape,
  { order, rowText, columnText }: Arranging,
): Search<Arrangement> {
  const [rowList, columnList] = [listOf(model, shape.rows), listOf(model, shape.columns)];
  const [rows, columns] = [matching(rowList, rowText), matching(columnList, columnText)];
  if (order === 'model') return { rows, columns };
  if (order === 'name') {
    const byName =
      (list: readonly Named[]) =>
      (a: number, b: number): number =>
        compareIds(label(list[a]!).toLowerCase(), label(list[b]!).toLowerCase());
    return { rows: rows.sort(byName(rowList)), columns: columns.sort(byName(columnList)) };
  }

  if (shape.cells === 'paths') graphOf(model).assertAcyclic();
  const [isRow, isColumn] = [new Set(rows), new Uint8Array(columnList.length)];
  for (const column of columns) isColumn[column] = 1;
  const hashes = Uint32Array.from({ length: columnList.length * HASHES }, (_, index) => mix(index + 1));
  const cells = new RowCells(model, shape, isColumn);
  // Two rows have the same least hash as often as they overlap, so sorting by a few of those brings similar rows together.
  const leastHashes = memo((part: Int32Array): number[] => {
    const least = Array<number>(HASHES).fill(2 ** 32);
    for (const column of part)
      for (let each = 0; each < HASHES; each++)
        least[each] = Math.min(least[each]!, hashes[column * HASHES + each]!);
    return least;
  });
  const keyOf = (parts: Int32Array[]): number[] => {
    const filled = cells.union(parts);
    if (order === 'most') return [-filled.length];
    const key = Array<number>(HASHES).fill(2 ** 32);
    for (const part of parts)
      leastHashes(part).forEach((hash, each) => (key[each] = Math.min(key[each]!, hash)));
    let sum = 0;
    for (let index = 0; index < filled.length; index++) sum += hashes[filled[index]! * HASHES]!;
    return [...key, sum];
  };
  const blocks = [];
  for (const peers of yield* peersOf(model, shape.rows)) {
    const members = peers.members.filter((member) => isRow.has(member));
    if (members.length === 0) continue;
    if (blocks.push({ members, peers, key: keyOf(cells.partsOf(peers)) }) % 100 === 0) yield blocks.length;
  }
  blocks.sort((a, b) => {
    const index = a.key.findIndex((value, each) => value !== b.key[each]);
    return index < 0 ? 0 : a.key[index]! - b.key[index]!;
  });

  const [counts, heights] = [new Float64Array(columnList.length), new Float64Array(columnList.length)];
  for (const [index, { members, peers }] of blocks.entries()) {
    const filled = cells.union(cells.partsOf(peers));
    for (let each = 0; each < filled.length; each++) {
      const column = filled[each]!;
      counts[column]! += members.length;
      heights[column]! += members.length * index;
    }
    if (index % 100 === 0) yield index;
  }
  // A column goes to the mean height of its cells, which draws the clusters along the diagonal.
  const place = (column: number): number =>
    order === 'most' ? -counts[column]! : counts[column] ? heights[column]! / counts[column] : blocks.length;
  return {
    rows: blocks.flatMap(({ members }) => members),
    columns: columns.sort((a, b) => place(a) - place(b)),
  };
}
