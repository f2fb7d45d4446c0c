import { example, EXAMPLE_IDS } from '../../examples/examples';
import { importFiles, mergeInto } from '../../formats/import';
import { modelFromJson } from '../../formats/model-file/read';
import { writeModelFile } from '../../formats/model-file/write';
import type { Imported } from '../../formats/source';
import { checkFileSize } from '../../formats/text/decode';
import { diff, type Change } from '../../model/changes';
import { InputError } from '../../model/input-error';
import type { Model } from '../../model/model';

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
  for (const file of files) checkFileSize(file.name, file.size);
  const read = async (file: File): Promise<Uint8Array> => {
    try {
      return new Uint8Array(await file.arrayBuffer());
    } catch {
      throw new InputError('this cannot be read. If it is a folder, open the files in it', {
        file: file.name,
      });
    }
  };
  return importFiles(
    await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await read(file) }))),
  );
}

/** What merging would change in the open model. */
export function previewMerge(model: Model, incoming: Model): { changes: Change[]; warnings: string[] } {
  const merged = mergeInto(model, incoming);
  return { changes: diff(model, merged.model), warnings: merged.warnings };
}

export function modelFile(model: Model): string {
  return writeModelFile(model);
}
