/** These three have the same widths, so text can be fitted without a browser to measure it. */
export const FONTS = "Arial, Helvetica, 'Liberation Sans', sans-serif";

export interface Font {
  size: number;
  bold?: boolean;
}

/** Widths in ems, rounded up. The first that matches counts. */
const WIDTHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ijl'’|]/, 0.23],
  [/[ ftI.,:;!/\\[\]]/, 0.28],
  [/[r()“”"-]/, 0.35],
  [/[cksvxyzJ]/, 0.5],
  [/[mM%]/, 0.86],
  [/[a-vx-z\d_]/, 0.56],
  [/[W@…—]|[\u2e80-\u{10ffff}]/u, 1],
  [/[w\p{Lu}]/u, 0.72],
];

export function widthOf(text: string, { size, bold }: Font): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? 0.6;
  return ems * size * (bold ? 1.08 : 1);
}

/** How many code units at the start of a text fit, and at least one character. */
function fitting(text: string, room: number, font: Font): number {
  let end = 0;
  for (const character of text) {
    room -= widthOf(character, font);
    if (room < 0 && end > 0) break;
    end += character.length;
  }
  return end;
}

/** At most `most` lines, broken at spaces where there are any. What is left over becomes "…". */
export function wrapped(text: string, room: number, font: Font, most = 1): string[] {
  const lines: string[] = [];
  for (let rest = text.replace(/\s+/g, ' ').trim(); rest !== '';) {
    const end = fitting(rest, room, font);
    if (end === rest.length) return [...lines, rest];
    if (lines.length === most - 1)
      return [...lines, `${rest.slice(0, fitting(rest, room - font.size, font)).trimEnd()}…`];
    const space = rest.lastIndexOf(' ', end);
    lines.push(rest.slice(0, space > 0 ? space : end));
    rest = rest.slice(lines.at(-1)!.length).trimStart();
  }
  return lines;
}

export function widest(lines: readonly string[], font: Font): number {
  return lines.reduce((most, line) => Math.max(most, widthOf(line, font)), 0);
}
