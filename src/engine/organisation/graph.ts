import { describeCycle, findCycles } from '../../model/cycles';
import { InputError } from '../../model/input-error';
import { linksFrom, NODE_KINDS, type NodeKind, type NodeRef } from '../../model/links';
import { find, listOf } from '../../model/lookup';
import { memo, obtain } from '../../model/memo';
import type { Model } from '../../model/model';

/** Nodes are interned: within one graph, the same kind and id is the same object. */
export type Node = Readonly<NodeRef>;

export type Neighbours = (node: Node) => readonly Node[];

/** The user, position, role and operation network. It is built as it is walked. Broken links lead nowhere. */
export class Graph {
  private readonly nodes = new Map<NodeKind, Map<string, Node>>();
  private readonly forward = new Map<Node, Node[]>();
  private backward: Map<Node, Node[]> | undefined;

  constructor(readonly model: Model) {}

  node(kind: NodeKind, id: string): Node | undefined {
    if (!find(this.model, kind, id)) return undefined;
    const ofKind = obtain(this.nodes, kind, () => new Map<string, Node>());
    return obtain(ofKind, id, () => ({ kind, id }));
  }

  all(kind: NodeKind): Node[] {
    return listOf(this.model, kind).map(({ id }) => this.node(kind, id)!);
  }

  readonly next: Neighbours = (node) =>
    obtain(this.forward, node, () =>
      linksFrom(this.model, node).flatMap(({ to }) => this.node(to.kind, to.id) ?? []),
    );

  readonly previous: Neighbours = (node) => {
    if (!this.backward) {
      const backward = (this.backward = new Map<Node, Node[]>());
      for (const from of NODE_KINDS.flatMap((kind) => this.all(kind))) {
        for (const to of this.next(from)) obtain(backward, to, () => []).push(from);
      }
    }
    return this.backward.get(node) ?? [];
  };

  /** Paths cannot be counted round a cycle. @throws InputError */
  assertAcyclic(): void {
    const [cycle] = findCycles(this.model);
    if (cycle) throw new InputError(describeCycle(this.model, cycle));
  }
}

export const graphOf = memo((model: Model) => new Graph(model));

/** The start and all that it leads to, nearest first. */
export function closure(start: Node, neighbours: Neighbours): Set<Node> {
  const seen = new Set([start]);
  for (const node of seen) for (const other of neighbours(node)) seen.add(other);
  return seen;
}

/** A path with the fewest links, all of whose nodes are usable. */
export function shortestPath(
  graph: Graph,
  from: Node,
  to: Node,
  usable: (node: Node) => boolean = () => true,
): Node[] | undefined {
  if (!usable(from)) return undefined;
  const cameFrom = new Map<Node, Node | undefined>([[from, undefined]]);
  for (const node of cameFrom.keys()) {
    if (node === to) {
      const path = [];
      for (let step: Node | undefined = to; step; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const next of graph.next(node)) {
      if (next.kind === 'operation' && next !== to) continue;
      if (!cameFrom.has(next) && usable(next)) cameFrom.set(next, node);
    }
  }
  return undefined;
}
