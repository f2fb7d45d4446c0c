import { obtain } from '../../model/memo';
import { addCounts, type Count } from './count';
import { closure, type Graph, type Neighbours, type Node } from './graph';

/** The number of paths from `start` to each node it reaches, itself included. The graph must be acyclic. */
export function countPaths(start: Node, neighbours: Neighbours): Map<Node, Count> {
  const waiting = new Map<Node, number>([[start, 0]]);
  for (const node of waiting.keys()) {
    for (const next of neighbours(node)) waiting.set(next, (waiting.get(next) ?? 0) + 1);
  }
  const counts = new Map<Node, Count>([[start, 1]]);
  // A node's count is final once every link into it has been added.
  const ready = [start];
  for (const node of ready) {
    const count = counts.get(node)!;
    for (const next of neighbours(node)) {
      counts.set(next, addCounts(counts.get(next) ?? 0, count));
      const left = waiting.get(next)! - 1;
      waiting.set(next, left);
      if (left === 0) ready.push(next);
    }
  }
  return counts;
}

/** Up to `most` of the paths between two nodes. No dead end is entered, so the work is in line with the output. */
export function listPaths(graph: Graph, from: Node, to: Node, most: number): Node[][] {
  // Only what `from` reaches is walked backwards: all that leads to an operation can be most of the users.
  const sources = new Map<Node, Node[]>();
  for (const node of closure(from, graph.next))
    for (const next of graph.next(node)) obtain(sources, next, () => []).push(node);
  const leadsThere = closure(to, (node) => sources.get(node) ?? []);
  const paths: Node[][] = [];
  const trail: Node[] = [];
  const pending = leadsThere.has(from) ? [{ node: from, depth: 0 }] : [];
  for (let step = pending.pop(); step && paths.length < most; step = pending.pop()) {
    trail.length = step.depth;
    trail.push(step.node);
    if (step.node === to) paths.push([...trail]);
    for (const node of graph.next(step.node).toReversed()) {
      if (leadsThere.has(node)) pending.push({ node, depth: trail.length });
    }
  }
  return paths;
}
