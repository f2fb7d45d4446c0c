import type { Point } from '../model/model';
import type { DrawnEdge, Shape } from './diagram';

export interface Route {
  path: string;
  middle: Point;
  end: Point;
  /** The direction in which it arrives, in degrees. */
  angle: number;
}

export function contains({ centre, width, height }: Shape, [x, y]: Point, margin = 0): boolean {
  return Math.abs(x - centre[0]) <= width / 2 + margin && Math.abs(y - centre[1]) <= height / 2 + margin;
}

/** Where the line from a shape's centre toward a point leaves the shape. */
export function borderPoint(
  { centre: [x, y], width, height, round, diamond }: Shape,
  [towardX, towardY]: Point,
): Point {
  const [dx, dy] = [towardX - x, towardY - y];
  if (dx === 0 && dy === 0) return [x, y];
  const share = round
    ? width / 2 / Math.hypot(dx, dy)
    : diamond
      ? 1 / (Math.abs(dx) / (width / 2) + Math.abs(dy) / (height / 2))
      : Math.min(width / 2 / Math.abs(dx), height / 2 / Math.abs(dy));
  return [x + dx * share, y + dy * share];
}

function curve(start: Point, first: Point, second: Point, end: Point): Route {
  const at = (axis: 0 | 1): number => (start[axis] + 3 * first[axis] + 3 * second[axis] + end[axis]) / 8;
  return {
    path: `M${start} C${first} ${second} ${end}`,
    middle: [at(0), at(1)],
    end,
    angle: (Math.atan2(end[1] - second[1], end[0] - second[0]) * 180) / Math.PI,
  };
}

export function routeBetween(
  from: Shape,
  to: Shape,
  { route, bow = 0, path, loose = false }: Pick<DrawnEdge, 'route' | 'bow' | 'path' | 'loose'>,
): Route {
  const bent = path && bentRoute(from, to, path, loose);
  if (bent) return bent;
  const [[x1, y1], [x2, y2]] = [from.centre, to.centre];
  if (route === 'across') {
    const [left, right] = [x1 + from.width / 2, x2 - to.width / 2];
    const reach = Math.min((right - left) / 2, 70);
    return curve([left, y1], [left + reach, y1], [right - reach, y2], [right, y2]);
  }
  if (route === 'beside') {
    // Off centre, so that it does not meet the edges that arrive from the column before.
    const [side, down] = [x1 - from.width / 2, Math.sign(y2 - y1) * 10];
    const reach = side - 28 - Math.min(Math.abs(y2 - y1) / 10, 24);
    return curve([side, y1 + down], [reach, y1 + down], [reach, y2 - down], [side, y2 - down]);
  }
  if (route === 'over' && bow !== 0) return bracket(from, to, bow);
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const pull: Point = [
    (x1 + x2) / 2 + ((y2 - y1) / length) * bow,
    (y1 + y2) / 2 - ((x2 - x1) / length) * bow,
  ];
  const [start, end] = [borderPoint(from, pull), borderPoint(to, pull)];
  const [pullX, pullY] = bow === 0 ? [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2] : pull;
  const toward = ([x, y]: Point): Point => [x + ((pullX - x) * 2) / 3, y + ((pullY - y) * 2) / 3];
  return curve(start, toward(start), toward(end), end);
}

type Leg = [foot: Point, corner: Point, shoulder: Point];

/** The higher a bracket, the nearer to the middle of a shape it starts, so that it passes outside the lower ones. */
export function bracketLegs(from: Shape, to: Shape, rise: number): [Leg, Leg] {
  const [dx, dy] = [to.centre[0] - from.centre[0], to.centre[1] - from.centre[1]];
  const [length, side, height] = [Math.hypot(dx, dy), Math.sign(rise), Math.abs(rise)];
  const [ux, uy] = length > 0 ? [dx / length, dy / length] : [1, 0];
  const at = ({ centre: [x, y] }: Shape, along: number, aside: number): Point => [
    x + ux * along + uy * aside * side,
    y + uy * along - ux * aside * side,
  ];
  const reach = (shape: Shape, x: number, y: number): number =>
    (Math.abs(x) * shape.width + Math.abs(y) * shape.height) / 2;
  const top = Math.max(reach(from, uy, ux), reach(to, uy, ux)) + height;
  const leg = (shape: Shape, sign: 1 | -1): Leg => {
    const along = Math.min(length / 2, reach(shape, ux, uy) * Math.max(0.4, 1 - height / 200));
    const foot = borderPoint(shape, at(shape, sign * along, reach(shape, uy, ux)));
    return [foot, at(shape, sign * along, top), at(shape, sign * Math.min(length / 2, along + 18), top)];
  };
  return [leg(from, 1), leg(to, -1)];
}

function bracket(from: Shape, to: Shape, rise: number): Route {
  const [[start, first, left], [end, second, right]] = bracketLegs(from, to, rise);
  return {
    path: `M${start} C${first} ${first} ${left} L${right} C${second} ${second} ${end}`,
    middle: [(left[0] + right[0]) / 2, (left[1] + right[1]) / 2],
    end,
    angle: (Math.atan2(end[1] - second[1], end[0] - second[0]) * 180) / Math.PI,
  };
}

/** How near a shape's border a bend must be to count as the point where the line meets it. */
const DOCK = 3;

/**
 * A line through the bends that its author gave it. They move along when both ends move alike, and stay when one end
 * does. When the ends have moved apart there is no telling, and so no route.
 */
function bentRoute(from: Shape, to: Shape, path: readonly Point[], loose: boolean): Route | undefined {
  const ends = [from, to].map((shape, index) => {
    const was = path.at(-index)!;
    const shift: Point = [shape.centre[0] - was[0], shape.centre[1] - was[1]];
    return { old: { ...shape, centre: was }, shift, moved: Math.hypot(...shift) > 0.5 };
  });
  const [tail, head] = [ends[0]!, ends[1]!];
  const together = Math.hypot(tail.shift[0] - head.shift[0], tail.shift[1] - head.shift[1]) < 1.5;
  if (!together && ((tail.moved && head.moved) || loose)) return undefined;
  const bends = together
    ? path.slice(1, -1).map(([x, y]): Point => [x + tail.shift[0], y + tail.shift[1]])
    : path.slice(1, -1).filter((bend) => !contains((tail.moved ? tail : head).old, bend, DOCK));

  const docks = (shape: Shape, bend: Point | undefined): boolean =>
    !!bend && contains(shape, bend, DOCK) && !contains(shape, bend, -shape.width / 4);
  const outside = bends.filter(
    (bend) => ![from, to].some((shape) => contains(shape, bend, -shape.width / 4)),
  );
  const [first, last] = [outside[0], outside.at(-1)];
  const points = [
    ...(docks(from, first) ? [] : [borderPoint(from, first ?? to.centre)]),
    ...outside,
    ...(docks(to, last) || loose ? [] : [borderPoint(to, last ?? from.centre)]),
  ];
  if (points.length < 2) return undefined;
  const [before, end] = points.slice(-2) as [Point, Point];
  const [[x1, y1], [x2, y2]] = points.slice((points.length >> 1) - 1) as [Point, Point];
  return {
    path: `M${points.join(' L')}`,
    middle: [(x1 + x2) / 2, (y1 + y2) / 2],
    end,
    angle: (Math.atan2(end[1] - before[1], end[0] - before[0]) * 180) / Math.PI,
  };
}
