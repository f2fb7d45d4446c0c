import { tiled } from '../../analysis/matrices/overview';
import type { Search } from '../../analysis/search';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { Point } from '../../model/model';
import { groupBy } from '../../model/memo';
import { counted } from '../../model/words';
import { COLOURS, tint } from './colours';
import { wrapped } from './lettering';
import { pngScale, type PictureFormat } from './png';
import { around, Sheet, type Box, type Picture } from './sheet';

export interface Spot {
  row: number;
  column: number;
  centre: Point;
  box: Box;
}

/** A matrix of any size, most of whose cells are empty. */
export interface Grid<Value> {
  title: string;
  rows: readonly string[];
  columns: readonly string[];
  /** By column. */
  filledIn: (row: number) => ReadonlyMap<number, Value>;
  /** What an empty cell says, what the others have in common, and how to read them. */
  words: { empty: string; filled: string; key?: string };
  /** It is given every value first, so that it can scale its shades. */
  painter: (values: readonly Value[]) => (sheet: Sheet, value: Value, spot: Spot) => void;
  /** A cell, or with no column a row, to draw a frame round. */
  framed?: { row: number; column?: number };
  note?: string;
}

const { paper, ground, muted, text, accent } = COLOURS;
const NAMES = { size: 12, colour: muted };
const HEIGHT = 24;

/** The room for a name beside a row, and above a column. */
const [ROW_NAME, COLUMN_NAME] = [220, 180];

const cellWidth = (columns: number): number => (columns <= 7 ? 96 : 30);

/** All of a matrix: cell by cell if the format can hold that, and otherwise in tiles. @throws InputError */
export function* drawGrid<Value>(grid: Grid<Value>, format: PictureFormat): Search<Picture> {
  const [rows, columns] = [grid.rows.length, grid.columns.length];
  if (rows * columns === 0) throw new InputError('the matrix has no cells');
  const [width, height] = [columns * cellWidth(columns) + 2 * ROW_NAME, rows * HEIGHT + 2 * COLUMN_NAME];
  const fits =
    Math.max(rows, columns) <= LIMITS.pictureLines && (format === 'svg' || pngScale(width, height) >= 1);
  const cells = fits ? yield* cellsOf(grid) : undefined;
  return cells ? drawCells(grid, cells) : yield* drawTiles(grid);
}

/** Nothing, if there are too many. */
function* cellsOf<Value>(grid: Grid<Value>): Search<ReadonlyMap<number, Value>[] | undefined> {
  const cells = [];
  let filled = 0;
  for (const row of grid.rows.keys()) {
    cells.push(grid.filledIn(row));
    if ((filled += cells[row]!.size) > LIMITS.pictureCells) return undefined;
    yield row;
  }
  return cells;
}

function nameRow(sheet: Sheet, name: string, y: number): void {
  sheet.text(wrapped(name, ROW_NAME, NAMES), [-8, y], { ...NAMES, anchor: 'end' });
}

function nameColumn(sheet: Sheet, name: string, x: number): void {
  sheet.text(wrapped(name, COLUMN_NAME, NAMES), [x, -6], { ...NAMES, anchor: 'start', turned: true });
}

