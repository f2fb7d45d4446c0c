import { RE2JS } from 're2js';
import { Indeterminate } from './status';
import { showValue } from './values';

const NAME_START = String.raw`\p{L}\p{Nl}_:`;
const NAME_PART = String.raw`${NAME_START}\p{Nd}\p{M}.\-·`;

/** XML Schema's classes cover all of Unicode, and RE2's only ASCII. Each is what stands between the brackets. */
const CLASSES = new Map(
  Object.entries({
    d: String.raw`\p{Nd}`,
    s: String.raw` \t\n\r`,
    w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
    i: NAME_START,
    c: NAME_PART,
    'p{IsBasicLatin}': String.raw`\x00-\x7f`,
    'p{IsLatin-1Supplement}': String.raw`\x80-\xff`,
  }),
);

const LAST_CODE_POINT = 0x10ffff;
const MOST_LENGTH = 10_000;

type Spend = (steps: number) => void;

/** The code points that pass, as ranges for a class. RE2 cannot subtract a class, or negate one within another. */
function rangesOf(passes: (character: string) => boolean, spend: Spend): string {
  spend(LAST_CODE_POINT);
  let [ranges, start] = ['', -1];
  for (let code = 0; code <= LAST_CODE_POINT + 1; code++) {
    const inside = code <= LAST_CODE_POINT && passes(String.fromCodePoint(code));
    if (inside && start < 0) start = code;
    if (inside || start < 0) continue;
    ranges += `\\x{${start.toString(16)}}-\\x{${(code - 1).toString(16)}}`;
    start = -1;
  }
  return ranges;
}

/** A native expression of one class has nothing to backtrack over. */
function memberOf(group: string): (character: string) => boolean {
  const native = new RegExp(
    group
      .replace(/\\(.)/gsu, (whole, letter: string) =>
        /\w/.test(letter) ? whole : `\\u{${letter.codePointAt(0)!.toString(16)}}`,
      )
      .replaceAll('\\x{', '\\u{'),
    'u',
  );
  return (character) => native.test(character);
}

function translate(pattern: string, spend: Spend): string {
  const tokens = pattern.match(/\\[pP]\{[\w-]*\}|\\.|./gsu) ?? [];
  let at = 0;
  const escape = (token: string): string | undefined => {
    const name = token.slice(1, 2).toLowerCase() + token.slice(2);
    const inner = token.startsWith('\\') ? CLASSES.get(name) : undefined;
    return inner && `[${name === token.slice(1) ? '' : '^'}${inner}]`;
  };
  const group = (): string => {
    let inner = tokens[at] === '^' ? tokens[at++]! : '';
    for (let token = tokens[at++]; token !== ']'; token = tokens[at++]) {
      if (token === undefined || token === '[') throw new SyntaxError('a bracket is not closed');
      if (token === '-' && tokens[at] === '[') {
        at++;
        const [kept, taken] = [memberOf(`[${inner}]`), memberOf(group())];
        if (tokens[at++] !== ']') throw new SyntaxError('a subtraction must end its class');
        return `[${rangesOf((each) => kept(each) && !taken(each), spend) || '^\\x00-\\x{10ffff}'}]`;
      }
      const known = escape(token);
      inner += !known ? token : known[1] === '^' ? rangesOf(memberOf(known), spend) : known.slice(1, -1);
    }
    return `[${inner}]`;
  };
  let result = '';
  while (at < tokens.length) {
    const token = tokens[at++]!;
    result += token === '[' ? group() : token === '.' ? '[^\\n\\r]' : (escape(token) ?? token);
  }
  return result;
}

const compiled = new Map<string, { expression: RE2JS; cost: number }>();

/** XPath's `matches`: XML Schema's syntax, found anywhere unless anchored. Time is linear in the subject. */
export function matchesPattern(pattern: string, subject: string, spend: Spend): boolean {
  let known = compiled.get(pattern);
  if (!known) {
    let cost = 0;
    const refuse = (reason: string): Indeterminate =>
      new Indeterminate(
        `${showValue('string', pattern)} cannot be used as a regular expression: ${reason}`,
        'syntax-error',
      );
    if (pattern.length > MOST_LENGTH) throw refuse('it is too long');
    try {
      const source = translate(pattern, (steps) => {
        if ((cost += steps) > 8 * LAST_CODE_POINT)
          throw new SyntaxError('it subtracts or negates too many classes');
      });
      known = { expression: RE2JS.compile(source), cost: pattern.length };
    } catch (error) {
      throw refuse((error as Error).message.replace('error parsing regexp: ', ''));
    } finally {
      spend(cost);
    }
    // Patterns can come from requests.
    if (compiled.size > 500) compiled.clear();
    compiled.set(pattern, known);
  }
  spend((known.cost * subject.length) >>> 6);
  return known.expression.matcher(subject).find();
}
