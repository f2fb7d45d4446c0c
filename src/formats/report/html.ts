import { formatNumber } from '../../model/words';

/** Text that is markup already. Anything else is escaped on its way into a page. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const LONGEST = 1500;

function written(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (part === false || part === undefined) return '';
  if (typeof part === 'number') return formatNumber(part);
  if (typeof part !== 'string') return part.map(written).join('');
  const text = part.length > LONGEST ? `${part.slice(0, LONGEST)}… (cut for size)` : part;
  // A name must not turn the text after it round, and so change what a verdict seems to say.
  return text
    .replace(/(?![\t\n\r])\p{Cc}|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, index) => text + written(parts[index - 1]) + string));
}

export function cutNote(text: string): Markup {
  return markup`<p class="cut">Cut for size: ${text}</p>\n`;
}

/** The first items as a list. If there are more it says how many, and `where` they are. */
export function list(
  tag: 'ul' | 'ol',
  items: readonly Part[],
  most: number,
  where: string,
  total = items.length,
): Markup {
  if (total === 0) return markup``;
  const shown = items.slice(0, most).map((item) => markup`<li>${item}</li>\n`);
  return markup`<${tag}>\n${shown}</${tag}>\n${total > most && cutNote(`these are the first ${most} of ${formatNumber(total)}. ${where}`)}`;
}

/** Each row's first cell names it. */
export function table(kind: string, heads: readonly Part[], rows: readonly (readonly Part[])[]): Markup {
  const row = ([name, ...cells]: readonly Part[]): Markup =>
    markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  const head =
    heads.length > 0 &&
    markup`<thead><tr>${heads.map((each) => markup`<th scope="col">${each}</th>`)}</tr></thead>`;
  return markup`<table class="${kind}">${head}<tbody>\n${rows.map(row)}</tbody></table>\n`;
}

export type Tone = 'good' | 'bad' | 'unsure';

const SIGNS = { good: '✓', bad: '✕', unsure: '?' };

/** A verdict that also reads in black and white. */
export function badge(tone: Tone, word: string): Markup {
  return markup`<b class="badge ${tone}"><span aria-hidden="true">${SIGNS[tone]}</span> ${word}</b>`;
}

export function toneOf(holds: boolean | null): Tone {
  return holds === null ? 'unsure' : holds ? 'good' : 'bad';
}
