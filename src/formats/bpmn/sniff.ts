import type { SourceFile } from '../source';

/** Whether the first element is <definitions>, in any encoding. It spares other files the loading of the reader. */
export function isBpmn({ bytes }: SourceFile): boolean {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 1 << 16)).replaceAll('\0', '');
  const body = head.replace(/<!--[^]*?(-->|$)/g, '');
  const [first, root] = [body.indexOf('<'), /<(?![?!])(?:[\w.-]+:)?([\w.-]+)/.exec(body)?.[1]];
  // Only a byte-order mark, white space or a Markdown fence may come first.
  return root === 'definitions' && /^\W*(`{3}\w*\s*)?$/.test(body.slice(0, Math.min(first, 200)));
}
