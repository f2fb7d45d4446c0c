import { useReactFlow, type Viewport } from '@xyflow/react';
import { useEffect, useLayoutEffect, useMemo, useRef, type RefObject } from 'react';
import type { Shape } from '../../drawing/diagram';
import { routeBetween } from '../../drawing/geometry';
import type { Point } from '../../model/model';
import type { DrawnEdge, DrawnNode } from './drawing';

/** The room that toolbars take at the canvas's edges, in pixels. */
export interface Margins {
  top: number;
  bottom: number;
  side: number;
  /** The size of the panels in the two lower corners. */
  corners: Point;
}

export interface Camera {
  fit: () => void;
  /** The user has panned or zoomed. From now on a change of size leaves the view where they put it. */
  release: () => void;
  /** Pans the least that shows the node. With `centre`, it goes to the middle, close enough to read. */
  bringIntoView: (key: string, centre?: boolean) => void;
}

/** Room for a label under a node, or a badge above it. */
const HALO: Point = [20, 22];
const SIGN_HALO: Point = [50, 10];
/** Small enough for a chain of some thousand nodes to fit. */
export const LEAST_ZOOM = 0.002;

export function useCamera(
  container: RefObject<HTMLElement | null>,
  nodes: readonly DrawnNode[],
  frame: readonly Point[] = [],
  margins: Margins,
  scene: string | undefined,
): Camera {
  const flow = useReactFlow();
  const latest = useRef({ nodes, frame, flow });
  const fitted = useRef(true);
  useLayoutEffect(() => {
    latest.current = { nodes, frame, flow };
  });

  const camera = useMemo((): Camera => {
    const room = (bottom = margins.bottom): Point => [
      (container.current?.clientWidth ?? 0) - 2 * margins.side,
      (container.current?.clientHeight ?? 0) - margins.top - bottom,
    ];
    const viewOf = ([x, y]: Point, zoom: number, bottom?: number): Viewport => {
      const [width, height] = room(bottom);
      return { x: margins.side + width / 2 - x * zoom, y: margins.top + height / 2 - y * zoom, zoom };
    };
    const viewOfAll = (corners: Point[], bottom?: number): Viewport => {
      const [width, height] = room(bottom);
      const [left, right, top, foot] = [
        extreme(corners, 0, -1),
        extreme(corners, 0, 1),
        extreme(corners, 1, -1),
        extreme(corners, 1, 1),
      ];
      // The style sheet sets it, since a projector wants more than a desk does.
      const largest = Number(getComputedStyle(container.current!).getPropertyValue('--largest-fit'));
      const zoom = Math.max(LEAST_ZOOM, Math.min(largest, width / (right - left), height / (foot - top)));
      return viewOf([(left + right) / 2, (top + foot) / 2], zoom, bottom);
    };
    return {
      // On the next frame, so that it sees the nodes of an edit that was just made.
      fit: () =>
        void requestAnimationFrame(() => {
          const corners = [
            ...latest.current.frame,
            ...latest.current.nodes.flatMap((node) => cornersOf(node, HALO)),
          ];
          if (corners.length === 0 || !container.current?.clientHeight) return;
          const { clientWidth, clientHeight } = container.current;
          const view = viewOfAll(corners);
          const [across, down] = margins.corners;
          const hidden = corners.some(
            ([x, y]) =>
              y * view.zoom + view.y > clientHeight - down &&
              Math.abs(x * view.zoom + view.x - clientWidth / 2) > clientWidth / 2 - across,
          );
          void latest.current.flow.setViewport(hidden ? viewOfAll(corners, down) : view);
          fitted.current = true;
        }),
      release: () => void (fitted.current = false),
      bringIntoView: (key, centre) =>
        void requestAnimationFrame(() => {
          const node = latest.current.nodes.find((each) => each.key === key);
          if (!node) return;
          const { x, y, zoom } = latest.current.flow.getViewport();
          if (centre) return void latest.current.flow.setViewport(viewOf(node.centre, Math.max(zoom, 0.8)));
          const [width, height] = room();
          const shift = (middle: number, size: number, start: number, length: number): number =>
            Math.max(0, start - (middle - (size * zoom) / 2)) -
            Math.max(0, middle + (size * zoom) / 2 - start - length);
          const dx = shift(node.centre[0] * zoom + x, node.width, margins.side, width);
          const dy = shift(node.centre[1] * zoom + y, node.height, margins.top, height);
          if (dx !== 0 || dy !== 0) void latest.current.flow.setViewport({ x: x + dx, y: y + dy, zoom });
        }),
    };
  }, [container, margins]);

  useEffect(() => camera.fit(), [camera, scene]);
  useEffect(() => {
    const observer = new ResizeObserver(() => fitted.current && camera.fit());
    observer.observe(container.current!);
    return () => observer.disconnect();
  }, [camera, container]);
  return camera;
}

/** Points of edges that can lie outside the nodes: the bends that an author gave them, and the signs on brackets. */
export function outliers(nodes: readonly DrawnNode[], edges: readonly DrawnEdge[]): Point[] {
  const stray = edges.filter(({ path, route }) => path ?? route === 'over');
  const byKey = new Map(stray.length > 0 ? nodes.map((node) => [node.key, node]) : []);
  return stray.flatMap((edge): Point[] => {
    const [from, to] = [byKey.get(edge.from), byKey.get(edge.to)];
    if (!from || !to) return [];
    if (edge.path) return String(from.centre) === String(edge.path[0]) ? edge.path.slice(1, -1) : [];
    return cornersOf({ centre: routeBetween(from, to, edge).middle, width: 0, height: 0 }, SIGN_HALO);
  });
}

function cornersOf({ centre: [x, y], width, height }: Shape, [haloX, haloY]: Point): Point[] {
  const [dx, dy] = [width / 2 + haloX, height / 2 + haloY];
  return [
    [x - dx, y - dy],
    [x + dx, y + dy],
  ];
}

function extreme(points: readonly Point[], axis: 0 | 1, sign: 1 | -1): number {
  return sign * points.reduce((most, point) => Math.max(most, sign * point[axis]), -Infinity);
}
