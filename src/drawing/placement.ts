import { arcEnds } from '../model/arcs';
import { isGateway, usualSize, nodeLook, type NodeLook } from '../model/looks';
import { own } from '../model/lookup';
import { groupBy } from '../model/memo';
import type { Point, Transition, Workflow } from '../model/model';
import type { Shape } from './diagram';
import { contains } from './geometry';

export const PLACE_SIZE = { width: 40, height: 40 };
export const TASK_SIZE = { width: 108, height: 52 };
export const STEP: Point = [125, 90];

/** A task is a box with its name inside. Any other transition is a small square with its name beneath. */
export function transitionSize({ operation }: Transition): { width: number; height: number } {
  return operation === undefined ? { width: 32, height: 32 } : TASK_SIZE;
}

/** The size and outline that an imported diagram gives a node. */
export function figureShape(
  { shape, size: [width, height] = usualSize(shape) }: NodeLook,
  isPlace: boolean,
): Omit<Shape, 'centre'> {
  const diamond = isGateway(shape);
  return { width, height, diamond, round: shape === 'helper' ? isPlace : shape !== 'task' && !diamond };
}

/** Every node's centre: the stored one, else a plain layering by distance from the tokens, below the rest. */
export function allCentres(workflow: Workflow, stored: Record<string, Point>): Map<string, Point> {
  const ids = [...workflow.places, ...workflow.transitions].map(({ id }) => id);
  const centres = new Map(
    ids.flatMap((id): [string, Point][] => (own(stored, id) ? [[id, own(stored, id)!]] : [])),
  );
  if (centres.size === ids.length) return centres;

  const successors = groupBy(workflow.arcs.map(arcEnds), ({ from }) => from);
  const distances = new Map<string, number>();
  const spread = (roots: string[]): void => {
    const queue = roots.filter((id) => !distances.has(id));
    for (const id of queue) distances.set(id, 0);
    for (const id of queue) {
      for (const { to } of successors.get(id) ?? []) {
        if (distances.has(to)) continue;
        distances.set(to, distances.get(id)! + 1);
        queue.push(to);
      }
    }
  };
  spread(workflow.places.filter(({ tokens }) => tokens > 0).map(({ id }) => id));
  for (const id of ids) spread([id]);

  const top = [...centres.values()].reduce((lowest, [, y]) => Math.max(lowest, y + STEP[1]), 0);
  const columns = groupBy(
    ids.filter((id) => !centres.has(id)),
    (id) => distances.get(id)!,
  );
  // A few very long columns stand further apart, or the net would fit the window as a needle.
  const longest = [...columns.values()].reduce((most, { length }) => Math.max(most, length), 0);
  const across = Math.max(STEP[0], longest > 12 ? Math.round((2 * longest * STEP[1]) / columns.size) : 0);
  for (const [distance, column] of columns) {
    column.forEach((id, row) => centres.set(id, [distance * across, top + row * STEP[1]]));
  }
  return centres;
}

/** The boundary events of these tasks, and the helpers on either: the small figures that overlap them. */
export function ridersOf(
  workflow: Workflow,
  centres: ReadonlyMap<string, Point>,
  ids: readonly string[],
): string[] {
  const figures = (among: Iterable<string>, shape: NodeLook['shape']): (Shape & { id: string })[] =>
    [...among].flatMap((id) => {
      const [look, centre] = [nodeLook(workflow, id), centres.get(id)];
      return centre && look?.shape === shape ? { id, centre, ...figureShape(look, false) } : [];
    });
  const on = (hosts: Shape[], shape: NodeLook['shape']): (Shape & { id: string })[] =>
    figures(hosts.length > 0 ? centres.keys() : [], shape).filter(({ centre, width }) =>
      hosts.some((host) => contains(host, centre, width / 2 - 1)),
    );
  const tasks = figures(ids, 'task');
  const events = on(tasks, 'event');
  return [...events, ...on([...tasks, ...events, ...figures(ids, 'event')], 'helper')].map(({ id }) => id);
}

/** The wanted point, or the first one below it that is clear of other nodes. */
export function freeSpot(centres: ReadonlyMap<string, Point>, [x, y]: Point): Point {
  const near = [...centres.values()]
    .filter(([otherX]) => Math.abs(otherX - x) < 80)
    .map(([, otherY]) => otherY);
  while (near.some((otherY) => Math.abs(otherY - y) < 60)) y += STEP[1];
  return [x, y];
}