function drawCells<Value>(
  { title, rows, columns, words, painter, framed, note }: Grid<Value>,
  cells: readonly ReadonlyMap<number, Value>[],
): Picture {
  const [sheet, width] = [new Sheet(), cellWidth(columns.length)];
  const whole = { left: 0, top: 0, width: columns.length * width, height: rows.length * HEIGHT };
  const spotAt = (row: number, column: number): Spot => {
    const centre: Point = [(column + 0.5) * width, (row + 0.5) * HEIGHT];
    return { row, column, centre, box: around(centre, width - 2, HEIGHT - 2) };
  };
  // Empty cells are the ground and its rules, so that the file grows with the filled cells alone.
  sheet.box(whole, { fill: ground });
  const rules = [
    ...rows.map((_, row) => `M0,${row * HEIGHT} H${whole.width}`),
    ...columns.map((_, column) => `M${column * width},0 V${whole.height}`),
  ];
  sheet.path(rules.join(' '), { stroke: paper, weight: 2 });
  columns.forEach((name, column) => {
    const [x] = spotAt(0, column).centre;
    if (width > 2 * HEIGHT) sheet.text(wrapped(name, width - 6, NAMES, 2), [x, -18], NAMES);
    else nameColumn(sheet, name, x);
  });

  const paint = painter(cells.flatMap((filled) => [...filled.values()]));
  const small = rows.length * columns.length <= 1000;
  cells.forEach((filled, row) => {
    nameRow(sheet, rows[row]!, spotAt(row, 0).centre[1]);
    for (const column of (small ? columns : filled).keys()) {
      const [value, spot] = [filled.get(column), spotAt(row, column)];
      if (value === undefined) sheet.text([words.empty], spot.centre, NAMES);
      else paint(sheet, value, spot);
    }
  });
  if (framed) {
    const { box } = spotAt(framed.row, framed.column ?? 0);
    sheet.box(framed.column === undefined ? { ...box, width: whole.width - 2 } : box, {
      stroke: text,
      weight: 2,
    });
  }
  sheet.footnote([`${title}.`, words.key, note].filter(Boolean).join(' '));
  return sheet.finish(title);
}

const [TILES, SIDE, SHADES] = [400, 1200, 8];

function* drawTiles<Value>({ title, rows, columns, filledIn, words, note }: Grid<Value>): Search<Picture> {
  const { width, height, density } = yield* tiled(
    [rows.length, columns.length],
    (row) => filledIn(row).keys(),
    {
      tiles: TILES,
      samples: Infinity,
    },
  );
  const [across, down] = [width, height].map((tiles) => Math.min(HEIGHT, Math.floor(SIDE / tiles))) as Point;
  const sheet = new Sheet();
  sheet.box({ left: 0, top: 0, width: width * across, height: height * down }, { fill: ground });

  // Rounded up, so that a single filled cell among thousands still shows.
  const shades = density.map((share) => Math.ceil(SHADES * Math.sqrt(share)));
  const runs: { shade: number; outline: string }[] = [];
  for (let start = 0, end = 1; start < shades.length; start = end++) {
    while (end % width !== 0 && shades[end] === shades[start]) end++;
    const [x, y, length] = [
      (start % width) * across,
      Math.floor(start / width) * down,
      (end - start) * across,
    ];
    if (shades[start]! > 0)
      runs.push({ shade: shades[start]!, outline: `M${x},${y}h${length}v${down}h${-length}z` });
  }
  for (const [shade, alike] of groupBy(runs, (run) => run.shade))
    sheet.path(alike.map(({ outline }) => outline).join(''), {
      fill: tint(accent, 20 + (80 * shade) / SHADES),
    });

  const name = (names: readonly string[], tiles: number, size: number, write: typeof nameRow): void => {
    for (let tile = 0; tile < tiles; tile += Math.ceil(HEIGHT / size))
      write(sheet, names[Math.ceil((tile * names.length) / tiles)]!, (tile + 0.5) * size);
  };
  name(rows, height, down, nameRow);
  name(columns, width, across, nameColumn);

  const size = (down: number, across: number): string =>
    `${counted(down, 'row')} and ${counted(across, 'column')}`;
  const tile = size(Math.ceil(rows.length / height), Math.ceil(columns.length / width));
  sheet.footnote(
    `${title}: all ${size(rows.length, columns.length)}. A tile covers up to ${tile}, and is darker the more of its cells are ${words.filled}: the darkest are nearly or wholly full. The names are landmarks. ${note ?? ''}`,
  );
  return {
    ...sheet.finish(title),
    notice: 'The matrix is too large to draw cell by cell, so the picture shows all of it in shaded tiles.',
  };
}
