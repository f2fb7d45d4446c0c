import type { Arrangement } from '../../analysis/matrices/arrangement';
import { matrixTable, type Cell, type MatrixChoice } from '../../analysis/matrices/tables';
import type { Search } from '../../analysis/search';
import { brief, DARK, shadeOf } from '../../drawing/heat';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { label, listOf } from '../../model/lookup';
import { MATRICES, MATRIX_TITLES, matrixBehind } from '../../model/matrices';
import type { Model, Named, Point } from '../../model/model';
import { describeTime } from '../../model/time';
import { counted, formatNumber, listed } from '../../model/words';
import { COLOURS, tint } from './colours';
import { wrapped } from './lettering';
import { around, Sheet, type Box, type Picture } from './sheet';

const { paper, ground, muted, text, accent, good, warning } = COLOURS;
const NAMES = { size: 12, colour: muted };
const HEIGHT = 24;

/** A matrix in the given order, by name. Past the limit it is cut, and says so. @throws InputError */
export function* drawMatrix(
  model: Model,
  choice: MatrixChoice,
  whole: Arrangement,
  selected?: readonly [row: string, column: string],
): Search<Picture> {
  const shape = MATRICES[matrixBehind(choice.matrix)];
  const shown = {
    rows: whole.rows.slice(0, LIMITS.pictureCells),
    columns: whole.columns.slice(0, LIMITS.pictureCells),
  };
  const rows: (Named & { inherits?: string[] })[] = shown.rows.map(
    (index) => listOf(model, shape.rows)[index]!,
  );
  const columns = shown.columns.map((index) => listOf(model, shape.columns)[index]!);
  if (rows.length * columns.length === 0) throw new InputError('the matrix has no cells');
  const values: Cell[][] = [];
  for (const line of matrixTable(model, choice, 'grid', shown).rows) {
    if (line) values.push(line.slice(1));
    else yield values.length;
  }

  const [sheet, roomy] = [new Sheet(), columns.length <= 7];
  const width = roomy ? 96 : 30;
  const centre = (row: number, column: number): Point => [(column + 0.5) * width, (row + 0.5) * HEIGHT];
  // Empty cells are the ground and its rules, so that the file grows with the filled cells alone.
  sheet.box(
    { left: 0, top: 0, width: columns.length * width, height: rows.length * HEIGHT },
    { fill: ground },
  );
  const rules = [
    ...rows.map((_, row) => `M0,${row * HEIGHT} H${columns.length * width}`),
    ...columns.map((_, column) => `M${column * width},0 V${rows.length * HEIGHT}`),
  ];
  sheet.path(rules.join(' '), { stroke: paper, weight: 2 });
  columns.forEach((column, index) => {
    const [x] = centre(0, index);
    if (roomy) sheet.text(wrapped(label(column), width - 6, NAMES, 2), [x, -18], NAMES);
    else sheet.text(wrapped(label(column), 180, NAMES), [x, -6], { ...NAMES, anchor: 'start', turned: true });
  });

  const isEffective = choice.matrix === 'effective';
  const largest = values.flat().reduce<number>((most, value) => Math.max(most, Number(value) || 0), 1);
  const small = rows.length * columns.length <= 1000;
  rows.forEach((row, down) => {
    sheet.text(wrapped(label(row), 220, NAMES), [-8, centre(down, 0)[1]], { ...NAMES, anchor: 'end' });
    columns.forEach(({ id }, across) => {
      const [value, at] = [values[down]![across]!, centre(down, across)];
      const box = around(at, width - 2, HEIGHT - 2);
      if (value === '') {
        if (small) sheet.text([isEffective ? '–' : '0'], at, NAMES);
      } else if (isEffective) drawAccess(sheet, value, at, box);
      else {
        const count = typeof value === 'string' ? BigInt(value) : value;
        const shade = shadeOf(count, largest);
        const colour = shade > DARK ? paper : text;
        sheet.box(box, { fill: tint(accent, shade) });
        sheet.text([brief(count)], at, { size: count < 1000 ? 12 : 10, bold: true, colour });
        if (shape.rows === shape.columns && row.inherits?.includes(id))
          sheet.disc([box.left + box.width - 4, box.top + 4], 2.5, { fill: colour });
      }
      if (selected?.[0] === row.id && selected[1] === id) sheet.box(box, { stroke: text, weight: 2 });
    });
  });

  const title = isEffective
    ? `Effective access at depth ${choice.depth}, as of ${describeTime(choice.at)}`
    : `${choice.matrix}: ${MATRIX_TITLES[choice.matrix]}`;
  const filtered =
    whole.rows.length < listOf(model, shape.rows).length ||
    whole.columns.length < listOf(model, shape.columns).length;
  sheet.footnote(
    `${title}.${isEffective ? ' A tick is permitted, ? depends on the case data, and the rest is denied.' : ''}${filtered ? ' A filter hides some rows or columns.' : ''}`,
  );
  const cuts = (['row', 'column'] as const).flatMap((axis) => {
    const total = whole[`${axis}s`].length;
    return total > LIMITS.pictureCells
      ? `${formatNumber(LIMITS.pictureCells)} of ${counted(total, axis)}`
      : [];
  });
  return sheet.finish(
    title,
    cuts.length > 0
      ? `Cut for size: the picture shows the first ${listed(cuts)}. A CSV file holds them all.`
      : undefined,
  );
}

function drawAccess(sheet: Sheet, access: Cell, at: Point, box: Box): void {
  sheet.box(box, { fill: tint(access === 'permitted' ? good : warning, 21) });
  if (access === 'permitted') sheet.sign('tick', at, 15, { stroke: good });
  else sheet.text(['?'], at, { size: 13, bold: true, colour: warning });
}
