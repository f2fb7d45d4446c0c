import type { SourceFile } from '../formats/source';
import { checkFileSize } from '../formats/text/decode';
import { InputError } from '../model/input-error';

/** @throws InputError */
export async function readFile(file: File): Promise<SourceFile> {
  checkFileSize(file.name, file.size);
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new InputError('this cannot be read. It may be a folder, or have changed since it was picked', {
      file: file.name,
    });
  }
}
