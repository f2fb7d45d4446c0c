import type { BpmnElement } from 'bpmn-moddle';
import { obtain } from '../../model/memo';
import type { Point } from '../../model/model';
import type { Box } from './diagram';

export const SHEET_GAP = 90;

interface Figure {
  sheet: string;
  box?: Box;
  points: Point[];
  label?: Point;
  upright: boolean;
}

/** The file's drawings. Each has coordinates of its own, so all but the first are moved to stand below it. */
export class Sheets {
  private readonly drawn = new Map<BpmnElement, { plane: number; shape: BpmnElement }>();
  private readonly sheets = new Map<string, Box[]>();

  constructor({ diagrams = [] }: BpmnElement) {
    diagrams.forEach(({ plane }, index) => {
      for (const shape of plane?.planeElement ?? []) {
        if (shape.bpmnElement && !this.drawn.has(shape.bpmnElement))
          this.drawn.set(shape.bpmnElement, { plane: index, shape });
      }
    });
  }

  /** How an element is drawn, in one copy of its process. `stack` moves the points that this returns. */
  figure(element: BpmnElement, copy: string): Figure | undefined {
    const found = this.drawn.get(element);
    if (!found) return undefined;
    const { bounds, waypoint = [], label, isHorizontal } = found.shape;
    const sheet = `${found.plane} ${copy}`;
    const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: NonNullable<typeof bounds>): Box | undefined => {
      if (!(Math.abs(x) + Math.abs(y) + width + height < 1e9)) return undefined;
      const box: Box = {
        centre: [x + width / 2, y + height / 2],
        size: [Math.round(width), Math.round(height)],
      };
      obtain(this.sheets, sheet, () => []).push(box);
      return box;
    };
    const solid = (area: typeof bounds): Box | undefined =>
      area && area.width! >= 1 && area.height! >= 1 ? boxOf(area) : undefined;
    const box = solid(bounds);
    return {
      sheet,
      box,
      points: waypoint.flatMap((point) => boxOf(point) ?? []).map(({ centre }) => centre),
      label: solid(label?.bounds)?.centre,
      upright: isHorizontal === false && !!box && box.size[1] > box.size[0],
    };
  }

  /** Returns the lower left corner of it all. */
  stack(): Point {
    let corner: Point | undefined;
    for (const boxes of this.sheets.values()) {
      const { centre, size } = around(boxes);
      const [left, top] = [centre[0] - size[0] / 2, centre[1] - size[1] / 2];
      const [dx, dy] = corner ? [corner[0] - left, corner[1] + SHEET_GAP - top] : [0, 0];
      for (const box of boxes) [box.centre[0], box.centre[1]] = [box.centre[0] + dx, box.centre[1] + dy];
      corner = [left + dx, top + dy + size[1]];
    }
    return corner ?? [0, -SHEET_GAP];
  }
}

export function around(boxes: readonly Box[], margin = 0): Box {
  const edge = (axis: 0 | 1, sign: 1 | -1): number =>
    sign *
    boxes.reduce(
      (most, box) => Math.max(most, sign * box.centre[axis] + box.size[axis] / 2 + margin),
      -Infinity,
    );
  const [left, right, top, bottom] = [edge(0, -1), edge(0, 1), edge(1, -1), edge(1, 1)];
  return {
    centre: [(left + right) / 2, (top + bottom) / 2],
    size: [Math.round(right - left), Math.round(bottom - top)],
  };
}

export function encloses({ centre, size }: Box, [x, y]: Point): boolean {
  return Math.abs(x - centre[0]) <= size[0] / 2 && Math.abs(y - centre[1]) <= size[1] / 2;
}
