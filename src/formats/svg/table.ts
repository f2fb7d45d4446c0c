import { COLOURS, tint } from './colours';
import { widest, wrapped } from './lettering';
import { heightOf, Sheet, type Picture } from './sheet';

export interface TableCell {
  text: string;
  /** How many columns it takes. */
  span: number;
  heading: boolean;
  tone?: 'good' | 'bad' | 'warning';
  /** It is the selected one. */
  current?: boolean;
}

export interface ShownTable {
  title: string;
  rows: TableCell[][];
}

const [PADDING, FIRST_ROOM, OTHER_ROOM] = [10, 340, 130];

/** A table of words, with the names of its rows in the first column. */
export function drawTable({ title, rows }: ShownTable): Picture {
  const widths: number[] = [];
  const laid = rows.map((row) => {
    let next = 0;
    return row.map((cell) => {
      const column = (next += cell.span) - cell.span;
      const font = { size: 12, bold: !!cell.tone || (cell.heading && row === rows[0]) };
      const room = column === 0 ? FIRST_ROOM : OTHER_ROOM * cell.span;
      const lines = cell.text.split('\n').flatMap((line) => wrapped(line, room, font, 4));
      for (let each = column; each < next; each++)
        widths[each] = Math.max(widths[each] ?? 0, (widest(lines, font) + 2 * PADDING) / cell.span);
      return { ...cell, column, font, lines };
    });
  });
  const lefts = widths.reduce((sums, width) => [...sums, sums.at(-1)! + width], [0]);

  const sheet = new Sheet();
  sheet.text(wrapped(title, 800, { size: 14, bold: true }), [PADDING, -14], {
    size: 14,
    bold: true,
    anchor: 'start',
  });
  let top = 0;
  for (const row of laid) {
    const height = Math.max(0, ...row.map(({ lines, font }) => heightOf(lines, font))) + 16;
    for (const { column, span, lines, font, tone, current } of row) {
      const [left, right, colour] = [lefts[column]!, lefts[column + span]!, tone && COLOURS[tone]];
      const patch = { left: left + 2, top: top + 3, width: right - left - 4, height: height - 6 };
      if (colour || current)
        sheet.box(
          patch,
          {
            fill: colour && tint(colour, 11),
            stroke: current ? (colour ?? COLOURS.accent) : undefined,
            weight: 2,
          },
          6,
        );
      sheet.text(lines, [column === 0 ? PADDING : (left + right) / 2, top + height / 2], {
        ...font,
        colour,
        anchor: column === 0 ? 'start' : 'middle',
      });
    }
    top += height;
    sheet.box({ left: 0, top, width: lefts.at(-1)!, height: 1 }, { fill: COLOURS.line });
  }
  return sheet.finish(title);
}
