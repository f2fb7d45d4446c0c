import { describeCycle, findCycles } from '../model/cycles';
import { InputError } from '../model/input-error';
import { label } from '../model/lookup';
import { mergeModels } from '../model/merge';
import type { Model } from '../model/model';
import { isArbac, readArbac } from './arbac/read';
import { readPairs } from './csv/pairs';
import { checkCounts, readModelFile } from './model-file/read';
import { readPnml } from './pnml/read';
import type { Imported, SourceFile, SourceText } from './source';
import { isStaffing, readStaffing } from './staffing/read';
import { decode } from './text/decode';

/** Reads files, each recognised by its content, into one model. One bad file fails them all. @throws InputError */
export function importFiles(files: readonly SourceFile[]): Imported {
  let warnings: string[] = [];
  const models: Model[] = [];
  const parts: Imported[] = [];
  const tables: SourceText[] = [];
  for (const file of files) {
    const source = decode(file, warnings);
    const start = source.text.trimStart().slice(0, 200);
    if (start === '') throw new InputError('the file is empty', { file: file.name });
    if (/^(\{|\[\s*($|[[\]{"\d]))/.test(start)) models.push(readModelFile(source));
    else if (isArbac(source)) parts.push(readArbac(source));
    else if (isStaffing(source)) parts.push(readStaffing(source));
    else if (start.startsWith('<')) parts.push(readPnml(source));
    else tables.push(source);
  }
  if (tables.length > 0) parts.unshift(readPairs(tables));
  for (const part of parts) warnings = warnings.concat(part.warnings);

  // A model file goes first, so that it keeps its name and its drawing.
  const [first, ...rest] = [...models, ...parts.map((part) => part.model)];
  if (!first) throw new InputError('no file was given');
  let model = models.length > 0 ? first : { ...first, name: nameFor(files, first) };
  for (const each of rest) {
    const merged = mergeInto(model, each, files.map(({ name }) => name).join(', '));
    [model, warnings] = [merged.model, warnings.concat(merged.warnings)];
  }
  return { model, warnings };
}

/** Merges, unless that would make a cycle or pass a limit. @throws InputError */
export function mergeInto(base: Model, incoming: Model, file?: string): Imported {
  const merged = mergeModels(base, incoming);
  checkCounts(merged.model, { file });
  const known = [...findCycles(base), ...findCycles(incoming)].map(({ kind }) => kind);
  const cycle = findCycles(merged.model).find(({ kind }) => !known.includes(kind));
  if (cycle) throw new InputError(`once merged, ${describeCycle(merged.model, cycle)}`, { file });
  return merged;
}

function nameFor(files: readonly SourceFile[], { workflows }: Model): string {
  if (workflows[0]) return label(workflows[0]);
  return files.length === 1 ? files[0]!.name.replace(/^.*[\\/]|\.\w+$/g, '') : 'Imported organisation';
}
