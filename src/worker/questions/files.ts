import { example, EXAMPLE_IDS } from '../../examples/examples';
import { importFiles, mergeInto, unpacked, updateFrom } from '../../formats/import';
import { modelFromJson } from '../../formats/model-file/read';
import { writeModelFile } from '../../formats/model-file/write';
import type { Imported } from '../../formats/source';
import type { TableMapping, TablePreview } from '../../formats/tables/mapping';
import { diff, type Change } from '../../model/changes';
import { InputError } from '../../model/input-error';
import type { Model } from '../../model/model';
import { summariseUpdate, type ChangeGroup } from '../../model/update-summary';
import { readFile } from '../read-file';

export function listExamples(): { id: string; name: string; description?: string }[] {
  return EXAMPLE_IDS.map((id) => {
    const { name, description } = example(id);
    return { id, name, description };
  });
}

export function openExample(_: Model, id: string): Model {
  return example(id);
}

/** Checks what the browser has stored, and migrates it as a file would be. */
export function openStored(_: Model, stored: unknown): Model {
  return modelFromJson(stored);
}

export type Reading = { tables: TablePreview[] } & (
  { imported: Imported; merge?: ReturnType<typeof previewMerge> } | { error: string }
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
    return { tables, imported, merge: mergeIfPossible(model, imported.model) };
  } catch (error) {
    if (error instanceof InputError) return { tables, error: error.message };
    throw error;
  }
}

/** Sent along with a reading, it shares that model's objects, and so saves copying a large one twice more. */
function mergeIfPossible(model: Model, incoming: Model): ReturnType<typeof previewMerge> | undefined {
  try {
    return previewMerge(model, incoming);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What merging would change in the open model. */
export function previewMerge(model: Model, incoming: Model): { changes: Change[]; warnings: string[] } {
  const merged = mergeInto(model, incoming);
  return { changes: diff(model, merged.model), warnings: merged.warnings };
}

/** What updating from a newer export would change in the open model. */
export function previewUpdate(
  model: Model,
  incoming: Pick<Imported, 'model' | 'topics'>,
): { changes: Change[]; warnings: string[]; summary: ChangeGroup[] } {
  const { model: updated, warnings } = updateFrom(model, incoming.model, incoming.topics);
  return { changes: diff(model, updated), warnings, summary: summariseUpdate(model, updated) };
}

export function modelFile(model: Model): string {
  return writeModelFile(model);
}
