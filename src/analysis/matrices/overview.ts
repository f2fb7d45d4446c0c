import { rowColumns } from '../../engine/organisation/matrix';
import { alone } from '../../engine/organisation/network';
import type { MatrixShape } from '../../model/matrices';
import type { Model } from '../../model/model';
import type { Search } from '../search';
import { placesOf, type Arrangement } from './arrangement';

export interface Overview {
  width: number;
  height: number;
  /** Row by row, the share of each tile's cells that are not zero. */
  density: Float32Array;
}

export interface Tiling {
  /** The most tiles across, and down. */
  tiles: number;
  /** Of a tile with more rows than this, an even sample is looked at. */
  samples: number;
}

/** A matrix in small. `filledIn` gives the columns of a row that are not zero. */
export function* tiled(
  [rows, columns]: readonly [number, number],
  filledIn: (row: number) => Iterable<number>,
  tiling: Tiling,
): Search<Overview> {
  const [width, height] = [Math.min(tiling.tiles, columns), Math.min(tiling.tiles, rows)];
  const tileOf = Int32Array.from({ length: columns }, (_, column) => (column * width) / columns);
  const widths = new Int32Array(width);
  for (const x of tileOf) widths[x]!++;
  const density = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    const [first, end] = [Math.floor((y * rows) / height), Math.floor(((y + 1) * rows) / height)];
    const [samples, counts] = [Math.min(tiling.samples, end - first), new Int32Array(width)];
    for (let sample = 0; sample < samples; sample++) {
      const row = first + Math.floor((sample * (end - first)) / samples);
      for (const column of filledIn(row)) counts[tileOf[column]!]!++;
      yield row;
    }
    counts.forEach((count, x) => (density[y * width + x] = count / (samples * widths[x]!)));
  }
  return { width, height, density };
}

/** Small and quick enough to be made again after every edit. */
export function overviewOf(
  model: Model,
  shape: MatrixShape,
  { rows, columns }: Arrangement,
): Search<Overview> {
  const places = placesOf(columns);
  const filledIn = (row: number): number[] =>
    rowColumns(model, shape, alone(model, shape.rows, rows[row]!)).flatMap(
      (column) => places.get(column) ?? [],
    );
  return tiled([rows.length, columns.length], filledIn, { tiles: 96, samples: 16 });
}
