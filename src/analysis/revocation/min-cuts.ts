import { groupBy } from '../../model/memo';

export interface Edge {
  from: string;
  to: string;
}

/** As many paths with no edge in common as there are, given as the edges that they use. */
function flowOf<E extends Edge>(
  edges: readonly E[],
  source: string,
  sink: string,
): { value: number; used: Set<E> } {
  const [leaving, entering] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const used = new Set<E>();
  for (let value = 0; ; value++) {
    const cameBy = new Map<string, E | undefined>([[source, undefined]]);
    for (const node of cameBy.keys()) {
      if (cameBy.has(sink)) break;
      for (const edge of leaving.get(node) ?? [])
        if (!used.has(edge) && !cameBy.has(edge.to)) cameBy.set(edge.to, edge);
      for (const edge of entering.get(node) ?? [])
        if (used.has(edge) && !cameBy.has(edge.from)) cameBy.set(edge.from, edge);
    }
    if (!cameBy.has(sink)) return { value, used };
    for (let node = sink; node !== source;) {
      const edge = cameBy.get(node)!;
      node = used.delete(edge) ? edge.to : used.add(edge) && edge.from;
    }
  }
}

/**
 * Every smallest set of edges that parts `sink` from `source` in a graph with no cycle, those near the source first.
 * It yields `undefined` between tries. Each such set has exactly one edge of any one path of a largest flow.
 */
export function* minimumCuts<E extends Edge>(
  edges: readonly E[],
  source: string,
  sink: string,
): Generator<E[] | undefined> {
  const { value, used } = flowOf(edges, source, sink);
  if (value === 0) return yield [];
  const leaving = groupBy(used, ({ from }) => from);
  for (let edge = leaving.get(source)?.[0]; edge; edge = leaving.get(edge.to)?.[0]) {
    const rest = edges.filter((each) => each !== edge);
    yield undefined;
    if (flowOf(rest, source, sink).value === value) continue;
    for (const cut of minimumCuts(rest, source, sink)) yield cut && [edge, ...cut];
  }
}
