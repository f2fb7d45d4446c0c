import { arcEnds } from '../../model/arcs';
import { blankDrawing, type ArcLook, type Backdrop, type Drawing } from '../../model/looks';
import { groupBy } from '../../model/memo';
import type { Place, Point, Transition } from '../../model/model';
import { child, type Element } from '../xml/tree';
import { childrenNamed } from './labels';
import type { NetReader } from './net';

/** Editors draw nodes smaller than the studio does, so a drawing is stretched until a typical arc is this long. */
const TYPICAL_ARC = 110;
const [MARGIN, ROW] = [70, 80];

function pointIn(element: Element | undefined, x = 'x', y = 'y'): Point | undefined {
  const point = [x, y].map((axis) => Number(element?.attributes[axis]?.replace(',', '.'))) as Point;
  return Math.abs(point[0]) + Math.abs(point[1]) < 1e12 ? point : undefined;
}

export function positionOf(node: Element): Point | undefined {
  return pointIn(child(node, 'graphics', 'position')) ?? pointIn(node, 'positionX', 'positionY');
}

export function bendsOf(arc: Element): Point[] {
  // PIPE's path includes its two ends.
  return [...childrenNamed(child(arc, 'graphics'), 'position'), ...childrenNamed(arc, 'arcpath').slice(1, -1)]
    .map((each) => pointIn(each))
    .filter((point) => point !== undefined);
}

const distance = ([x1, y1]: Point, [x2, y2]: Point): number => Math.hypot(x2 - x1, y2 - y1);

/** The file's drawing, with its pages one below the other. If it does not keep most nodes apart, there is none. */
export function readGraphics({ workflow, elementOf, pages }: NetReader): {
  centres: Map<string, Point>;
  drawing?: Drawing;
} {
  const nodes: (Place | Transition)[] = [...workflow.places, ...workflow.transitions];
  const drawn = new Map(
    nodes.flatMap((node) => {
      const element = elementOf.get(node)!;
      const at = positionOf(element);
      return at ? [[node.id, { id: node.id, at, element, page: pages.pageOf.get(element)! }] as const] : [];
    }),
  );
  const byPage = groupBy(drawn.values(), ({ page }) => page);
  const spots = [...byPage.values()].reduce(
    (sum, each) => sum + new Set(each.map(({ at }) => String(at))).size,
    0,
  );
  const centres = new Map<string, Point>();
  if (spots <= 0.6 * nodes.length) return { centres };

  const within = workflow.arcs.flatMap((arc) => {
    const [from, to] = [drawn.get(arcEnds(arc).from), drawn.get(arcEnds(arc).to)];
    return from && to && from.page === to.page ? [{ arc, from, to }] : [];
  });
  const lengths = within.map(({ from, to }) => distance(from.at, to.at)).sort((a, b) => a - b);
  const scale = Math.min(4, Math.max(1, TYPICAL_ARC / (lengths[lengths.length >> 2] ?? TYPICAL_ARC)));

  const [backdrops, paths]: [Backdrop[], [string, ArcLook][]] = [[], []];
  const arcsByPage = groupBy(within, ({ from }) => from.page);
  const pull = new Map<string, number>();
  for (const { from, to } of within) {
    pull.set(from.id, (pull.get(from.id) ?? 0) + to.at[1] - from.at[1]);
    pull.set(to.id, (pull.get(to.id) ?? 0) + from.at[1] - to.at[1]);
  }
  let corner: Point | undefined;
  for (const [page, members] of byPage) {
    const edge = (axis: 0 | 1, sign: number): number =>
      sign * members.reduce((most, { at }) => Math.max(most, sign * at[axis] * scale + MARGIN), -Infinity);
    const [left, right, top, bottom] = [edge(0, -1), edge(0, 1), edge(1, -1), edge(1, 1)];
    const [dx, dy] = corner ? [corner[0] - left, corner[1] + 30 - top] : [0, 0];
    const placed = ([x, y]: Point): Point => [
      Math.round(x * scale + dx) || 0,
      Math.round(y * scale + dy) || 0,
    ];
    corner = [left + dx, bottom + dy];

    // The branches of one operator are saved on top of each other.
    for (const pile of groupBy(members, ({ at }) => String(at)).values()) {
      pile
        .sort((a, b) => (pull.get(a.id) ?? 0) - (pull.get(b.id) ?? 0))
        .forEach(({ id, at }, index) => {
          const [x, y] = placed(at);
          centres.set(id, [x, y + (index - (pile.length - 1) / 2) * ROW]);
        });
    }
    for (const { arc, from, to } of arcsByPage.get(page) ?? []) {
      const element = elementOf.get(arc);
      const all = element ? bendsOf(element) : [];
      const isReversed = !!element && pages.resolve(element.attributes.source, element) !== from.element;
      const bends = (isReversed ? all.reverse() : all).filter(
        (bend) => distance(bend, from.at) > 30 && distance(bend, to.at) > 30,
      );
      if (bends.length > 0)
        paths.push([arc.id, { path: [centres.get(from.id)!, ...bends.map(placed), centres.get(to.id)!] }]);
    }
    if (byPage.size > 1 && page.element.name === 'page') {
      const centre = placed([(left + right) / 2 / scale, (top + bottom) / 2 / scale]);
      const size: Point = [Math.round(right - left), Math.round(bottom - top)];
      backdrops.push({ kind: 'group', ...(page.name && { name: page.name }), centre, size });
    }
  }
  const isPlain = backdrops.length + paths.length === 0;
  return isPlain
    ? { centres }
    : { centres, drawing: { ...blankDrawing(), arcs: Object.fromEntries(paths), backdrops } };
}
