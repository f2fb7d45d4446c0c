import { describeCycle, findCycles } from '../model/cycles';
import { InputError } from '../model/input-error';
import { label } from '../model/lookup';
import { mergeModels, type Merge } from '../model/merge';
import type { Model } from '../model/model';
import { updateModel, type Topic } from '../model/update';
import { isBpmn } from './bpmn/sniff';
import { Builder } from './builder';
import { readCasbin } from './casbin/read';
import { readKeycloak } from './directories/keycloak';
import { readLdif } from './directories/ldif';
import { readScim } from './directories/scim';
import { fileTitle } from './file-title';
import { lookalikes } from './lookalikes';
import { checkCounts } from './model-file/read';
import { recognise, type Recognised, type Unpacked } from './recognise';
import type { Imported, SourceFile } from './source';
import { openTables } from './tables/axes';
import type { TableMapping, TablePreview } from './tables/mapping';
import { readTableInto } from './tables/read';
import { isArchive } from './text/decode';

export interface ImportOptions {
  /** Corrects the guess for a table. Tables are numbered across all the files and sheets. */
  mappingFor?: (table: number, name: string) => Partial<TableMapping> | undefined;
  /** Is told how the tables will be read, before any of them can fail. */
  onTables?: (tables: TablePreview[]) => void;
}

/** Reads a workbook or a BPMN file, whose libraries load on demand. Any other file is returned as it is. */
export async function unpacked(file: SourceFile): Promise<Unpacked> {
  if (isBpmn(file)) return (await import('./bpmn/read')).readBpmn(file);
  if (!isArchive(file)) return file;
  return (await import('./xlsx/read')).readWorkbook(file);
}

/** Reads files, each recognised by its content, into one model. One bad file fails them all. @throws InputError */
export function importFiles(files: readonly Unpacked[], options: ImportOptions = {}): Imported {
  const found = recognise(files);
  const organisation = readOrganisation(found, options);
  const parts = organisation ? [organisation, ...found.parts] : found.parts;
  let warnings = found.warnings.concat(parts.flatMap((part) => part.warnings));

  // A model file goes first, so that it keeps its name and its drawing.
  const [first, ...rest] = [...found.models, ...parts.map((part) => part.model)];
  if (!first) throw new InputError('no file was given');
  let model = found.models.length > 0 ? first : { ...first, name: nameFor(files, first) };
  for (const each of rest) {
    const merged = mergeInto(model, each, files.map(({ name }) => name).join(', '));
    [model, warnings] = [merged.model, warnings.concat(merged.warnings)];
  }
  for (const list of ['users', 'groups', 'positions', 'roles', 'operations'] as const)
    warnings.push(
      ...lookalikes(
        list,
        model[list].map(({ id }) => id),
      ),
    );
  return { model, warnings, topics: rest.length === 0 ? organisation?.topics : undefined };
}

function readOrganisation(found: Recognised, { mappingFor, onTables }: ImportOptions): Imported | undefined {
  const { tables, ldif, scim, keycloak, casbinModels, casbinPolicies } = found;
  if ([tables, ldif, scim, keycloak, casbinModels, casbinPolicies].every(({ length }) => length === 0))
    return undefined;
  const opened = openTables(tables, mappingFor);
  onTables?.(opened.map(({ name, mapping, lines, columns }) => ({ name, mapping, lines, columns })));

  const builder = new Builder();
  if (casbinModels.length + casbinPolicies.length > 0) readCasbin(builder, casbinModels, casbinPolicies);
  if (keycloak.length > 0) readKeycloak(builder, keycloak);
  if (ldif.length > 0) readLdif(builder, ldif);
  if (scim.length > 0) readScim(builder, scim);
  const anyUnderstood = opened.some(({ understood }) => understood);
  for (const [index, table] of opened.entries()) {
    // Workbooks often have a cover sheet or a legend.
    if (!table.understood && anyUnderstood && 'rows' in tables[index]!)
      builder.warn('left out, since it has no known header.', { file: table.name });
    else readTableInto(builder, table);
  }
  return builder.finish();
}

/** Merges, unless that would make a cycle or pass a limit. @throws InputError */
export function mergeInto(base: Model, incoming: Model, file?: string): Imported {
  return sound(mergeModels(base, incoming), [base, incoming], file);
}

/** Brings a model up to date with a newer export, on the same terms. @throws InputError */
export function updateFrom(base: Model, incoming: Model, topics: readonly Topic[] = []): Imported {
  if (topics.length === 0)
    throw new InputError('only tables, directory exports and Casbin policies can update a model');
  return sound(updateModel(base, incoming, topics), [base, incoming]);
}

function sound(merged: Merge, sources: Model[], file?: string): Imported {
  checkCounts(merged.model, { file });
  const known = sources.flatMap(findCycles).map(({ kind }) => kind);
  const cycle = findCycles(merged.model).find(({ kind }) => !known.includes(kind));
  if (cycle) throw new InputError(`once merged, ${describeCycle(merged.model, cycle)}`, { file });
  return merged;
}

function nameFor(files: readonly { name: string }[], { workflows }: Model): string {
  if (workflows[0]) return label(workflows[0]);
  return files.length === 1 ? fileTitle(files[0]!.name) : 'Imported organisation';
}
