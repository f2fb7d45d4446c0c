import { Position, type Edge, type Node } from '@xyflow/react';
import { createContext } from 'react';
import type { DrawnEdge, DrawnNode, Editor } from './drawing';

export type FlowNode = Node<{ drawn: DrawnNode }, 'node'>;
export type FlowEdge = Edge<{ drawn: DrawnEdge; from: DrawnNode; to: DrawnNode }, 'edge'>;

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
