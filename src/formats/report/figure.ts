import type { Point } from '../../model/model';
import type { Box, Picture } from '../svg/sheet';
import { writeXml, xml, type XmlNode } from '../xml/write';
import { cutNote, markup, Markup } from './html';
import { PAGE } from './style';

/** Below this scale a name is too small to read in print, and the picture is given in parts as well. */
const LEGIBLE = 0.45;
const PART_SCALE = 0.6;
const OVERLAP = 120;
const MOST_PARTS = 12;
const MOST_CHARACTERS = 600_000;

function framed({ left, top, width, height }: Box, scale: number, title: string, content: XmlNode): Markup {
  const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  const svg = xml(
    'svg',
    { ...size, viewBox: `${left} ${top} ${width} ${height}`, role: 'img', 'aria-label': title },
    [content],
  );
  return new Markup(writeXml(svg).replace(/^<\?.*\n|^ +/gm, ''));
}

/** Even, overlapping stretches that cover a length. */
function stretches(start: number, length: number, room: number): [start: number, length: number][] {
  const count = Math.max(1, Math.ceil((length - OVERLAP) / (room - OVERLAP)));
  const step = Math.ceil((length - OVERLAP) / count);
  return Array.from({ length: Math.min(count, 100) }, (_, index) => [start + index * step, step + OVERLAP]);
}

/** A picture that fits the page. A part of it is worth printing if it holds one of the `sights`. */
export function figure(id: string, picture: Picture, caption: string, sights?: readonly Point[]): Markup {
  const { left, top, width, height, title, shapes } = picture;
  const scale = Math.min(1, PAGE.width / width, PAGE.height / height);
  const whole = framed(picture, scale, title, xml('g', { id }, [shapes]));
  if (whole.text.length > MOST_CHARACTERS)
    return cutNote('the picture is left out. The studio saves it whole, as SVG.');
  const overview = markup`<figure>${whole}<figcaption>${caption}</figcaption></figure>\n`;
  if (scale >= LEGIBLE) return overview;

  const parts = stretches(top, height, PAGE.height / PART_SCALE).flatMap(([y, depth], row) =>
    stretches(left, width, PAGE.width / PART_SCALE).flatMap(([x, breadth], column) =>
      sights?.every(([a, b]) => a < x || a > x + breadth || b < y || b > y + depth)
        ? []
        : { box: { left: x, top: y, width: breadth, height: depth }, row, column },
    ),
  );
  if (parts.length > MOST_PARTS)
    return markup`${overview}${cutNote('the picture is not enlarged for print. Zoom in on a screen to read it.')}`;
  const enlarged = parts.map(({ box, row, column }) => {
    const name = `Enlarged: row ${row + 1}, part ${column + 1} from the left.`;
    return markup`<figure class="part">${framed(box, PART_SCALE, name, xml('use', { href: `#${id}` }))}<figcaption>${name}</figcaption></figure>\n`;
  });
  return markup`${overview}${enlarged}`;
}
