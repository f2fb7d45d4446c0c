import { slug } from '../../model/ids';
import { asFile } from '../../model/versions';
import { ask } from '../asking/client';
import { currentModel, useDocument } from '../state/document';

export function download(name: string, content: string | BlobPart[], type = 'application/json'): void {
  const link = Object.assign(document.createElement('a'), {
    download: name,
    href: URL.createObjectURL(new Blob([content].flat(), { type })),
  });
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** How the name of each file that is saved from a model begins. */
export function fileStem(name: string = currentModel().name): string {
  return slug(name) || 'model';
}

export function modelFileName(name: string): string {
  return `${fileStem(name)}.fourfold.json`;
}

export async function downloadModel(): Promise<void> {
  const model = currentModel();
  // Without the engine the file is less tidy, but it opens all the same.
  const text = await ask('modelFile', undefined).catch(() => JSON.stringify(asFile(model)));
  download(modelFileName(model.name), text);
  useDocument.setState({ baseline: model });
}
