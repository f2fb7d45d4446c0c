import type { Point } from '../../model/model';
import { COLOURS, tint } from './colours';
import { Sheet, type Picture } from './sheet';
import type { SignName } from './signs';

export interface LaidOutGraph {
  title: string;
  radius: number;
  states: { centre: Point; description: string; sign: string; tone?: 'good' | 'bad'; current: boolean }[];
  moves: {
    path: string;
    middle: Point;
    end: Point;
    angle: number;
    names: string;
    label?: string;
    next: boolean;
  }[];
  legend: string[];
}

/** Many fonts lack these. */
const DRAWN: Partial<Record<string, SignName>> = { '✓': 'tick', '✕': 'cancel' };

export function drawStateGraph({ title, radius, states, moves, legend }: LaidOutGraph): Picture {
  const { paper, edge, muted, text, accent } = COLOURS;
  const sheet = new Sheet();
  for (const { path, middle, end, angle, names, next } of moves) {
    sheet.cover(...middle);
    sheet.group(names, () => {
      sheet.path(path, next ? { stroke: accent, weight: 1.75 } : { stroke: edge });
      sheet.head(end, angle, { fill: next ? accent : edge });
    });
  }
  for (const {
    middle: [x, y],
    label,
  } of moves)
    if (label) sheet.pill(label, [x, y - 10], { size: 10.5, colour: muted }, { fill: paper });
  for (const { centre, description, sign, tone, current } of states) {
    const colour = tone && COLOURS[tone];
    sheet.group(description, () => {
      sheet.disc(
        centre,
        radius,
        current
          ? { fill: colour ?? accent, stroke: text, weight: 2.5 }
          : { fill: tint(colour ?? paper, 12), stroke: colour ?? edge, weight: 1.5 },
      );
      const [drawn, ink] = [DRAWN[sign], current ? paper : colour];
      if (drawn) sheet.sign(drawn, centre, 15, { stroke: ink, weight: 3 });
      else if (sign) sheet.text([sign], centre, { size: 13, bold: true, colour: ink });
    });
  }
  if (legend.length > 0) sheet.footnote(legend.join(' · '));
  return sheet.finish(title);
}
