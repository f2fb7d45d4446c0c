import { example, EXAMPLE_IDS } from '../../examples/examples';
import { guessMapping } from '../../formats/event-log/columns';
import { importFiles, mergeInto, unpacked, updateFrom } from '../../formats/import';
import { writeModelFile } from '../../formats/model-file/write';
import type { Imported } from '../../formats/source';
import type { TableMapping, TablePreview } from '../../formats/tables/mapping';
import { isXacml } from '../../formats/xacml/load';
import { diff, oneWay, type Change } from '../../model/changes';
import { InputError } from '../../model/input-error';
import { byId } from '../../model/lookup';
import type { Model, Named } from '../../model/model';
import { summariseUpdate, type ChangeGroup } from '../../model/update-summary';
import { offer, type Offer } from '../offers';
import { readFile } from '../read-file';

export function listExamples(): { id: string; name: string; description?: string }[] {
  return EXAMPLE_IDS.map((id) => {
    const { name, description } = example(id);
    return { id, name, description };
  });
}

/** What would change in the open model. */
export type Prospect = { changes: Change[]; warnings: string[]; summary?: ChangeGroup[] } | { error: string };

export type Reading = { tables: TablePreview[] } & (
  | {
      imported: Imported;
      merge: Prospect;
      /** Only if the files are an export, and the open model has some of what is in it. */
      update?: Prospect;
      /** Of the imported, the merged and the updated model. */
      offers: Offer[];
    }
  | { error: string; /** Where else in the studio the files can be opened. */ elsewhere?: 'xacml' | 'log' }
);

/** A fault is part of the answer, since the tables must be shown for their mappings to be corrected. */
export async function readFiles(
  model: Model,
  { files, mappings }: { files: File[]; mappings: (Partial<TableMapping> | undefined)[] },
): Promise<Reading> {
  let tables: TablePreview[] = [];
  try {
    const sources = await Promise.all(files.map(async (file) => unpacked(await readFile(file))));
    const imported = importFiles(sources, {
      mappingFor: (table) => mappings[table],
      onTables: (found) => (tables = found),
    });
    // In one answer they share their objects, and a large model is copied once.
    const merge = prospect(model, () => mergeInto(model, imported.model));
    const update =
      imported.topics?.length && overlap(model, imported.model)
        ? prospect(model, () => updateFrom(model, imported.model, imported.topics))
        : undefined;
    return {
      tables,
      imported,
      merge: merge.answer,
      update: update?.model
        ? { ...update.answer, summary: summariseUpdate(model, update.model) }
        : update?.answer,
      offers: offer(imported.model, merge.model, update?.model),
    };
  } catch (error) {
    if (error instanceof InputError)
      return { tables, error: error.message, elsewhere: await homeOf(files[0]!, tables) };
    throw error;
  }
}

async function homeOf(file: File, tables: readonly TablePreview[]): Promise<'xacml' | 'log' | undefined> {
  const start = await file
    .slice(0, 20_000)
    .text()
    .catch(() => '');
  if (isXacml(start)) return 'xacml';
  const isLog = tables.some(({ columns }) => {
    const guess = guessMapping(columns.map(({ header }) => header));
    return guess.case && guess.activity;
  });
  return isLog || /<log[\s>]/.test(start) ? 'log' : undefined;
}

function prospect(base: Model, make: () => Imported): { model?: Model; answer: Prospect } {
  try {
    const { model, warnings } = make();
    return { model, answer: { changes: oneWay(diff(base, model)), warnings } };
  } catch (error) {
    if (error instanceof InputError) return { answer: { error: error.message } };
    throw error;
  }
}

function overlap(base: Model, incoming: Model): boolean {
  return (['users', 'groups', 'positions', 'roles'] as const).some((list) =>
    base[list].some(
      ({ id, name }) => byId<Named>(incoming[list], id) ?? byId<Named>(incoming[list], name ?? id),
    ),
  );
}

/** What merging would change in the open model. */
export function previewMerge(model: Model, incoming: Model): Prospect {
  return prospect(model, () => mergeInto(model, incoming)).answer;
}

export function modelFile(model: Model): string {
  return writeModelFile(model);
}
