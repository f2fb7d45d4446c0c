import type { Diagram, DrawnEdge, Figure, Scenery } from '../../drawing/diagram';
import { routeBetween } from '../../drawing/geometry';
import type { Backdrop } from '../../model/looks';
import type { Point } from '../../model/model';
import { capitalised } from '../../model/words';
import { COLOURS, LAYER_COLOURS, tint } from './colours';
import { drawFigure, drawTags, has, styled } from './figures';
import { wrapped } from './lettering';
import { around, heightOf, Sheet, type Paint, type Picture } from './sheet';

const { paper, ground, sunken, control, edge, muted, text, accent, good, bad } = COLOURS;

/** By class name. Where an edge has several, the later one wins. */
const LINES: Record<string, Paint> = {
  inherits: { dashes: '5 4' },
  reset: { dashes: '5 4' },
  constraint: { dashes: '5 4', stroke: LAYER_COLOURS[3] },
  message: { dashes: '7 5' },
  bookkeeping: { weight: 1 },
  faded: { stroke: tint(edge, 35) },
  given: { stroke: good, weight: 2.4 },
  taken: { stroke: bad, dashes: '2 4' },
  exposed: { stroke: bad, weight: 2.4 },
  lit: { stroke: accent, weight: 2.2 },
  selected: { stroke: accent, weight: 2.2 },
};

/** The height of the strip that holds a pool's or a lane's name. */
const STRIP = 29;

/** All that a canvas draws, whole. */
export function drawDiagram({ title, nodes, edges, scenery = {} }: Diagram): Picture {
  const [sheet, byKey] = [new Sheet(), new Map(nodes.map((node) => [node.key, node]))];
  drawScenery(sheet, scenery);
  const labels = edges.flatMap((each) => {
    const [from, to] = [byKey.get(each.from), byKey.get(each.to)];
    if (!from || !to || (each.hidden && ![each, from, to].some((part) => has(part, 'selected')))) return [];
    return drawEdge(sheet, each, from, to) ?? [];
  });
  for (const drawLabel of labels) drawLabel();
  // Boundary events and helpers sit on the border of a task.
  const level = ({ face }: Figure): number =>
    Number(face.type !== 'member' && ['helper', 'event'].includes(face.look?.shape ?? ''));
  for (const node of nodes.toSorted((a, b) => level(a) - level(b))) drawFigure(sheet, node);
  for (const node of nodes) drawTags(sheet, node);
  return sheet.finish(title);
}

/** Returns what draws its label, which must wait for the other edges. */
function drawEdge(sheet: Sheet, drawn: DrawnEdge, from: Figure, to: Figure): (() => void) | undefined {
  const { path, middle, end, angle } = routeBetween(from, to, drawn);
  const paint = styled<Paint>(drawn, { stroke: edge, weight: 1.4 }, LINES);
  const points = [...path.matchAll(/([^ MLC,]+),([^ ]+)/g)].map(([, x, y]): Point => [Number(x), Number(y)]);
  // A curve stays within its ends and the midpoints between its controls.
  const reach = path.includes('C')
    ? points
        .slice(1)
        .map(([x, y], index): Point => [(x + points[index]![0]) / 2, (y + points[index]![1]) / 2])
    : points;
  for (const point of reach) sheet.cover(...point);
  const back = (by: number): Point => [
    end[0] - by * Math.cos((angle * Math.PI) / 180),
    end[1] - by * Math.sin((angle * Math.PI) / 180),
  ];
  const { head, label, description } = drawn;
  sheet.group(description, () => {
    sheet.path(path, paint);
    if (head === 'ring') sheet.disc(back(4.5), 4.5, { fill: paper, stroke: paint.stroke, weight: 1.4 });
    if (head === 'arrow' || head === 'double') sheet.head(end, angle, { fill: paint.stroke });
    if (head === 'double') sheet.head(back(7), angle, { fill: paint.stroke });
  });
  const colour = paint.stroke === edge ? text : paint.stroke;
  return label
    ? () => sheet.pill(label, middle, { size: 11, bold: true, colour }, { fill: paper })
    : undefined;
}

function drawScenery(sheet: Sheet, { bands = [], backdrops = [], lines = [] }: Scenery): void {
  for (const { title, count, box } of bands) {
    const [font, y] = [{ size: 12, colour: muted }, box.top + 17];
    sheet.box(box, { fill: tint(sunken, 70) }, 14);
    sheet.text([capitalised(title)], [box.left + 14, y], { ...font, bold: true, anchor: 'start' });
    sheet.text([count], [box.left + box.width - 14, y], { ...font, anchor: 'end' });
  }
  for (const each of backdrops.toSorted((a, b) => Number(b.kind === 'pool') - Number(a.kind === 'pool')))
    drawBackdrop(sheet, each);
  for (const line of lines) {
    const [[x1, y1], [x2, y2]] = line.slice(-2) as [Point, Point];
    for (const point of line) sheet.cover(...point);
    sheet.path(`M${line.join(' L')}`, { stroke: edge, weight: 1.4, dashes: '7 5' });
    sheet.head([x2, y2], (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI, {
      fill: paper,
      stroke: edge,
      weight: 1.2,
    });
  }
}

function drawBackdrop(sheet: Sheet, { kind, name = '', centre, size, upright }: Backdrop): void {
  const box = around(centre, ...size);
  const { left, top, width, height } = box;
  if (kind === 'note' || kind === 'group') {
    const font = {
      size: kind === 'note' ? 11 : 12,
      bold: kind === 'group',
      colour: muted,
      anchor: 'start',
    } as const;
    const lines = wrapped(name, Math.max(40, width - 12), font, kind === 'note' ? 20 : 2);
    if (kind === 'note') sheet.box({ ...box, width: 1.5 }, { fill: control });
    else sheet.box(box, { stroke: edge, weight: 1.5 }, 10);
    return sheet.text(lines, [left + 8, top + 4 + heightOf(lines, font) / 2], font);
  }
  const strip = upright ? { ...box, height: STRIP } : { ...box, width: STRIP };
  const font = { size: 12, bold: true, colour: kind === 'pool' ? text : muted, turned: !upright };
  if (kind === 'pool' && name) sheet.box(strip, { fill: ground });
  sheet.box(box, { stroke: control, weight: kind === 'pool' ? 1.5 : 1 });
  sheet.text(
    wrapped(name, (upright ? width : height) - 6, font, 2),
    [left + strip.width / 2, top + strip.height / 2],
    font,
  );
}
