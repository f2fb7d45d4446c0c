import { routeBetween } from '../../drawing/geometry';
import { groupBy, memo } from '../../model/memo';
import type { Box, Parts } from './detail';
import type { DrawnNode } from './drawing';
import type { FlowEdge, FlowNode } from './flow';
import { HEADS } from './EdgeView';

/** The colour that a class gives, as in the style sheets. The first that applies wins. */
const TONES = Object.entries({
  firing: 'accent',
  ready: 'good',
  faulty: 'bad',
  refused: 'bad',
  guarded: 'warning',
  lit: 'accent',
  faded: 'line',
  given: 'good',
  taken: 'bad',
  constraint: 'layer-3',
});

/** Below these zooms, names and arrowheads are too small to make out. */
const [NAMES_FROM, HEADS_FROM] = [0.4, 0.25];

const toneOf = memo(({ selected, className = '' }: FlowNode | FlowEdge): string => {
  const classes = className.split(' ');
  return selected ? 'accent' : (TONES.find(([name]) => classes.includes(name))?.[1] ?? 'edge');
});

export const outlineOf = memo(({ data }: FlowEdge) => {
  const route = routeBetween(data!.from, data!.to, data!.drawn);
  return { ...route, line: new Path2D(route.path) };
});

function trace(pen: CanvasRenderingContext2D, node: DrawnNode): void {
  const [[x, y], dx, dy] = [node.centre, node.width / 2, node.height / 2];
  pen.beginPath();
  if (node.round) pen.arc(x, y, dx, 0, 2 * Math.PI);
  else if (node.diamond) {
    pen.moveTo(x - dx, y);
    pen.lineTo(x, y - dy);
    pen.lineTo(x + dx, y);
    pen.lineTo(x, y + dy);
    pen.closePath();
  } else pen.rect(x - dx, y - dy, 2 * dx, 2 * dy);
}

/** Paints the part of a drawing that lies in `box`, plainly and fast. */
export function paintSketch(
  canvas: HTMLCanvasElement,
  { nodes, edges }: Parts,
  box: Box,
  zoom: number,
): void {
  const scale = zoom * window.devicePixelRatio;
  canvas.width = Math.ceil((box.right - box.left) * scale);
  canvas.height = Math.ceil((box.bottom - box.top) * scale);
  const pen = canvas.getContext('2d')!;
  pen.setTransform(scale, 0, 0, scale, -box.left * scale, -box.top * scale);
  // A variable holds both schemes' colours. Only a property that uses it picks one.
  const colour = (name: string): string => {
    canvas.style.color = `var(--${name})`;
    return getComputedStyle(canvas).color;
  };
  const thin = Math.max(1.4, 0.7 / zoom);

  for (const [tone, group] of groupBy(edges, toneOf)) {
    pen.strokeStyle = pen.fillStyle = colour(tone);
    pen.lineWidth = thin;
    for (const edge of group) {
      const [{ line, end, angle, middle }, { head, label }] = [outlineOf(edge), edge.data!.drawn];
      pen.stroke(line);
      if (label && zoom >= NAMES_FROM) pen.fillText(label, middle[0] + 4, middle[1] - 4);
      if (zoom < HEADS_FROM) continue;
      pen.save();
      pen.translate(...end);
      pen.rotate((angle * Math.PI) / 180);
      pen[head === 'ring' ? 'stroke' : 'fill'](new Path2D(HEADS[head]));
      pen.restore();
    }
  }

  pen.fillStyle = colour('surface');
  for (const [tone, group] of groupBy(nodes, toneOf)) {
    pen.strokeStyle = colour(tone);
    pen.lineWidth = tone === 'edge' || tone === 'line' ? thin : 3 * thin;
    for (const { data } of group) {
      trace(pen, data.drawn);
      pen.fill();
      pen.stroke();
    }
  }

  pen.fillStyle = colour('accent');
  for (const { data } of nodes) {
    if (!data.drawn.marked) continue;
    pen.beginPath();
    pen.arc(...data.drawn.centre, Math.max(7, 2.5 / zoom), 0, 2 * Math.PI);
    pen.fill();
  }

  if (zoom < NAMES_FROM) return;
  pen.fillStyle = colour('text');
  pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  pen.textAlign = 'center';
  for (const { data } of nodes) {
    const { name, centre, width, height } = data.drawn;
    if (width < 20) continue;
    const text = name.length > 16 ? `${name.slice(0, 15)}…` : name;
    pen.fillText(text, centre[0], centre[1] + (width > 80 ? 4 : height / 2 + 15), 100);
  }
}
