import {
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { exampleFile } from '../examples/examples';
import { importFiles, unpacked, type ImportOptions } from '../formats/import';
import type { Imported, SourceFile } from '../formats/source';
import { checkFileSize } from '../formats/text/decode';
import { prepare } from '../formats/xacml/load';
import { InputError } from '../model/input-error';
import { byId } from '../model/lookup';
import type { Model, Workflow } from '../model/model';
import { structuralProblems } from '../model/problems';
import { listed } from '../model/words';
import { warn } from './output';

const FAULTS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EISDIR', 'this is a folder, not a file'],
  ['ENOTDIR', 'this is a file, not a folder'],
  ['EACCES', 'permission denied'],
  ['ENOSPC', 'the disk is full'],
]);

function onFile<Result>(file: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(FAULTS.get(code) ?? message, { file }) : error;
  }
}

export function readSource(name: string): SourceFile {
  if (name.startsWith('example:')) return exampleFile(name.slice('example:'.length));
  return onFile(name, () => {
    checkFileSize(name, statSync(name).size);
    return { name, bytes: readFileSync(name) };
  });
}

export function filesIn(folder: string): string[] {
  return onFile(folder, () => readdirSync(folder).sort()).map((name) => join(folder, name));
}

export async function readModel(names: readonly string[], options?: ImportOptions): Promise<Imported> {
  const imported = importFiles(await Promise.all(names.map(readSource).map(unpacked)), options);
  await prepare(imported.model);
  return imported;
}

/** Reads and merges the files, and prints what was left out or is broken. */
export async function load(...names: string[]): Promise<Imported> {
  return reported(await readModel(names));
}

export function reported({ model, warnings }: Imported): Imported {
  const all = warnings.concat(structuralProblems(model).map(({ message }) => message));
  warn(all);
  return { model, warnings: all };
}

/** Adds the file's name to an input error that arises from its content after it was read. */
export function about<Result>(file: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw error instanceof InputError && !error.place.file ? new InputError(error.reason, { file }) : error;
  }
}

/** A failed write leaves an earlier file of that name as it was. */
export function writeOutput(file: string, text: string | Uint8Array): void {
  onFile(file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(file, text);
    const target = existing ? realpathSync(file) : file;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, text, { mode: existing?.mode });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function chooseWorkflow({ workflows }: Model, id: string | undefined): Workflow {
  if (workflows.length === 0) throw new InputError('the model has no workflow');
  const chosen = id === undefined ? (workflows.length === 1 ? workflows[0] : undefined) : byId(workflows, id);
  if (chosen) return chosen;
  const choices = listed(
    workflows.map((workflow) => workflow.id),
    'or',
  );
  throw new InputError(
    `${id === undefined ? 'the model has several workflows' : `there is no workflow “${id}”`}. Give --workflow ${choices}`,
  );
}
