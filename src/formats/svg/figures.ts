import type { Figure, MemberFace, PlaceFace, TransitionFace } from '../../drawing/diagram';
import { isGateway, type NodeLook } from '../../model/looks';
import type { Point } from '../../model/model';
import { formatNumber } from '../../model/words';
import { COLOURS, LAYER_COLOURS, tint } from './colours';
import { widest, widthOf, wrapped } from './lettering';
import { around, heightOf, type Paint, type Sheet } from './sheet';
import type { SignName } from './signs';

const { paper, ground, sunken, line, control, edge, muted, text, accent, good, bad, warning } = COLOURS;

/** By class name. Where a figure has several, the later one wins. */
const STATES: Record<string, Paint> = {
  lit: { stroke: accent, fill: tint(accent, 11) },
  faded: { stroke: line, fill: ground },
  faulty: { stroke: bad, weight: 2 },
  ready: { stroke: good, weight: 2, fill: tint(good, 11) },
  refused: { stroke: bad, weight: 2, dashes: '6 3', fill: tint(bad, 7) },
  guarded: { stroke: warning, weight: 2, dashes: '2 2' },
  firing: { stroke: accent, fill: tint(accent, 11) },
  exposed: { stroke: bad, fill: tint(bad, 16) },
  beyond: { stroke: control, dashes: '4 3', fill: ground },
};

const TAG = { size: 10.5, bold: true, colour: paper };

export function has({ className = '' }: { className?: string }, name: string): boolean {
  return className.split(' ').includes(name);
}

export function styled<Style extends object>(
  item: { className?: string },
  usual: Style,
  states: Record<string, Partial<Style>>,
): Style {
  return Object.entries(states).reduce(
    (style, [name, change]) => (has(item, name) ? { ...style, ...change } : style),
    usual,
  );
}

/** The figure's outline, `grown` outwards. */
function outline(
  sheet: Sheet,
  { centre, width, height, round, diamond, face }: Figure,
  paint: Paint,
  grown = 0,
): void {
  const [[x, y], across, down] = [centre, width / 2 + grown, height / 2 + grown];
  const radius = face.type === 'member' && face.of === 'user' && !face.members ? 18 : Math.min(9, width / 6);
  if (round) return sheet.disc(centre, across, paint);
  if (!diamond) return sheet.box(around(centre, 2 * across, 2 * down), paint, radius + grown);
  sheet.cover(x - across, y - down);
  sheet.cover(x + across, y + down);
  sheet.path(`M${x - across},${y} L${x},${y - down} L${x + across},${y} L${x},${y + down} Z`, paint);
}

export function drawFigure(sheet: Sheet, figure: Figure): void {
  const { face, kind, name, state } = figure;
  sheet.group(`${kind} ${name}${state ? `, ${state}` : ''}`, () => {
    if (has(figure, 'faulty')) outline(sheet, figure, { fill: tint(bad, 20) }, 5);
    if (face.type === 'member') drawMember(sheet, figure, face);
    else if (face.type === 'place') drawPlace(sheet, figure, face);
    else drawTransition(sheet, figure, face);
    if (has(figure, 'selected')) outline(sheet, figure, { stroke: accent, weight: 2 }, 4);
  });
}

/** Tags go on last, so that no neighbour covers them. */
export function drawTags(sheet: Sheet, { centre: [x, y], height, face, tag }: Figure): void {
  if (tag) sheet.pill(tag, [x, y - height / 2 - 15], TAG, { fill: bad });
  const layer = face.type === 'transition' && face.choice?.layer;
  if (layer)
    sheet.pill(`Denied at layer ${layer}`, [x, y + height / 2 + 13], TAG, { fill: LAYER_COLOURS[layer] });
}

function drawMember(sheet: Sheet, figure: Figure, { of, disabled, members }: MemberFace): void {
  const {
    centre: [x, y],
    width,
    name,
  } = figure;
  const paint = styled<Paint>(figure, { fill: paper, stroke: control }, STATES);
  if (members) outline(sheet, { ...figure, centre: [x + 3, y + 3] }, paint);
  outline(sheet, figure, paint);
  const left = x - width / 2;
  sheet.sign(disabled ? 'disabled' : of, [left + 19, y], 15, { stroke: has(figure, 'lit') ? accent : muted });
  const [count, small] = [members ? formatNumber(members) : '', { size: 11, bold: true }];
  if (count) sheet.text([count], [left + width - 10, y], { ...small, colour: muted, anchor: 'end' });
  const font = {
    size: 12.5,
    colour: has(figure, 'faded') || disabled ? muted : text,
    anchor: 'start',
  } as const;
  sheet.text(wrapped(name, width - 46 - widthOf(count, small), font, 2), [left + 34, y], font);
}

function drawBody(
  sheet: Sheet,
  figure: Figure,
  look: NodeLook | undefined,
  fill: string,
  doubled: boolean,
): void {
  const usual = {
    fill,
    stroke: edge,
    weight: look?.shape === 'end' ? 3.5 : 1.5,
    dashes: look?.dashed ? '4 3' : undefined,
  };
  outline(sheet, figure, styled<Paint>(figure, usual, STATES));
  if (doubled || look?.shape === 'event') outline(sheet, figure, { ...usual, fill: 'none', weight: 1.2 }, -4);
}

