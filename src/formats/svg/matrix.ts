import { placesOf, type Arrangement } from '../../analysis/matrices/arrangement';
import { filledCells, type Cell, type MatrixChoice } from '../../analysis/matrices/tables';
import { brief, DARK, shadeOf } from '../../drawing/heat';
import { label, listOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES, matrixBehind } from '../../model/matrices';
import type { Model, Named } from '../../model/model';
import { describeTime } from '../../model/time';
import { COLOURS, tint } from './colours';
import type { Grid, Spot } from './grid';
import type { Sheet } from './sheet';

const { paper, text, accent, good, warning } = COLOURS;

/** A matrix of the organisation in the given order, by name. */
export function matrixGrid(
  model: Model,
  choice: MatrixChoice,
  arrangement: Arrangement,
  selected?: readonly [row: string, column: string],
): Grid<Cell> {
  const shape = MATRICES[matrixBehind(choice.matrix)];
  const [allRows, allColumns] = [listOf(model, shape.rows), listOf(model, shape.columns)];
  const rows: (Named & { inherits?: string[] })[] = arrangement.rows.map((index) => allRows[index]!);
  const columns = arrangement.columns.map((index) => allColumns[index]!);
  const places = placesOf(arrangement.columns);
  const [row, column] = [rows, columns].map((list, axis) =>
    list.findIndex(({ id }) => id === selected?.[axis]),
  ) as [number, number];
  const common = {
    rows: rows.map(label),
    columns: columns.map(label),
    filledIn(index: number): Map<number, Cell> {
      const filled = new Map<number, Cell>();
      for (const [each, value] of filledCells(model, choice, rows[index]!.id))
        if (places.has(each)) filled.set(places.get(each)!, value);
      return filled;
    },
    framed: row >= 0 && column >= 0 ? { row, column } : undefined,
    note:
      rows.length < allRows.length || columns.length < allColumns.length
        ? 'A filter hides some rows or columns.'
        : undefined,
  };
  if (choice.matrix === 'effective') {
    return {
      ...common,
      title: `Effective access at depth ${choice.depth}, as of ${describeTime(choice.at)}`,
      words: {
        empty: '–',
        filled: 'permitted or conditional',
        key: 'A tick is permitted, ? depends on the case data, and the rest is denied.',
      },
      painter: () => drawAccess,
    };
  }
  const isDirect = (spot: Spot): boolean =>
    shape.rows === shape.columns && !!rows[spot.row]!.inherits?.includes(columns[spot.column]!.id);
  return {
    ...common,
    title: `${choice.matrix}: ${MATRIX_TITLES[choice.matrix]}`,
    words: { empty: '0', filled: 'not zero' },
    painter(values) {
      const largest = values.reduce<number>((most, value) => Math.max(most, Number(value)), 1);
      return (sheet, value, spot) => {
        const [count, { box, centre }] = [typeof value === 'string' ? BigInt(value) : value, spot];
        const shade = shadeOf(count, largest);
        const colour = shade > DARK ? paper : text;
        sheet.box(box, { fill: tint(accent, shade) });
        sheet.text([brief(count)], centre, { size: count < 1000 ? 12 : 10, bold: true, colour });
        if (isDirect(spot)) sheet.disc([box.left + box.width - 4, box.top + 4], 2.5, { fill: colour });
      };
    },
  };
}

function drawAccess(sheet: Sheet, access: Cell, { centre, box }: Spot): void {
  sheet.box(box, { fill: tint(access === 'permitted' ? good : warning, 21) });
  if (access === 'permitted') sheet.sign('tick', centre, 15, { stroke: good });
  else sheet.text(['?'], centre, { size: 13, bold: true, colour: warning });
}
