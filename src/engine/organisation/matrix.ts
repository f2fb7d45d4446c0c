import { indexOfId, listOf } from '../../model/lookup';
import type { MatrixShape } from '../../model/matrices';
import { addCounts, type Count } from './count';
import type { Graph, Node } from './graph';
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

/** Yields the number of rows done, so that a caller can show progress or stop. */
export function* matrixTotals(graph: Graph, shape: MatrixShape): Generator<number, MatrixTotals> {
  const totals: MatrixTotals = { nonZero: 0, several: 0, paths: 0, largest: 0 };
  for (const [index, node] of graph.all(shape.rows).entries()) {
    for (const count of matrixRow(graph, shape, node).values()) {
      totals.nonZero++;
      if (count > 1) totals.several++;
      if (count > totals.largest) totals.largest = count;
      totals.paths = addCounts(totals.paths, count);
    }
    yield index + 1;
  }
  return totals;
}
