import { SaxesParser } from 'saxes';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { SourceText } from '../source';

type XmlAttributes = Record<string, string | undefined>;

export interface Element {
  /** Without its namespace prefix. */
  name: string;
  attributes: XmlAttributes;
  children: Element[];
  text: string;
  line: number;
}

interface Listener {
  open(name: string, attributes: XmlAttributes, line: number): void;
  close(): void;
  text?(text: string): void;
}

const SLICE = 1 << 18;

/**
 * Reads well-formed XML a slice at a time, yielding after each. No DTD is read, so no entity but the five
 * built-in ones is expanded. @throws InputError
 */
export function* scanXml({ name: file, text }: SourceText, listener: Listener): Generator<void, void> {
  // Blank lines before the declaration are not legal XML, but copying and pasting leaves them.
  const body = text.trimStart();
  const skipped = text.slice(0, text.length - body.length).split('\n').length - 1;
  const parser = new SaxesParser();
  const fault = (reason: string): InputError => new InputError(reason, { file, line: parser.line + skipped });
  let depth = 0;

  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
    throw fault(
      `not well-formed XML: ${reason}${reason.includes('entity') ? ' (entities from a DTD are never expanded)' : ''}`,
    );
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) throw fault(`XML is nested deeper than the limit of ${LIMITS.nesting}`);
    listener.open(name.slice(name.indexOf(':') + 1), attributes, parser.line + skipped);
  });
  parser.on('closetag', () => {
    depth--;
    listener.close();
  });
  parser.on('text', (part) => listener.text?.(part));
  parser.on('cdata', (part) => listener.text?.(part));
  for (let start = 0; start < body.length; start += SLICE)
    yield void parser.write(body.slice(start, start + SLICE));
  parser.close();
}

/** @throws InputError */
export function parseXml(source: SourceText): Element {
  const top: Element = { name: '', attributes: {}, children: [], text: '', line: 0 };
  const open = [top];
  const scan = scanXml(source, {
    open(name, attributes, line) {
      const element = { name, attributes, line, children: [], text: '' };
      open.at(-1)!.children.push(element);
      open.push(element);
    },
    close: () => void open.pop(),
    text: (part) => void (open.at(-1)!.text += part),
  });
  while (!scan.next().done);
  return top.children[0]!;
}

export function child(element: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((parent, name) => parent?.children.find((each) => each.name === name), element);
}
