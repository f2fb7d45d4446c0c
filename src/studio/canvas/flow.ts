import { Position, type Edge, type Node } from '@xyflow/react';
import { createContext } from 'react';
import { keeper } from '../../model/memo';
import type { Point } from '../../model/model';
import type { DrawnEdge, DrawnNode, Editor } from './drawing';

export type FlowNode = Node<{ drawn: DrawnNode }, 'node'>;
export type FlowEdge = Edge<{ drawn: DrawnEdge; from: DrawnNode; to: DrawnNode }, 'edge'>;

/** So many nodes and edges can get their elements in one go without a stutter. A drawing with more is a large one. */
export const MOST_AT_ONCE = 120;

/** The ids of the nodes and edges of a large drawing that have an element. */
export type Detail = ReadonlySet<string>;

/** The id of an unseen node that spans a large drawing. Its edges hang on it, since their own ends may be absent. */
export const EXTENT = 'extent';

export const MINIMAP_SIZE = { width: 128, height: 76 };

/** React Flow puts ids into CSS selectors unescaped, and users' ids may hold any character. */
export function flowId(key: string): string {
  return key.replace(/[^\w:-]/g, (character) => `~${character.charCodeAt(0)}~`);
}

export function keyOf(id: string): string {
  return id.replace(/~(\d+)~/g, (_, code: string) => String.fromCharCode(Number(code)));
}

// Sizes and handles are declared, so that nothing waits for measuring and off-screen nodes need no element.
export function flowNode(drawn: DrawnNode, selected: boolean): FlowNode {
  const { key, centre, width, height, kind, name, state, inColumn } = drawn;
  const [x, y] = [centre[0] - width / 2, centre[1] - height / 2];
  return {
    id: flowId(key),
    type: 'node',
    position: { x, y },
    width,
    height,
    measured: { width, height },
    handles: [
      { type: 'target', position: Position.Left, x: 0, y: height / 2 },
      { type: 'source', position: Position.Right, x: width, y: height / 2 },
    ],
    extent: inColumn
      ? [
          [x, 0],
          [x + width, Infinity],
        ]
      : undefined,
    selected,
    className: `${kind} ${drawn.className ?? ''}`,
    ariaLabel: `${kind} ${name}${state ? `, ${state}` : ''}`,
    data: { drawn },
  };
}

// React Flow renders again whatever is a new object, so what has not changed stays the same one.
const [keptNode, keptEdge] = [keeper<DrawnNode, FlowNode>(), keeper<DrawnEdge, FlowEdge>()];

export function flowNodesOf(nodes: readonly DrawnNode[], chosen: ReadonlySet<string>): FlowNode[] {
  return nodes.map((node) => {
    const selected = chosen.has(node.key);
    return keptNode(node, [selected], () => flowNode(node, selected));
  });
}

export function flowEdgesOf(
  edges: readonly DrawnEdge[],
  nodes: readonly FlowNode[],
  chosen: ReadonlySet<string>,
  large: boolean,
): FlowEdge[] {
  const shapes = new Map<string, DrawnNode>();
  for (const { data } of nodes) shapes.set(data.drawn.key, data.drawn);
  return edges.flatMap((drawn, index) => {
    const [from, to, selected] = [shapes.get(drawn.from), shapes.get(drawn.to), chosen.has(drawn.key)];
    if (!from || !to || (drawn.hidden && !selected && !chosen.has(from.key) && !chosen.has(to.key)))
      return [];
    return keptEdge(drawn, [index, from, to, selected, large], () => ({
      // One constraint can be drawn as several lines.
      id: `${index}/${flowId(drawn.key)}`,
      type: 'edge',
      source: large ? EXTENT : flowId(from.key),
      target: large ? EXTENT : flowId(to.key),
      className: drawn.className,
      ariaLabel: drawn.description,
      selected,
      data: { drawn, from, to },
    }));
  });
}

/** The drawing in the middle of a drag, with some nodes at other centres. */
export function withMoves(
  nodes: FlowNode[],
  edges: FlowEdge[],
  centres: ReadonlyMap<string, Point>,
): [FlowNode[], FlowEdge[]] {
  if (centres.size === 0) return [nodes, edges];
  const moved = new Map<DrawnNode, DrawnNode>();
  const movedNodes = nodes.map((node) => {
    const { drawn } = node.data;
    const centre = centres.get(drawn.key);
    if (!centre) return node;
    moved.set(drawn, { ...drawn, centre });
    return { ...flowNode(moved.get(drawn)!, !!node.selected), extent: node.extent };
  });
  const movedEdges = edges.map((edge) => {
    const { drawn, from, to } = edge.data!;
    if (!moved.has(from) && !moved.has(to)) return edge;
    return { ...edge, data: { drawn, from: moved.get(from) ?? from, to: moved.get(to) ?? to } };
  });
  return [movedNodes, movedEdges];
}

export interface Renaming {
  key: string;
  fresh: boolean;
}

/** What the canvas's own node and line components need from it. */
export const CanvasContext = createContext<{
  editor?: Editor;
  renaming?: Renaming;
  finishRenaming: (name: string | undefined) => void;
}>({ finishRenaming: () => undefined });
