export interface XmlNode {
  name: string;
  attributes: Record<string, string | number | boolean | undefined>;
  /** Text, or elements. */
  content: string | XmlNode[];
}

export function xml(
  name: string,
  attributes: XmlNode['attributes'] = {},
  content: string | readonly (XmlNode | false | undefined)[] = [],
): XmlNode {
  return {
    name,
    attributes,
    content: typeof content === 'string' ? content : content.filter((each) => !!each),
  };
}

/** XML 1.0 has no way to write these, so they become U+FFFD. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function isWritable(text: string): boolean {
  return text.search(UNWRITABLE) < 0;
}

const NAMED: Record<string, string | undefined> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escaped(text: string, special: RegExp): string {
  return text
    .replace(UNWRITABLE, '\ufffd')
    .replace(special, (character) => NAMED[character] ?? `&#${character.charCodeAt(0)};`);
}

/** A whole document. Values and text are escaped. Names are not, so none may come from a user. */
export function writeXml(root: XmlNode): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  const write = ({ name, attributes, content }: XmlNode, indent: string): void => {
    const pairs = Object.entries(attributes).flatMap(([key, value]) =>
      value === undefined ? [] : [` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`],
    );
    const start = `${indent}<${name}${pairs.join('')}`;
    if (content.length === 0) lines.push(`${start}/>`);
    else if (typeof content === 'string') lines.push(`${start}>${escaped(content, /[&<>\r]/g)}</${name}>`);
    else {
      lines.push(`${start}>`);
      for (const each of content) write(each, `${indent}  `);
      lines.push(`${indent}</${name}>`);
    }
  };
  write(root, '');
  return `${lines.join('\n')}\n`;
}
