import { InputError, type InputPlace } from '../../model/input-error';
import { counted } from '../../model/words';
import { parseRows } from '../csv/table';
import type { SourceText } from '../source';
import type { CasbinModel } from './model';

export interface PolicyLine {
  type: string;
  values: string[];
  place: InputPlace;
}

function withoutComments(text: string): string {
  return text.replace(/^[ \t]*#.*/gm, '');
}

/** The separator, if the text starts as a Casbin policy does. A spreadsheet may have saved it with another. */
function separatorOf({ text }: SourceText): string | undefined {
  return /^(?:sep=.\n)?[\s,;]*"?[pg]\d*"?[ \u00a0]*([,;\t|])/i.exec(
    withoutComments(text.slice(0, 100_000)),
  )?.[1];
}

export function isCasbinPolicy(source: SourceText): boolean {
  return separatorOf(source) !== undefined;
}

/** @throws InputError */
export function* readPolicy(source: SourceText, { widths }: CasbinModel): Generator<PolicyLine> {
  const text = withoutComments(source.text).replace(/^sep=.$/m, '');
  for (const { line, cells } of parseRows({ ...source, text }, separatorOf(source)!)) {
    const place = { file: source.name, line };
    const [type = '', ...values] = cells.slice(0, cells.findLastIndex(Boolean) + 1);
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
