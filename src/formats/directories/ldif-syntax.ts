import { InputError } from '../../model/input-error';
import { obtain } from '../../model/memo';
import type { SourceText } from '../source';

export interface LdifEntry {
  dn: string;
  file: string;
  line: number;
  /** Active Directory gave only the first of its members, as in `member;range=0-1499`. */
  partial?: boolean;
  /** By name in lower case. An attribute that was not asked for is there, with no values. */
  attributes: Map<string, string[]>;
}

export function isLdif({ text }: SourceText): boolean {
  const first = /^[^#\s].*/m.exec(text.slice(0, 100_000))?.[0] ?? '';
  return /^dn *:/i.test(first) || (/^version *: *1\s*$/i.test(first) && /^dn *:/im.test(text));
}

/** The same for every spelling of a distinguished name. */
export function dnKey(dn: string): string {
  const plain = dn.replace(/#'[01]*'B$/, '');
  const unescaped = !plain.includes('\\')
    ? plain
    : plain.replace(/(?:\\[0-9a-f]{2})+|\\(.)/gi, (run, character?: string) => {
        const text =
          character ??
          new TextDecoder().decode(Uint8Array.from(run.slice(1).split('\\'), (hex) => parseInt(hex, 16)));
        return text.replace(/[,=+%]/g, encodeURIComponent);
      });
  return unescaped
    .normalize('NFC')
    .toLowerCase()
    .split(/([,=+])/)
    .map((part) => part.trim())
    .join('');
}

function* unfolded(text: string): Generator<[content: string, line: number]> {
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let content = lines[index]!;
    while (content !== '' && /^ +\S/.test(lines[index + 1] ?? '')) content += lines[++index]!.slice(1);
    if (!content.startsWith('#')) yield [content.trim(), line];
  }
}

/** Reads RFC 2849 entries. Only wanted values are kept, and no fault quotes a line, which may hold a secret. */
export function* ldifEntries(
  { name: file, text }: SourceText,
  wanted: ReadonlySet<string>,
): Generator<LdifEntry> {
  let entry: LdifEntry | undefined;
  for (const [content, line] of unfolded(text)) {
    if (content === '') {
      if (entry) yield entry;
      entry = undefined;
      continue;
    }
    const fault = (reason: string): InputError => new InputError(reason, { file, line });
    const match = /^([a-z0-9][\w.-]*)(;[^:]*)? *:([:<]?)/i.exec(content);
    if (!match) throw fault('expected “attribute: value”. A line that continues another starts with a space');
    const name = match[1]!.toLowerCase();
    const value = (): string => {
      const raw = content.slice(match[0].length).trim();
      if (match[3] === '<') throw fault(`the value of ${name} is in another file, which is never opened`);
      try {
        const bytes = match[3] && Uint8Array.from(atob(raw), (character) => character.charCodeAt(0));
        return (bytes ? new TextDecoder('utf-8', { fatal: true }).decode(bytes) : raw)
          .trim()
          .normalize('NFC');
      } catch {
        throw fault(`the value of ${name} is not text in base64`);
      }
    };
    if (name === 'dn') {
      if (entry) yield entry;
      entry = { dn: value(), file, line, attributes: new Map() };
    } else if (!entry) {
      // ldapsearch adds records of its own, for referrals and the result.
      if (!['version', 'search', 'result', 'ref', 'control', 'pagedresults'].includes(name))
        throw fault('an entry must start with “dn:”');
    } else if (name === 'changetype') {
      if (value().toLowerCase() !== 'add')
        throw fault('this is a list of changes. Export the entries themselves');
    } else {
      if (name === 'member' && /;range=/i.test(match[2] ?? '')) entry.partial = !match[2]!.includes('-*');
      const values = obtain(entry.attributes, name, () => []);
      if (wanted.has(name) && value() !== '') values.push(value());
    }
  }
  if (entry) yield entry;
}
