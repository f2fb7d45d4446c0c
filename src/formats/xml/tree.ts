import { SaxesParser } from 'saxes';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { SourceText } from '../source';

export interface Element {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
  line: number;
}

/** Parses well-formed XML. No DTD is read, so no entity but the five built-in ones is expanded. @throws InputError */
export function parseXml({ name: file, text }: SourceText): Element {
  // Blank lines before the declaration are not legal XML, but copying and pasting leaves them.
  const body = text.trimStart();
  const skipped = text.slice(0, text.length - body.length).split('\n').length - 1;
  const parser = new SaxesParser();
  const top: Element = { name: '', attributes: {}, children: [], text: '', line: 0 };
  const open = [top];
  const fault = (reason: string): InputError => new InputError(reason, { file, line: parser.line + skipped });

  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
    throw fault(
      `not well-formed XML: ${reason}${reason.includes('entity') ? ' (entities from a DTD are never expanded)' : ''}`,
    );
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > LIMITS.nesting) throw fault(`XML is nested deeper than the limit of ${LIMITS.nesting}`);
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      text: '',
      line: parser.line + skipped,
    };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', (part) => void (open.at(-1)!.text += part));
  parser.on('cdata', (part) => void (open.at(-1)!.text += part));
  parser.write(body).close();
  return top.children[0]!;
}

export function child(element: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((parent, name) => parent?.children.find((each) => each.name === name), element);
}
