import { InputError, type InputPlace } from '../../model/input-error';
import { counted } from '../../model/words';
import { MOST_PREAMBLE_ROWS, parseRows } from '../csv/table';
import type { SourceText } from '../source';
import { columnNamed } from '../tables/headers';
import type { CasbinModel } from './model';

export interface PolicyLine {
  type: string;
  values: string[];
  place: InputPlace;
}

function withoutComments(text: string): string {
  return text.replace(/^[ \t]*#.*/gm, '');
}

const RULE = /^[\s,;]*"?[pg]\d*"?[ \u00a0]*([,;\t|])/i;

/**
 * Where the rules start, and their separator, since a spreadsheet may have saved them with another. A title may stand
 * above them, or the header of Casbin's database table. Any other header makes the file a table, even if a row starts with "p1".
 */
function startOf({ text }: SourceText): { separator: string; line: number; titles: number[] } | undefined {
  const lines = withoutComments(text.slice(0, 100_000)).split('\n');
  const titles: number[] = [];
  for (const [index, line] of lines.entries()) {
    if (/^([\s,;|]*|sep=.)$/.test(line)) continue;
    const separator = RULE.exec(line)?.[1];
    const cells = line.split(/[,;\t|]/).map((cell) => cell.trim());
    const filled = cells.filter(Boolean).length;
    if (separator)
      return titles.length === 0 || filled > 2 ? { separator, line: index + 1, titles } : undefined;
    const isTitle =
      /^"?p_?type"?$/i.test(cells[0]!) || (cells[0] !== '' && filled <= 2 && !cells.every(namesColumn));
    if (!isTitle || titles.push(index + 1) > MOST_PREAMBLE_ROWS) break;
  }
  return undefined;
}

function namesColumn(cell: string): boolean {
  return cell === '' || columnNamed(cell) !== undefined;
}

export function isCasbinPolicy(source: SourceText): boolean {
  return startOf(source) !== undefined;
}

/** @throws InputError */
export function* readPolicy(
  source: SourceText,
  { widths }: CasbinModel,
  warn: (text: string, place: InputPlace) => void,
): Generator<PolicyLine> {
  const { separator, line: first, titles } = startOf(source)!;
  if (titles.length > 0)
    warn(`${counted(titles.length, 'line')} above the rules left out.`, {
      file: source.name,
      line: titles[0],
    });
  const text = withoutComments(source.text).replace(
    new RegExp(`^(?:[^\\n]*\\n){${first - 1}}`),
    '\n'.repeat(first - 1),
  );
  for (const { line, cells } of parseRows({ ...source, text }, separator)) {
    const place = { file: source.name, line };
    const [mark = '', ...values] = cells.slice(0, cells.findLastIndex(Boolean) + 1);
    const type = mark.toLowerCase();
    const width = widths.get(type);
    if (width === undefined)
      throw new InputError(`a line must start with one of ${[...widths.keys()].join(', ')}`, place);
    if (values.length !== width)
      throw new InputError(
        `the line has ${counted(values.length, 'value')}, and the model gives “${type}” ${width}`,
        place,
      );
    if (values.includes('')) throw new InputError('the line has an empty value', place);
    yield { type, values, place };
  }
}
