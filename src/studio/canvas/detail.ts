import type { Point } from '../../model/model';
import type { Shape } from '../../drawing/diagram';
import type { FlowEdge, FlowNode } from './flow';

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A browser moves this many elements smoothly. */
const [MOST_NODES, MOST_EDGES] = [200, 400];
/** How many nodes, and how many edges, get an element because the user is busy with them. */
const MOST_HELD = 60;

export function boxAround(points: readonly Point[], margin = 0): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x - margin);
    box.top = Math.min(box.top, y - margin);
    box.right = Math.max(box.right, x + margin);
    box.bottom = Math.max(box.bottom, y + margin);
  }
  return box;
}

export function touches(box: Box, { centre: [x, y], width, height }: Shape): boolean {
  return (
    x + width / 2 >= box.left &&
    x - width / 2 <= box.right &&
    y + height / 2 >= box.top &&
    y - height / 2 <= box.bottom
  );
}

/** It may say yes of an edge that only passes close by, and never says no of one that crosses. */
export function mayCross(box: Box, { data }: FlowEdge): boolean {
  const { drawn, from, to } = data!;
  const margin = Math.abs(drawn.bow ?? 0) + (drawn.route === 'direct' ? 0 : from.width + to.width);
  const { left, top, right, bottom } = boxAround([from.centre, to.centre, ...(drawn.path ?? [])], margin);
  return right >= box.left && left <= box.right && bottom >= box.top && top <= box.bottom;
}

export interface Parts {
  nodes: FlowNode[];
  edges: FlowEdge[];
}

export interface Division {
  /** The ids of what is to have an element, the most pressing first. */
  live: string[];
  /** What is in sight, but for what is being dragged as an element. */
  seen: Parts;
  /** The part of that which is too numerous for elements. */
  sketched: Parts;
  /** More is being dragged than can have elements, so the painting has to follow the drag. */
  follows: boolean;
}

/**
 * Decides what gets an element and what is only painted. `held` are the ids of the nodes under the pointer or the
 * keyboard, and `moving` has the keys of the nodes being dragged.
 */
export function divide(
  nodes: readonly FlowNode[],
  edges: readonly FlowEdge[],
  sight: Box,
  held: readonly string[],
  moving: ReadonlySet<string>,
): Division {
  const few = <Item>(items: Item[]): Item[] => (items.length <= MOST_HELD ? items : []);
  const isMoving = ({ key }: { key: string }): boolean => moving.has(key);
  const seenNodes = nodes.filter(({ data }) => touches(sight, data.drawn));
  const seenEdges = edges.filter((edge) => mayCross(sight, edge));
  const [allNodes, allEdges] = [seenNodes.length <= MOST_NODES, seenEdges.length <= MOST_EDGES];

  const dragged = edges.filter(({ data }) => isMoving(data!.from) || isMoving(data!.to));
  const [movingNodes, movingEdges] = [
    new Set(few(nodes.filter(({ data }) => isMoving(data.drawn)))),
    new Set(few(dragged)),
  ];
  const chosen = few(nodes.filter(({ selected }) => selected));
  const chosenKeys = new Set(chosen.map(({ data }) => data.drawn.key));
  const live = [
    ...movingNodes,
    ...movingEdges,
    ...chosen,
    ...seenEdges.filter(({ data }) => data!.drawn.pulse).slice(0, MOST_HELD),
    ...few(edges.filter(({ selected }) => selected)),
    ...few(edges.filter(({ data }) => chosenKeys.has(data!.from.key) || chosenKeys.has(data!.to.key))),
    ...(allNodes ? seenNodes : []),
    ...(allEdges ? seenEdges : []),
  ];
  const seen = {
    nodes: seenNodes.filter((node) => !movingNodes.has(node)),
    edges: seenEdges.filter((edge) => !movingEdges.has(edge)),
  };
  return {
    live: [...new Set([...held, ...live.map(({ id }) => id)])],
    seen,
    // What merely has an element too is painted all the same, so that pointing at a node costs no new painting.
    sketched: { nodes: allNodes ? [] : seen.nodes, edges: allEdges ? [] : seen.edges },
    follows: Math.max(moving.size, dragged.length) > MOST_HELD,
  };
}
