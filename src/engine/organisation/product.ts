import type { NodeRef } from '../../model/links';
import { indexOfId, listOf } from '../../model/lookup';
import type { MatrixShape } from '../../model/matrices';
import { memo } from '../../model/memo';
import { addCounts, type Count } from './count';
import type { Graph, Node } from './graph';
import { countPaths } from './paths';

/** A piece of `result = left · right` round one cell, small enough to draw. */
export interface Product {
  rows: NodeRef[];
  inner: NodeRef[];
  columns: NodeRef[];
  left: Count[][];
  right: Count[][];
  result: Count[][];
  /** Where the cell is within the piece. */
  row: number;
  column: number;
  /** The cell's paths by way of each inner node. */
  terms: Count[];
  /** Its paths by way of inner nodes that are not in the piece. */
  rest: Count;
}

const MOST_OUTER = 5;
const MOST_INNER = 6;

/**
 * A path to an operation is split at the role that permits it: T = U_R · R_O. A path to a role is split at
 * its first link: U_R = U_P · (P̂·P_R·R̂) + U_D · R̂.
 */
export function productAround(
  graph: Graph,
  shape: MatrixShape,
  rowId: string,
  columnId: string,
): Product | undefined {
  const [from, to] = [graph.node(shape.rows, rowId), graph.node(shape.columns, columnId)];
  if (!from || !to || shape.cells === 'links' || shape.rows === shape.columns) return undefined;
  graph.assertAcyclic();

  const around = ({ kind, id }: Node): Node[] => {
    const list = listOf(graph.model, kind);
    const start = Math.floor(indexOfId(list, id)! / MOST_OUTER) * MOST_OUTER;
    return list.slice(start, start + MOST_OUTER).map((each) => graph.node(kind, each.id)!);
  };
  const [rows, columns] = [around(from), around(to)];
  const rowCounts = rows.map((row) => countPaths(row, graph.next));
  const countsFrom = memo((node: Node) => countPaths(node, graph.next));
  const [row, column] = [rows.indexOf(from), columns.indexOf(to)];

  const link = (a: Node, b: Node): number => (graph.next(a).includes(b) ? 1 : 0);
  const byLastLink = to.kind === 'operation';
  const left = (i: number, node: Node): Count =>
    byLastLink ? (rowCounts[i]!.get(node) ?? 0) : link(rows[i]!, node);
  const right = (node: Node, j: number): Count =>
    byLastLink ? link(node, columns[j]!) : (countsFrom(node).get(columns[j]!) ?? 0);
  // One factor is always 0 or 1. Most nodes are out of the row's reach, and need no more work.
  const term = (node: Node): Count => {
    const paths = left(row, node);
    const onward = paths && right(node, column);
    return byLastLink ? onward && paths : onward;
  };

  const heldDirectly = new Set(rows.flatMap(graph.next).filter(({ kind }) => kind === 'role'));
  const candidates = byLastLink ? graph.all('role') : [...graph.all('position'), ...heldDirectly];
  const [adding, idle] = [
    candidates.filter((node) => term(node) > 0),
    candidates.filter((node) => !term(node)),
  ];
  const shown = new Set([...adding, ...idle].slice(0, MOST_INNER));
  const inner = candidates.filter((node) => shown.has(node));
  return {
    rows,
    inner,
    columns,
    left: rows.map((_, i) => inner.map((node) => left(i, node))),
    right: inner.map((node) => columns.map((_, j) => right(node, j))),
    result: rowCounts.map((counts) => columns.map((node) => counts.get(node) ?? 0)),
    row,
    column,
    terms: inner.map(term),
    rest: adding.slice(MOST_INNER).map(term).reduce(addCounts, 0),
  };
}
