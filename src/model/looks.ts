import { own } from './lookup';
import type { Point, Workflow } from './model';
import type { ArcLook, Drawing, NodeLook } from './schemas/drawing';

export type { ArcLook, Backdrop, Drawing, NodeLook } from './schemas/drawing';

export function blankDrawing(): Drawing {
  return { nodes: {}, arcs: {}, backdrops: [], lines: [] };
}

export function nodeLook({ drawing }: Workflow, id: string): NodeLook | undefined {
  return drawing && own(drawing.nodes, id);
}

export function arcLook({ drawing }: Workflow, id: string): ArcLook | undefined {
  return drawing && own(drawing.arcs, id);
}

export function isGateway(shape: string | undefined): boolean {
  return ['exclusive', 'parallel', 'inclusive', 'complex', 'event-based'].includes(shape ?? '');
}

export function usualSize(shape: NodeLook['shape']): Point {
  if (shape === 'helper') return [12, 12];
  if (shape === 'task') return [100, 80];
  return isGateway(shape) ? [50, 50] : [36, 36];
}
