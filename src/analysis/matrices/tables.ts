import { verdictsOf } from '../../engine/decision/verdicts';
import { graphOf } from '../../engine/organisation/graph';
import { matrixRow } from '../../engine/organisation/matrix';
import type { Depth } from '../../model/layers';
import { indexOfId, listOf, nameOf } from '../../model/lookup';
import { MATRICES, matrixBehind, type MatrixName } from '../../model/matrices';
import type { Model } from '../../model/model';
import { candidates } from '../diff/access';
import { FINDING_KINDS, type Finding } from '../findings/finding';
import { placesOf, type Arrangement } from './arrangement';

export type Cell = string | number;

/** Rows are made as they are read. An `undefined` among them is only a chance to interrupt. */
export interface Table {
  name: string;
  header: string[];
  rows: Iterable<Cell[] | undefined>;
}

export type MatrixChoice = { matrix: MatrixName } | { matrix: 'effective'; at: number; depth: Depth };

/** The cells of one row that are not zero or denied, by the column's index in the model. */
export function filledCells(model: Model, choice: MatrixChoice, id: string): Map<number, Cell> {
  if (choice.matrix !== 'effective') {
    const [graph, shape] = [graphOf(model), MATRICES[choice.matrix]];
    // A spreadsheet would round a count past 2^53, so that goes as text.
    return new Map(
      [...matrixRow(graph, shape, graph.node(shape.rows, id)!)].map(([column, count]) => [
        column,
        typeof count === 'bigint' ? String(count) : count,
      ]),
    );
  }
  const cells = candidates({ model, depth: choice.depth }, id).map(
    (operation) => [operation, verdictsOf(model).access(id, operation, choice.at, choice.depth)] as const,
  );
  return new Map(
    cells
      .filter(([, access]) => access !== 'denied')
      .map(([operation, access]) => [indexOfId(model.operations, operation)!, access]),
  );
}

/** A matrix by id: as a `grid` with its zeros left blank, or as a `list` of the other cells. */
export function matrixTable(
  model: Model,
  choice: MatrixChoice,
  form: 'grid' | 'list',
  arrangement?: Arrangement,
): Table {
  const shape = MATRICES[matrixBehind(choice.matrix)];
  const [rowList, columnList] = [listOf(model, shape.rows), listOf(model, shape.columns)];
  const { rows = [...rowList.keys()], columns = [...columnList.keys()] } = arrangement ?? {};
  const places = placesOf(columns);
  function* lines(): Generator<Cell[] | undefined> {
    for (const { id } of rows.map((row) => rowList[row]!)) {
      const cells = filledCells(model, choice, id);
      const filled = [...cells.keys()]
        .filter((column) => places.has(column))
        .sort((a, b) => places.get(a)! - places.get(b)!);
      if (form === 'grid') yield [id, ...columns.map((column) => cells.get(column) ?? '')];
      else for (const column of filled) yield [id, columnList[column]!.id, cells.get(column)!];
      yield undefined;
    }
  }
  const listHeader = [
    shape.rows,
    shape.rows === shape.columns ? 'inherits' : shape.columns,
    choice.matrix === 'effective' ? 'access' : 'paths',
  ];
  return {
    name: choice.matrix,
    header: form === 'grid' ? [shape.rows, ...columns.map((column) => columnList[column]!.id)] : listHeader,
    rows: lines(),
  };
}

export function findingsTable(model: Model, findings: readonly Finding[]): Table {
  function* rows(): Generator<Cell[]> {
    for (const { kind, target, text, details } of findings) {
      const { paths, fix } = details();
      const ways = paths.map((path) => path.map((node) => nameOf(model, node.kind, node.id)).join(' → '));
      yield [
        FINDING_KINDS[kind].severity,
        FINDING_KINDS[kind].title,
        target.kind,
        target.id,
        text,
        ways.join('; '),
        fix.notes?.length ? `${fix.title}. ${fix.notes.join(' ')}` : fix.title,
      ];
    }
  }
  return {
    name: 'Findings',
    header: ['severity', 'kind', 'about', 'id', 'finding', 'paths', 'fix'],
    rows: rows(),
  };
}
