import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { SourceText } from '../source';

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'unexpected characters; text needs straight double quotes',
  PropertyNameExpected: 'a name in double quotes is missing, or a comma is left over',
  ValueExpected: 'a value is missing, or a comma is left over',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing quote is missing',
};

/** `JSON.parse`, but with the line of a fault, a limit on nesting, and no silent loss of a repeated key. */
export function parseJson({ name: file, text }: SourceText): unknown {
  return parseIfSound(text) ?? parseCarefully(file, text);
}

/** A key that is repeated is missing from the result, so counting the keys on both sides shows it. */
function parseIfSound(text: string): unknown {
  let [keys, depth] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      for (index++; index < text.length && text[index] !== '"'; index++) if (text[index] === '\\') index++;
    } else if (character === ':') keys++;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > LIMITS.nesting) return undefined;
  }
  try {
    const json: unknown = JSON.parse(text);
    return keysIn(json) === keys ? json : undefined;
  } catch {
    return undefined;
  }
}

function keysIn(json: unknown): number {
  if (typeof json !== 'object' || json === null) return 0;
  const values = Array.isArray(json) ? json : Object.values(json);
  let keys = values === json ? 0 : values.length;
  for (const value of values) keys += keysIn(value);
  return keys;
}

function parseCarefully(file: string, text: string): unknown {
  const open: (Set<string> | undefined)[] = [];
  const enter = (keys: Set<string> | undefined, line: number): void => {
    if (open.push(keys) <= LIMITS.nesting) return;
    throw new InputError(`JSON is nested deeper than the limit of ${LIMITS.nesting}`, {
      file,
      line: line + 1,
    });
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => enter(new Set(), line),
      onArrayBegin: (_offset, _length, line) => enter(undefined, line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(key, _offset, _length, line) {
        if (open.at(-1)!.has(key))
          throw new InputError(`the key “${key}” appears twice`, { file, line: line + 1 });
        open.at(-1)!.add(key);
      },
      onError(code, offset, _length, line) {
        const fault =
          offset >= text.trimEnd().length ? 'the file ends too early' : FAULTS[printParseErrorCode(code)];
        throw new InputError(`not valid JSON: ${fault ?? 'a text or number is malformed'}`, {
          file,
          line: line + 1,
        });
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

/** The line of the value at a path, or of the nearest value that holds it. */
export function lineOfPath(text: string, path: readonly (string | number)[]): number {
  const tree = parseTree(text);
  for (let length = path.length; tree && length > 0; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length));
    if (node) return text.slice(0, node.offset).split('\n').length;
  }
  return 1;
}
