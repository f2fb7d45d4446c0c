import type { Point } from '../../model/model';
import { writeXml, xml, type XmlNode } from '../xml/write';
import { COLOURS } from './colours';
import { FONTS, widest, widthOf, wrapped, type Font } from './lettering';
import { SIGNS, type SignName } from './signs';

export interface Paint {
  fill?: string;
  stroke?: string;
  weight?: number;
  dashes?: string;
}

export interface Lettering extends Font {
  colour?: string;
  anchor?: 'start' | 'middle' | 'end';
  /** It reads from bottom to top. */
  turned?: boolean;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Picture extends Box {
  title: string;
  shapes: XmlNode;
  /** What had to give way for size. */
  notice?: string;
}

const MARGIN = 14;
const LEADING = 1.2;

const short = (value: number): number => Math.round(value * 100) / 100;

function painted({ fill = 'none', stroke, weight = 1, dashes }: Paint): XmlNode['attributes'] {
  return { fill, stroke, 'stroke-width': stroke && weight, 'stroke-dasharray': dashes };
}

export function around([x, y]: Point, width: number, height: number): Box {
  return { left: x - width / 2, top: y - height / 2, width, height };
}

/**
 * A drawing that grows to hold what is put on it. It keeps to plain shapes and attributes: style sheets, markers and
 * baselines are what readers of SVG differ on.
 */
export class Sheet {
  private shapes: XmlNode[] = [];
  private low: Point = [Infinity, Infinity];
  private high: Point = [-Infinity, -Infinity];

  cover(x: number, y: number): void {
    this.low = [Math.min(this.low[0], x), Math.min(this.low[1], y)];
    this.high = [Math.max(this.high[0], x), Math.max(this.high[1], y)];
  }

  private coverBox({ left, top, width, height }: Box): void {
    this.cover(left, top);
    this.cover(left + width, top + height);
  }

  /** What `draw` adds moves as one in an editor, and has the title as its tooltip. */
  group(title: string, draw: () => void): void {
    const start = this.shapes.length;
    draw();
    this.shapes.push(xml('g', {}, [xml('title', {}, title.slice(0, 300)), ...this.shapes.splice(start)]));
  }

  box(box: Box, paint: Paint, radius = 0): void {
    this.coverBox(box);
    const [x, y, width, height] = [box.left, box.top, box.width, box.height].map(short);
    const rx = radius ? short(Math.min(radius, box.width / 2, box.height / 2)) : undefined;
    this.shapes.push(xml('rect', { x, y, width, height, rx, ry: rx, ...painted(paint) }));
  }

  disc(centre: Point, radius: number, paint: Paint): void {
    if (radius <= 0) return;
    this.coverBox(around(centre, 2 * radius, 2 * radius));
    this.shapes.push(
      xml('circle', { cx: short(centre[0]), cy: short(centre[1]), r: short(radius), ...painted(paint) }),
    );
  }

  /** The sheet does not grow for a path: `cover` its far points. */
  path(data: string, paint: Paint): void {
    const d = data.replace(/\d+\.\d+(e-\d+)?/g, (number) => String(short(Number(number))));
    this.shapes.push(xml('path', { d, ...painted(paint) }));
  }

  /** An arrow's head with its tip at a point, and turned by degrees. */
  head([x, y]: Point, angle: number, paint: Paint): void {
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    const wing = (side: number): Point => [x - 8 * cos - side * sin, y - 8 * sin + side * cos];
    this.path(`M${x},${y} L${wing(4)} L${wing(-4)} Z`, paint);
  }

  sign(name: SignName, centre: Point, size: number, paint: Paint): void {
    const box = around(centre, size, size);
    this.coverBox(box);
    const transform = `translate(${short(box.left)},${short(box.top)}) scale(${short(size / 24)})`;
    this.shapes.push(
      xml('path', {
        d: SIGNS[name],
        transform,
        'stroke-linecap': 'round',
        'stroke-linejoin': 'round',
        ...painted({ weight: 2, ...paint }),
      }),
    );
  }

  /** Lines whose middle is level with the point. */
  text(lines: readonly string[], [x, y]: Point, lettering: Lettering): void {
    const { size, bold, colour = COLOURS.text, anchor = 'middle', turned } = lettering;
    const [length, depth] = [widest(lines, lettering), heightOf(lines, lettering)];
    const lead = { start: 0, middle: length / 2, end: length }[anchor];
    this.coverBox(
      turned
        ? { left: x - depth / 2, top: y + lead - length, width: depth, height: length }
        : { left: x - lead, top: y - depth / 2, width: length, height: depth },
    );
    lines.forEach((line, index) => {
      const down = (index - (lines.length - 1) / 2) * size * LEADING + size * 0.35;
      // ImageMagick turns text the other way. About its middle, it still lands in the same spot.
      const place = turned
        ? { transform: `translate(${short(x + down)},${short(y + lead - length / 2)}) rotate(-90)` }
        : { x: short(x), y: short(y + down) };
      this.shapes.push(
        xml(
          'text',
          {
            ...place,
            'font-size': size,
            'font-weight': bold ? 'bold' : undefined,
            'text-anchor': turned ? 'middle' : anchor,
            fill: colour,
          },
          line,
        ),
      );
    });
  }

  /** One line on a rounded patch. */
  pill(text: string, centre: Point, lettering: Lettering, paint: Paint): void {
    const height = lettering.size + 5;
    this.box(around(centre, Math.max(height, widthOf(text, lettering) + 8), height), paint, height / 2);
    this.text([text], centre, lettering);
  }

  /** A note under all that is drawn so far. */
  footnote(text: string): void {
    const font = { size: 12 };
    const lines = wrapped(text, Math.max(360, this.high[0] - this.low[0]), font, 6);
    this.text(lines, [this.low[0], this.high[1] + 8 + heightOf(lines, font) / 2], {
      ...font,
      colour: COLOURS.muted,
      anchor: 'start',
    });
  }

  finish(title: string): Picture {
    if (this.low[0] === Infinity) this.cover(0, 0);
    const [left, top] = [Math.floor(this.low[0] - MARGIN), Math.floor(this.low[1] - MARGIN)];
    const [width, height] = [Math.ceil(this.high[0] + MARGIN - left), Math.ceil(this.high[1] + MARGIN - top)];
    return { title, left, top, width, height, shapes: xml('g', { 'font-family': FONTS }, this.shapes) };
  }
}

export function heightOf(lines: readonly string[], { size }: Font): number {
  return lines.length * size * LEADING;
}

/** ImageMagick outlines everything in black unless it is told that there is no stroke. */
export function writeSvg({ title, shapes, left, top, width, height }: Picture): string {
  return writeXml(
    xml(
      'svg',
      {
        xmlns: 'http://www.w3.org/2000/svg',
        width,
        height,
        viewBox: `0 0 ${width} ${height}`,
        stroke: 'none',
      },
      [
        xml('title', {}, title),
        xml('rect', { width, height, fill: COLOURS.paper }),
        xml('g', { transform: `translate(${-left},${-top})` }, [shapes]),
      ],
    ),
  );
}
