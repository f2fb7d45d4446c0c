import type { Route } from '../../drawing/geometry';
import type { StateGraph } from '../../analysis/state-space/graph';
import type { Point } from '../../model/model';

export const RADIUS = 12;
const [COLUMN, ROW, MARGIN] = [118, 40, 34];

interface GraphLayout {
  width: number;
  height: number;
  centres: Point[];
}

/** A column for each distance from the start. In it, states keep near those that lead to them. */
export function layOut({ states, edges }: StateGraph, leastHeight: number): GraphLayout {
  const columns: number[][] = [];
  states.forEach(({ run }, state) => (columns[run.length] ??= []).push(state));
  const height = Math.max(
    leastHeight,
    2 * MARGIN + ROW * (Math.max(...columns.map(({ length }) => length)) - 1),
  );
  const centres: Point[] = [];
  columns.forEach((column, distance) => {
    const pull = (state: number): number => {
      const levels = edges.flatMap(({ from, to }) =>
        to === state && centres[from] ? [centres[from][1]] : [],
      );
      return levels.reduce((sum, y) => sum + y, 0) / (levels.length || 1);
    };
    const gap = Math.min(1.6 * ROW, (height - 2 * MARGIN) / (column.length - 1));
    column
      .map((state) => [state, pull(state)] as const)
      .sort((a, b) => a[1] - b[1])
      .forEach(
        ([state], row) =>
          (centres[state] = [MARGIN + COLUMN * distance, height / 2 + gap * (row - (column.length - 1) / 2)]),
      );
  });
  return { width: 2 * MARGIN + COLUMN * (columns.length - 1), height, centres };
}

/** An edge to the next column is straight. Any other bows out of the way, and one to the same state is a loop. */
export function routeOf([x1, y1]: Point, [x2, y2]: Point): Route {
  if (x1 === x2 && y1 === y2)
    return {
      path: `M${x1 - 6},${y1 - RADIUS + 1} c-14,-22 26,-22 12,0`,
      middle: [x1, y1 - RADIUS - 14],
      end: [x1 + 6, y1 - RADIUS + 1],
      angle: 122,
    };
  const length = Math.hypot(x2 - x1, y2 - y1);
  // Away from the middle, where the forward edges run.
  const side = x2 < x1 && y1 > y2 ? -1 : 1;
  const bow = x2 > x1 ? 0 : (side * Math.min(90, 22 + length / 6)) / length;
  const [cx, cy] = [(x1 + x2) / 2 + (y1 - y2) * bow, (y1 + y2) / 2 + (x2 - x1) * bow];
  const rim = (x: number, y: number): Point => {
    const share = (RADIUS + 1) / Math.hypot(cx - x, cy - y);
    return [x + (cx - x) * share, y + (cy - y) * share];
  };
  return {
    path: `M${rim(x1, y1)} Q${cx},${cy} ${rim(x2, y2)}`,
    middle: [(x1 + x2) / 4 + cx / 2, (y1 + y2) / 4 + cy / 2],
    end: rim(x2, y2),
    angle: (Math.atan2(y2 - cy, x2 - cx) * 180) / Math.PI,
  };
}
