import { groupBy } from '../../model/memo';
import type { Point } from '../../model/model';
import { beside } from './bodies';
import { titleOf, type Diagram, type Flow, type FlowNode, type Scope } from './diagram';
import { around, SHEET_GAP } from './sheets';

const [COLUMN, ROW] = [170, 130];
/** The strip of a pool or lane that has its name. */
const HEADER = 30;

/** Draws what the file does not: nodes in columns by their order and in rows by their lanes, below `corner`. */
export function completeLayout(diagram: Diagram, [left, bottom]: Point): void {
  for (const scope of diagram.scopes) {
    const missing = scope.nodes.filter(({ sheet, host }) => !sheet && !host);
    if (missing.length > 0) bottom = layOut(diagram, scope, missing, [left, bottom + SHEET_GAP]);
    for (const { boundaries, box } of scope.nodes) {
      for (const [index, event] of boundaries.filter(({ sheet }) => !sheet).entries())
        event.box.centre = [
          box.centre[0] + box.size[0] / 2 - 20 - 40 * index,
          box.centre[1] + box.size[1] / 2,
        ];
    }
    const { owner, nodes } = scope;
    if (owner && !owner.expanded && !scope.lanes.some(({ box }) => box))
      diagram.backdrops.push({
        kind: 'group',
        name: titleOf(owner),
        ...around(
          nodes.map(({ box }) => box),
          36,
        ),
      });
  }
  for (const node of diagram.nodes) {
    for (const flow of node.outgoing) if (flow.points.length === 0) flow.points = elbow(flow);
    for (const flow of node.sent) if (flow.points.length === 0) flow.points = across(flow);
  }
}

/** Returns the lower edge of what it drew. */
function layOut({ backdrops }: Diagram, scope: Scope, nodes: FlowNode[], [left, top]: Point): number {
  const columns = columnsOf(nodes);
  const width =
    2 * HEADER + COLUMN * (1 + nodes.reduce((most, node) => Math.max(most, columns.get(node)!), 0));
  const isWhole = scope.nodes.every(({ sheet }) => !sheet);
  const byLane = groupBy(nodes, ({ lane }) => (isWhole && scope.lanes.includes(lane!) ? lane : undefined));
  let y = top;
  for (const lane of [...(isWhole ? scope.lanes : []), undefined]) {
    if (!byLane.has(lane) && (!lane || lane.isDivided)) continue;
    let rows = 1;
    const rowOf = new Map<FlowNode, number>();
    const sorted = (byLane.get(lane) ?? []).toSorted((a, b) => columns.get(a)! - columns.get(b)!);
    for (const [column, members] of groupBy(sorted, (node) => columns.get(node)!)) {
      // A node stays level with the one before it where there is room.
      const wish = ({ incoming: [flow] }: FlowNode): number =>
        flow ? (rowOf.get(flow.from.host ?? flow.from) ?? 0) + (flow.from.host ? 1 : 0) : 0;
      let row = -1;
      for (const node of members.toSorted((a, b) => wish(a) - wish(b))) {
        rowOf.set(node, (row = Math.max(row + 1, wish(node))));
        node.box.centre = [left + 2 * HEADER + COLUMN * (column + 0.5), y + ROW * (row + 0.5)];
      }
      rows = Math.max(rows, row + 1);
    }
    const height = rows * ROW + 10;
    if (lane) {
      lane.box = { centre: [left + (width + HEADER) / 2, y + height / 2], size: [width - HEADER, height] };
      backdrops.push({ kind: 'lane', name: lane.name, ...lane.box });
    }
    y += height;
  }
  if (isWhole && scope.pool && !scope.pool.box) {
    const centre: Point = [left + width / 2, (top + y) / 2];
    backdrops.unshift({ kind: 'pool', name: scope.pool.name, centre, size: [width, y - top] });
  }
  return y;
}

/** The longest way to each node, leaving out the flows that close a loop. */
function columnsOf(nodes: FlowNode[]): Map<FlowNode, number> {
  const columns = new Map(nodes.map((node) => [node, 0]));
  const next = (node: FlowNode): FlowNode[] =>
    [node, ...node.boundaries]
      .flatMap(({ outgoing }) => outgoing.map(({ to }) => to))
      .filter((to) => columns.has(to));
  const [seen, finished] = [new Set<FlowNode>(), new Map<FlowNode, number>()];
  for (const root of [...nodes.filter(({ incoming }) => incoming.length === 0), ...nodes]) {
    const stack = [root];
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      seen.add(node);
      const fresh = next(node).find((each) => !seen.has(each));
      if (fresh) stack.push(fresh);
      else if (!finished.has(stack.pop()!)) finished.set(node, finished.size);
    }
  }
  for (const [node, order] of [...finished].reverse()) {
    for (const to of next(node))
      if (finished.get(to)! < order) columns.set(to, Math.max(columns.get(to)!, columns.get(node)! + 1));
  }
  return columns;
}

function elbow({ from, to }: Flow): Point[] {
  const [[x1, y1], [x2, y2]] = [from.box.centre, to.box.centre];
  if (x2 <= x1 || (y1 === y2 && x2 - x1 > 1.5 * COLUMN) || (from.host && y2 <= y1)) {
    // Back, or past other nodes: by the gap between two rows.
    const [gap, shift] = [Math.max(y1 - (from.host ? 30 : 0), y2) + ROW / 2 - 4, from === to ? 25 : 0];
    const [start, end] = [beside(from, 0, 1), beside(to, 0, 1)];
    return [
      [x1 + shift, start[1]],
      [x1 + shift, gap],
      [x2 - shift, gap],
      [x2 - shift, end[1]],
    ];
  }
  if (y1 === y2) return [beside(from, 1, 0), beside(to, -1, 0)];
  const down = Math.sign(y2 - y1);
  if (!from.host && x2 - x1 > 1.5 * COLUMN) {
    const [out, gap, back] = [x1 + COLUMN / 2, y1 + down * (ROW / 2 - 4), x2 - COLUMN / 2];
    return [beside(from, 1, 0), [out, y1], [out, gap], [back, gap], [back, y2], beside(to, -1, 0)];
  }
  if (from.host) {
    const [gap, back] = [y1 + 36, x2 - COLUMN / 2];
    return [beside(from, 0, 1), [x1, gap], [back, gap], [back, y2], beside(to, -1, 0)];
  }
  if (from.kind !== 'activity' && from.outgoing.length > 1)
    return [beside(from, 0, down), [x1, y2], beside(to, -1, 0)];
  return [beside(from, 1, 0), [x2 - COLUMN / 2, y1], [x2 - COLUMN / 2, y2], beside(to, -1, 0)];
}

function across({ from, to }: Flow): Point[] {
  const down = Math.sign(to.box.centre[1] - from.box.centre[1]) || 1;
  return [beside(from, 0, down), beside(to, 0, -down)];
}
