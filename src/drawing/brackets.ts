import type { Point } from '../model/model';
import type { Shape } from './diagram';
import { borderPoint, bracketLegs, contains } from './geometry';

/** In order of preference: above the tasks, then below them, where their names and verdicts are written. */
const RISES = [30, 52, 74, -30, 96, -52, 118, -74, 140, -96];

/** Past this many comparisons for each height, no height keeps them apart, and trying each would be slow. */
const MOST_TRIALS = 16_000;

const SIGN = { width: 110, height: 16 };
const SAMPLES = 24;

type Pair = readonly [Shape, Shape];

/** Points along the level part of a bracket, or along the straight line if it has no rise. */
function lineOf([from, to]: Pair, rise: number): Point[] {
  const [[x1, y1], [x2, y2]] =
    rise === 0
      ? [borderPoint(from, to.centre), borderPoint(to, from.centre)]
      : (bracketLegs(from, to, rise).map(([, corner]) => corner) as [Point, Point]);
  return Array.from({ length: SAMPLES + 1 }, (_, step) => [
    x1 + ((x2 - x1) * step) / SAMPLES,
    y1 + ((y2 - y1) * step) / SAMPLES,
  ]);
}

const signOn = (line: readonly Point[]): Shape => ({ ...SIGN, centre: line[SAMPLES / 2]! });

function overlap(a: Shape, b: Shape): boolean {
  return contains({ ...a, width: a.width + b.width, height: a.height + b.height }, b.centre);
}

/**
 * How far the bracket between each pair of tasks stands off them, so that it and its sign keep clear of the nodes and
 * of the other brackets. The shorter ones choose first, and so lie inside the longer. `nodes` include their names.
 */
export function bracketRises(pairs: readonly Pair[], nodes: readonly Shape[]): number[] {
  const rises = pairs.map((_, index) => RISES[index % 3]!);
  if (pairs.length * Math.max(nodes.length, pairs.length * SAMPLES) > MOST_TRIALS) return rises;
  const lengthOf = ([{ centre: a }, { centre: b }]: Pair): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const placed: Point[][] = [];
  for (const [index, pair] of [...pairs.entries()].sort(([, a], [, b]) => lengthOf(a) - lengthOf(b))) {
    const [signs, others] = [
      placed.map(signOn),
      nodes.filter(({ centre }) => pair.every((end) => end.centre !== centre)),
    ];
    const clashes = (line: Point[]): number => {
      const sign = signOn(line);
      return (
        3 * [...others, ...pair, ...signs].filter((each) => overlap(sign, each)).length +
        [...others, ...signs].filter((each) => line.some((point) => contains(each, point))).length +
        placed.filter((other) => other.some((point) => contains(sign, point))).length
      );
    };
    // Tasks in one row have the flow between them. Others may face each other across empty space.
    const isLevel = Math.abs(pair[0].centre[1] - pair[1].centre[1]) < pair[0].height;
    const trials = (isLevel ? RISES : [0, ...RISES]).map((rise) => ({
      rise,
      cost: clashes(lineOf(pair, rise)),
    }));
    rises[index] = trials.reduce((best, each) => (each.cost < best.cost ? each : best)).rise;
    placed.push(lineOf(pair, rises[index]));
  }
  return rises;
}
