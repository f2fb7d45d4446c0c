import { indexOfId, listOf } from '../../model/lookup';
import type { MatrixShape } from '../../model/matrices';
import type { Model } from '../../model/model';
import { addCounts, type Count } from './count';
import type { Graph, Node } from './graph';
import { networkOf, peersOf, type InnerKind, type Peers } from './network';
import { countPaths } from './paths';

/** The non-zero cells of a row, by column index, in no order. */
export type Row = Map<number, Count>;

/** Rows are computed one at a time from the graph: a matrix is never held whole. @throws InputError */
export function matrixRow(graph: Graph, shape: MatrixShape, from: Node): Row {
  const columns = listOf(graph.model, shape.columns);
  const row: Row = new Map();
  const put = (node: Node, count: Count): void => {
    if (node.kind === shape.columns) row.set(indexOfId(columns, node.id)!, count);
  };
  if (shape.cells === 'links') {
    for (const node of graph.next(from)) put(node, 1);
  } else {
    graph.assertAcyclic();
    for (const [node, count] of countPaths(from, graph.next)) put(node, count);
  }
  return row;
}

export interface MatrixTotals {
  nonZero: number;
  /** Cells with more than one path: cutting one leaves the access in place. */
  several: number;
  paths: Count;
  largest: Count;
}

/** The indexes of the columns in which a row is not zero. With `counting`, the network's `paths` are filled in too. */
export function rowColumns(
  model: Model,
  shape: MatrixShape,
  { links, members }: Peers,
  counting = false,
): number[] {
  const network = networkOf(model);
  const first = network.first[shape.columns as InnerKind];
  const end = first + listOf(model, shape.columns).length;
  // In a hierarchy's own matrix, each node has one path to itself.
  const starts = shape.rows === shape.columns ? [first + members[0]!] : links;
  const nodes = shape.cells === 'links' ? links : counting ? network.count(starts) : network.reach(starts);
  const columns: number[] = [];
  for (const node of nodes) if (node >= first && node < end) columns.push(node - first);
  return columns;
}

/** Yields the number of rows done, so that a caller can show progress or stop. @throws InputError */
export function* matrixTotals(graph: Graph, shape: MatrixShape): Generator<number, MatrixTotals> {
  const { model } = graph;
  if (shape.cells === 'paths') graph.assertAcyclic();
  const { paths, first } = networkOf(model);
  const totals: MatrixTotals = { nonZero: 0, several: 0, paths: 0, largest: 0 };
  let done = 0;
  for (const peers of yield* peersOf(model, shape.rows)) {
    const { members } = peers;
    let counts: Count[] = rowColumns(model, shape, peers, true).map((column) =>
      shape.cells === 'links' ? 1 : paths[first[shape.columns as InnerKind] + column]!,
    );
    if (counts.some((count) => count > Number.MAX_SAFE_INTEGER)) {
      counts = [
        ...matrixRow(
          graph,
          shape,
          graph.node(shape.rows, listOf(model, shape.rows)[members[0]!]!.id)!,
        ).values(),
      ];
    }
    let sum: Count = 0;
    for (const count of counts) {
      if (count > 1) totals.several += members.length;
      if (count > totals.largest) totals.largest = count;
      sum = addCounts(sum, count);
    }
    totals.nonZero += counts.length * members.length;
    for (let left = members.length; left > 0; left--) totals.paths = addCounts(totals.paths, sum);
    yield (done += members.length);
  }
  return totals;
}
