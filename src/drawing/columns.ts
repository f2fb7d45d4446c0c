import { linksFrom, NODE_KINDS, nodeKey, type NodeKind, type NodeRef } from '../model/links';
import { listOf, own } from '../model/lookup';
import { groupBy, obtain } from '../model/memo';
import type { Model } from '../model/model';

export const NODE_SIZE = { width: 164, height: 36 };
export const COLUMN_PITCH = 236;
const ROW_PITCH = 52;
const FIRST_ROW = 30;

export function columnX(kind: NodeKind): number {
  return NODE_KINDS.indexOf(kind) * COLUMN_PITCH;
}

export function columnAt(x: number): NodeKind {
  return NODE_KINDS[Math.min(3, Math.max(0, Math.round(x / COLUMN_PITCH)))]!;
}

export function allNodes(model: Model): NodeRef[] {
  return NODE_KINDS.flatMap((kind) => listOf(model, kind).map(({ id }) => ({ kind, id })));
}

/** The first height from `wanted` down at which a node overlaps none of the others. */
export function freeHeight(taken: readonly number[], wanted = FIRST_ROW): number {
  let height = Math.max(wanted, FIRST_ROW);
  for (const other of taken.toSorted((a, b) => a - b)) {
    if (Math.abs(other - height) < NODE_SIZE.height + 6) height = other + ROW_PITCH;
  }
  return height;
}

/** Each node's height: the stored one, else the next free row of its column. */
export function heightsOf(nodes: readonly NodeRef[], stored: Record<string, number>): Map<string, number> {
  const heights = new Map<string, number>();
  for (const column of groupBy(nodes, ({ kind }) => kind).values()) {
    const keys = column.map(nodeKey);
    const taken = keys.flatMap((key) => own(stored, key) ?? []);
    let last = FIRST_ROW - ROW_PITCH;
    for (const key of keys)
      heights.set(key, own(stored, key) ?? (last = freeHeight(taken, last + ROW_PITCH)));
  }
  return heights;
}

/** Orders each column by the mean height of its nodes' neighbours, a few times over, which removes most crossings. */
export function untangledHeights(model: Model): Map<string, number> {
  const nodes = allNodes(model);
  const heights = heightsOf(nodes, {});
  const neighbours = new Map<string, NodeRef[]>();
  for (const { from, to } of nodes.flatMap((node) => linksFrom(model, node))) {
    obtain(neighbours, nodeKey(from), () => []).push(to);
    obtain(neighbours, nodeKey(to), () => []).push(from);
  }
  for (let sweep = 0; sweep < 7; sweep++) {
    const side = sweep % 2 === 0 ? -1 : 1;
    for (const kind of side < 0 ? NODE_KINDS : NODE_KINDS.toReversed()) {
      const pulls = nodes
        .filter((node) => node.kind === kind)
        .map(nodeKey)
        .map((key) => {
          const facing = (neighbours.get(key) ?? []).filter(
            (other) => Math.sign(columnX(other.kind) - columnX(kind)) === side,
          );
          const around = facing.flatMap((other) => heights.get(nodeKey(other)) ?? []);
          const was = heights.get(key)!;
          return {
            key,
            was,
            pull: around.length > 0 ? around.reduce((sum, y) => sum + y) / around.length : was,
          };
        });
      pulls
        .sort((a, b) => a.pull - b.pull || a.was - b.was)
        .forEach(({ key }, row) => heights.set(key, FIRST_ROW + row * ROW_PITCH));
    }
  }
  return heights;
}
