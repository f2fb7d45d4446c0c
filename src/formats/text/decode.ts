import { InputError, located } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { SourceFile, SourceText } from '../source';

/** Bytes 0x80 to 0x9F. Some versions of Node decode Windows-1252 as Latin-1, which differs only here. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new InputError(`the file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`, {
    file: name,
  });
}

export function isArchive({ bytes }: SourceFile): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04';
}

/** The one place where bytes become text. The result has no byte-order mark, and "\n" ends its lines. */
export function decode({ name, bytes }: SourceFile, warnings: string[]): SourceText {
  checkFileSize(name, bytes.length);
  const refuse = (reason: string): InputError => new InputError(reason, { file: name });
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  if (isArchive({ name, bytes }) || head.startsWith('\xd0\xcf\x11\xe0')) {
    throw refuse('this is a workbook or an archive that cannot be read here. Save it as CSV, or unpack it');
  }

  const marked = wideEncoding(head) ?? declaredEncoding(head);
  let text = strictly(bytes, marked ?? 'utf-8');
  if (text === undefined && marked)
    throw refuse(`the file cannot be read as ${marked}, which it claims to be`);
  if (text === undefined) {
    text = strictly(bytes, 'windows-1252')!;
    assertWestern(name, bytes, text);
    warnings.push(
      located('not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8.', { file: name }),
    );
  }
  if (text.includes('\0')) throw refuse('this is not a text file');
  // A second byte-order mark, from joining files, and a DOS end-of-file mark carry no content.
  text = text.replace(/^\ufeff+/, '').replace(/\r{1,2}\n|\r/g, '\n');
  return { name, text: unfenced(text.endsWith('\x1a') ? text.slice(0, -1) : text) };
}

/** Text copied from a wiki or a chat comes in a Markdown fence. Its lines keep their numbers. */
function unfenced(text: string): string {
  const [opening, blank, fence] = /^(\s*)(`{3,}|~{3,})[\w +-]*(?=\n)/.exec(text.slice(0, 1000)) ?? [];
  if (!opening) return text;
  const body = text.slice(opening.length).trimEnd();
  const last = body.lastIndexOf('\n') + 1;
  return body.slice(last).trim() === fence ? blank + body.slice(0, last) : text;
}

/** Windows-1252 fits any bytes, so it is assumed only if the result looks like Western text. */
function assertWestern(file: string, bytes: Uint8Array, asWestern: string): void {
  const refuse = (reason: string, text: string, index: number): InputError =>
    new InputError(`${reason}. Save the file as UTF-8`, {
      file,
      line: text.slice(0, index).split('\n').length,
    });
  const run = asWestern.search(/\P{ASCII}{4}/u);
  const asUtf8 = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => asUtf8.length - asUtf8.replace(pattern, '').length;
  if (count(/[^\p{ASCII}\ufffd]/gu) > count(/\ufffd/g)) {
    throw refuse('the file is UTF-8, but a character here is damaged', asUtf8, asUtf8.indexOf('\ufffd'));
  }
  if (run >= 0) throw refuse('this text is in a code page that the file does not name', asWestern, run);
}

function wideEncoding(head: string): string | undefined {
  if (head.startsWith('\xff\xfe') || /^[^\0]\0[^\0]\0/.test(head)) return 'utf-16le';
  return head.startsWith('\xfe\xff') || /^\0[^\0]\0[^\0]/.test(head) ? 'utf-16be' : undefined;
}

/** What an XML declaration names. One that can be read as single bytes is not in UTF-16, whatever it says. */
function declaredEncoding(head: string): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  return name && !/^utf-?(8|16)/i.test(name) ? name : undefined;
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    const text = decoder.decode(bytes);
    if (decoder.encoding !== 'windows-1252') return text;
    return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
  } catch {
    return undefined;
  }
}
