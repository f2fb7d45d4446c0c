import { arrange, type Arrangement, type Arranging } from '../../analysis/matrices/arrangement';
import { overviewOf, type Overview } from '../../analysis/matrices/overview';
import { matrixTable, type MatrixChoice } from '../../analysis/matrices/tables';
import type { Search } from '../../analysis/search';
import type { Count } from '../../engine/organisation/count';
import { explain, type Decision } from '../../engine/decision/decide';
import { effectiveAccess, type Access } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { verdictsOf } from '../../engine/decision/verdicts';
import { graphOf } from '../../engine/organisation/graph';
import { matrixRow, matrixTotals, type MatrixTotals } from '../../engine/organisation/matrix';
import { countPaths, listPaths } from '../../engine/organisation/paths';
import { productAround, type Product } from '../../engine/organisation/product';
import { writeTable, type TableFormat } from '../../formats/export/table';
import type { Depth } from '../../model/layers';
import type { NodeRef } from '../../model/links';
import { indexOfId, listOf } from '../../model/lookup';
import { MATRICES, matrixBehind, type MatrixName } from '../../model/matrices';
import type { Model } from '../../model/model';

/** The ids of the rows and columns in sight. */
interface Wanted {
  rows: string[];
  columns: string[];
}

/** Cells by row id and column id. */
export type Cells<Value> = Map<string, Map<string, Value>>;

interface CellAddress {
  matrix: MatrixName;
  row: string;
  column: string;
}

export function matrixCells(
  model: Model,
  { matrix, rows, columns }: Wanted & { matrix: MatrixName },
): Cells<Count> {
  const [graph, shape] = [graphOf(model), MATRICES[matrix]];
  const list = listOf(model, shape.columns);
  return new Map(
    rows
      .flatMap((id) => graph.node(shape.rows, id) ?? [])
      .map((node) => {
        const row = matrixRow(graph, shape, node);
        return [
          node.id,
          new Map(columns.map((column) => [column, row.get(indexOfId(list, column) ?? -1) ?? 0])),
        ];
      }),
  );
}

interface Arranged {
  matrix: MatrixName;
  arranging: Arranging;
}

let latest: { model: Model; key: string; arrangement: Arrangement } | undefined;

function* arranged(model: Model, { matrix, arranging }: Arranged): Search<Arrangement> {
  const key = JSON.stringify([matrix, arranging]);
  if (latest?.model === model && latest.key === key) return latest.arrangement;
  const arrangement = yield* arrange(model, MATRICES[matrix], arranging);
  latest = { model, key, arrangement };
  return arrangement;
}

export function* matrixOrder(model: Model, question: Arranged): Search<Wanted> {
  const [{ rows, columns }, shape] = [yield* arranged(model, question), MATRICES[question.matrix]];
  const [rowList, columnList] = [listOf(model, shape.rows), listOf(model, shape.columns)];
  return {
    rows: rows.map((index) => rowList[index]!.id),
    columns: columns.map((index) => columnList[index]!.id),
  };
}

export function* matrixOverview(model: Model, question: Arranged): Search<Overview> {
  return yield* overviewOf(model, MATRICES[question.matrix], yield* arranged(model, question));
}

export function* matrixFile(
  model: Model,
  {
    choice,
    arranging,
    form,
    format,
  }: { choice: MatrixChoice; arranging: Arranging; form: 'grid' | 'list'; format: TableFormat },
): ReturnType<typeof writeTable> {
  const arrangement = yield* arranged(model, {
    matrix: matrixBehind(choice.matrix),
    arranging,
  });
  return yield* writeTable(matrixTable(model, choice, form, arrangement), format);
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
  { rows, columns, at, depth }: Wanted & { at: number; depth: Depth },
): { depth: Depth; cells: Cells<Access> } {
  const verdicts = verdictsOf(model);
  const rowOf = (user: string): Map<string, Access> =>
    new Map(columns.map((id) => [id, verdicts.access(user, id, at, depth)]));
  return { depth, cells: new Map(rows.map((id) => [id, rowOf(id)])) };
}

export function effectiveCell(
  model: Model,
  { user, operation, at, depth }: { user: string; operation: string; at: number; depth: Depth },
): { access: Access; decision: Decision } {
  const policy = policyOf(model);
  const { access, request, ruling } = effectiveAccess(policy, user, operation, at, depth);
  return { access, decision: explain(policy, request, depth, ruling) };
}
