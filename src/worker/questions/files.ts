import { example, EXAMPLE_IDS } from '../../examples/examples';
import { importFiles, mergeInto } from '../../formats/import';
import { modelFromJson } from '../../formats/model-file/read';
import { writeModelFile } from '../../formats/model-file/write';
import type { Imported } from '../../formats/source';
import { diff, type Change } from '../../model/changes';
import type { Model } from '../../model/model';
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

export async function readFiles(_: Model, files: File[]): Promise<Imported> {
  return importFiles(await Promise.all(files.map(readFile)));
}

/** What merging would change in the open model. */
export function previewMerge(model: Model, incoming: Model): { changes: Change[]; warnings: string[] } {
  const merged = mergeInto(model, incoming);
  return { changes: diff(model, merged.model), warnings: merged.warnings };
}

export function modelFile(model: Model): string {
  return writeModelFile(model);
}
