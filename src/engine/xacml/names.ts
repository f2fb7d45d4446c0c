/** A value that is written as it was given, and compared in a normal form. */
export class Name {
  constructor(
    readonly text: string,
    /** The relative names of an X.500 name, or the local part and the domain of a mail address. */
    readonly parts: readonly string[],
  ) {}
}

const KEYWORDS = new Map([
  ['2.5.4.3', 'cn'],
  ['2.5.4.6', 'c'],
  ['2.5.4.7', 'l'],
  ['2.5.4.8', 'st'],
  ['2.5.4.9', 'street'],
  ['2.5.4.10', 'o'],
  ['2.5.4.11', 'ou'],
  ['0.9.2342.19200300.100.1.1', 'uid'],
  ['0.9.2342.19200300.100.1.25', 'dc'],
]);

function unescaped(value: string): string {
  const bytes = (run: string): Uint8Array =>
    Uint8Array.from(run.split('\\').slice(1), (hex) => parseInt(hex, 16));
  return value.replace(/((?:\\[\da-f]{2})+)|\\(.)/gis, (_, run?: string, plain?: string) =>
    run ? new TextDecoder().decode(bytes(run)) : plain!,
  );
}

/** Case, spacing, escapes and the order within one relative name make no difference. */
export function parseX500(text: string): Name | undefined {
  const pair = /\s*([a-z\d][\w.-]*)\s*=(?:\s*"((?:\\.|[^"\\])*)"\s*|((?:\\.|[^"\\,;+])*))([,;+](?=.)|$)/isy;
  const names: string[][] = [];
  for (let joins = false; pair.lastIndex < text.length;) {
    const match = pair.exec(text);
    if (!match) return undefined;
    const key = match[1]!.toLowerCase().replace(/^oid\./, '');
    const value = unescaped(match[2] ?? match[3]!)
      .trim()
      .replace(/\s+/g, ' ')
      .normalize('NFKC')
      .toLowerCase();
    if (!joins) names.push([]);
    names.at(-1)!.push(JSON.stringify([KEYWORDS.get(key) ?? key, value]));
    joins = match[4] === '+';
  }
  return new Name(
    text,
    names.map((name) => name.sort().join('+')),
  );
}

export function endsWithName(end: Name, { parts }: Name): boolean {
  return end.parts.every((part, index) => part === parts[parts.length - end.parts.length + index]);
}

export function parseMail(text: string): Name | undefined {
  const [, local, domain] = /^("(?:\\.|[^"\\])*"|[^\s@"]+)@([^\s@]+)$/.exec(text) ?? [];
  return local && domain ? new Name(text, [local, domain.toLowerCase()]) : undefined;
}

/** The pattern is a whole address, a domain, or a dot and then a domain for any address within it. */
export function matchesMail(pattern: string, { parts: [local, domain] }: Name): boolean {
  const at = pattern.lastIndexOf('@');
  const wanted = pattern.slice(at + 1).toLowerCase();
  if (at >= 0) return pattern.slice(0, at) === local && wanted === domain;
  return wanted.startsWith('.') ? `.${domain}`.endsWith(wanted) : wanted === domain;
}

const PORTS = String.raw`(?::(?:\d{1,5}|-\d{1,5}|\d{1,5}-\d{0,5})?)?`;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|[01]?\d?\d)`;
const V4 = String.raw`${OCTET}(?:\.${OCTET}){3}`;
const V6 = String.raw`\[[\da-f]{0,4}:[\da-f:.]{1,43}\]`;
const LABEL = String.raw`[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?`;

export const IP_ADDRESS = new RegExp(`^(?:${V4}(?:/${V4})?|${V6}(?:/${V6})?)${PORTS}$`, 'i');
export const DNS_NAME = new RegExp(String.raw`^(?:\*\.)?${LABEL}(?:\.${LABEL})*\.?${PORTS}$`, 'i');
