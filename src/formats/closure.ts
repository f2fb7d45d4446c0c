import { obtain } from '../model/memo';

/** For any start, itself and all that it leads to. Cycles do no harm. */
export function closureOver<Node>(edges: ReadonlyMap<Node, Iterable<Node>>): (start: Node) => Set<Node> {
  const known = new Map<Node, Set<Node>>();
  return (start) =>
    obtain(known, start, () => {
      const reached = new Set([start]);
      for (const node of reached) for (const next of edges.get(node) ?? []) reached.add(next);
      return reached;
    });
}