function drawSign(sheet: Sheet, { centre, width, height }: Figure, { shape, icon }: NodeLook): void {
  if (isGateway(shape)) return sheet.sign(shape as SignName, centre, 22, { stroke: muted, weight: 2.6 });
  if (!icon) return;
  const solid = icon === 'terminate' || (icon === 'error' && shape === 'end');
  const paint = { stroke: muted, fill: solid ? muted : undefined };
  if (shape === 'task')
    sheet.sign(icon, [centre[0] - width / 2 + 12, centre[1] - height / 2 + 11], 13, paint);
  else sheet.sign(icon, centre, 17, paint);
}

function drawCaption(
  sheet: Sheet,
  { centre: [x, y], height, name }: Figure,
  look: NodeLook | undefined,
  most: number,
): void {
  if (look?.label === false) return;
  const font = { size: look ? 11 : 11.5, colour: muted };
  const lines = wrapped(name, 98, font, look ? 4 : most);
  const depth = heightOf(lines, font);
  const at: Point = look?.label
    ? [x + look.label[0], y + look.label[1]]
    : [x, y + height / 2 + 5 + depth / 2];
  if (!look?.label) sheet.box(around(at, widest(lines, font) + 2, depth), { fill: paper }, 3);
  sheet.text(lines, at, font);
}

function drawPlace(sheet: Sheet, figure: Figure, { look, tokens, final }: PlaceFace): void {
  const { centre } = figure;
  drawBody(sheet, figure, look, paper, final && !look);
  if (look && tokens === 0) drawSign(sheet, figure, look);
  if (tokens > (look ? 1 : 4)) {
    const [count, font] = [
      tokens > 99_999 ? tokens.toExponential(0) : String(tokens),
      { size: tokens > 999 ? 9.5 : 13, bold: true },
    ];
    if (look?.shape === 'helper') sheet.pill(count, centre, TAG, { fill: accent });
    else sheet.text([count], centre, font);
  } else {
    for (let index = 0; index < tokens; index++) {
      const across = index === tokens - 1 && index % 2 === 0 ? 0 : (index % 2) * 11 - 5.5;
      const down = tokens > 2 ? (index >> 1) * 11 - 5.5 : 0;
      sheet.disc([centre[0] + across, centre[1] + down], tokens === 1 ? 7 : 4.5, { fill: accent });
    }
  }
  drawCaption(sheet, figure, look, 2);
}

function drawTransition(sheet: Sheet, figure: Figure, face: TransitionFace): void {
  const {
    centre: [x, y],
    width,
    height,
    name,
  } = figure;
  const { look, task, routing, unsupported, choice } = face;
  const isBox = look ? look.shape === 'task' : task;
  const fill = look?.shape === 'helper' || (routing && !look) ? control : look || task ? paper : sunken;
  drawBody(sheet, figure, look, fill, false);
  if (look) drawSign(sheet, figure, look);
  if (choice?.outcome === 'fired' && (isBox || !look))
    sheet.sign('play', isBox ? [x - width / 2 + 10, y + height / 2 - 10] : [x, y], 10, { fill: good });
  if (isBox) {
    const font = { size: look ? 12 : 12.5, bold: task, colour: has(figure, 'beyond') ? muted : text };
    sheet.text(wrapped(name, width - 8, font, look ? 4 : 3), [x, y], font);
  } else drawCaption(sheet, figure, look, 1);
  drawBadges(sheet, figure, face);
  if (unsupported !== undefined) {
    const out = look?.shape === 'helper' ? 8 : figure.diamond ? -8 : 0;
    const corner: Point = [
      x + width / 2 + out,
      look?.shape === 'task' ? y + height / 2 : y - height / 2 - out,
    ];
    sheet.pill('!', corner, { ...TAG, size: 12 }, { fill: warning });
  }
}

function drawBadges(
  sheet: Sheet,
  { centre: [x, y], width, height }: Figure,
  { look, task, guard, effects, layers }: TransitionFace,
): void {
  const badges = [
    ...(guard ? (['guard'] as const) : []),
    ...(effects ? (['effects'] as const) : []),
    ...layers,
  ];
  const span = 17 * (badges.length - 1);
  const first = look?.shape === 'task' ? x + width / 2 - 13 - span : x - span / 2;
  badges.forEach((badge, index) => {
    const at: Point = [first + 17 * index, look || task ? y - height / 2 : y + height / 2 + 28];
    if (typeof badge === 'string') return sheet.sign(badge, at, 13, { stroke: muted, fill: paper });
    const { layer, off } = badge;
    sheet.disc(at, 7.5, off ? { fill: paper, stroke: edge, dashes: '2 2' } : { fill: LAYER_COLOURS[layer] });
    sheet.text([String(layer)], at, { size: 9.5, bold: !off, colour: off ? muted : paper });
  });
}
