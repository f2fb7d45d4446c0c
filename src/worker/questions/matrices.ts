import type { Search } from '../../analysis/search';
import type { Count } from '../../engine/organisation/count';
import { explain, type Decision } from '../../engine/decision/decide';
import { effectiveAccess, type Access } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { graphOf } from '../../engine/organisation/graph';
import { matrixRow, matrixTotals, type MatrixTotals } from '../../engine/organisation/matrix';
import { countPaths, listPaths } from '../../engine/organisation/paths';
import { productAround, type Product } from '../../engine/organisation/product';
import type { Depth } from '../../model/layers';
import type { NodeRef } from '../../model/links';
import { listOf } from '../../model/lookup';
import { MATRICES, type MatrixName } from '../../model/matrices';
import type { Model } from '../../model/model';

/** Ranges of indexes, the ends excluded. */
export interface Viewport {
  rows: [number, number];
  columns: [number, number];
}

/** Every cell of a viewport, by row id and column id. */
export type Cells<Value> = Map<string, Map<string, Value>>;

interface CellAddress {
  matrix: MatrixName;
  row: string;
  column: string;
}

export function matrixCells(
  model: Model,
  { matrix, rows, columns }: Viewport & { matrix: MatrixName },
): Cells<Count> {
  const [graph, shape] = [graphOf(model), MATRICES[matrix]];
  const shown = listOf(model, shape.columns).slice(...columns);
  return new Map(
    listOf(model, shape.rows)
      .slice(...rows)
      .map(({ id }) => {
        const row = matrixRow(graph, shape, graph.node(shape.rows, id)!);
        return [id, new Map(shown.map((column, index) => [column.id, row.get(columns[0] + index) ?? 0]))];
      }),
  );
}

export function matrixSummary(model: Model, matrix: MatrixName): Search<MatrixTotals> {
  return matrixTotals(graphOf(model), MATRICES[matrix]);
}

export function cellPaths(
  model: Model,
  { matrix, row, column }: CellAddress,
): { count: Count; paths: NodeRef[][] } {
  const [graph, shape] = [graphOf(model), MATRICES[matrix]];
  const [from, to] = [graph.node(shape.rows, row), graph.node(shape.columns, column)];
  if (!from || !to) return { count: 0, paths: [] };
  if (shape.cells === 'links')
    return graph.next(from).includes(to) ? { count: 1, paths: [[from, to]] } : { count: 0, paths: [] };
  graph.assertAcyclic();
  return { count: countPaths(from, graph.next).get(to) ?? 0, paths: listPaths(graph, from, to, 50) };
}

export function cellProduct(model: Model, { matrix, row, column }: CellAddress): Product | null {
  return productAround(graphOf(model), MATRICES[matrix], row, column) ?? null;
}

export function effectiveCells(
  model: Model,
  { rows, columns, at, depth }: Viewport & { at: number; depth: Depth },
): { depth: Depth; cells: Cells<Access> } {
  const [policy, operations] = [policyOf(model), model.operations.slice(...columns)];
  const rowOf = (user: string): Map<string, Access> =>
    new Map(operations.map(({ id }) => [id, effectiveAccess(policy, user, id, at, depth).access]));
  return { depth, cells: new Map(model.users.slice(...rows).map(({ id }) => [id, rowOf(id)])) };
}

export function effectiveCell(
  model: Model,
  { user, operation, at, depth }: { user: string; operation: string; at: number; depth: Depth },
): { access: Access; decision: Decision } {
  const policy = policyOf(model);
  const { access, request, ruling } = effectiveAccess(policy, user, operation, at, depth);
  return { access, decision: explain(policy, request, depth, ruling) };
}
