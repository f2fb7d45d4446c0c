import { groupingOf, type Grouping } from '../../analysis/matrices/groups';
import { closure, graphOf } from '../../engine/organisation/graph';
import { NODE_KINDS, nodeKey, type NodeKind, type NodeRef } from '../../model/links';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';

interface Neighbourhood {
  /** The keys of all that the nodes reach, and of all that reaches them. Each set holds the nodes themselves. */
  downstream: Set<string>;
  upstream: Set<string>;
  /** How many other nodes of each kind are in either, before any cut. */
  counts: Record<NodeKind, number>;
}

/** With `most`, only that many of each kind are returned, the nearest first. */
export function neighbourhood(
  model: Model,
  { nodes, most = Infinity }: { nodes: NodeRef[]; most?: number },
): Neighbourhood {
  const graph = graphOf(model);
  const starts = nodes.flatMap(({ kind, id }) => graph.node(kind, id) ?? []);
  const sides = [graph.next, graph.previous].map(
    (step) => new Set(starts.flatMap((node) => [...closure(node, step)])),
  );
  const all = groupBy(new Set(sides.flatMap((side) => [...side])), ({ kind }) => kind);
  const kept = new Set([...starts, ...[...all.values()].flatMap((ofKind) => ofKind.slice(0, most))]);
  const [downstream, upstream] = sides.map(
    (side) => new Set([...side].filter((node) => kept.has(node)).map(nodeKey)),
  );
  const others = (kind: NodeKind): number =>
    (all.get(kind)?.length ?? 0) - starts.filter((node) => node.kind === kind).length;
  const counts = Object.fromEntries(NODE_KINDS.map((kind) => [kind, others(kind)])) as Record<
    NodeKind,
    number
  >;
  return { downstream: downstream!, upstream: upstream!, counts };
}

export function grouping(model: Model): Grouping {
  return groupingOf(model);
}
