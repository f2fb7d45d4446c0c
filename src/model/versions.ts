import { InputError } from './input-error';
import type { Model } from './model';

type Stored = Record<string, unknown>;

/**
 * `MIGRATIONS[n]` turns version n + 1 into version n + 2. Any change to the schema after a release adds one,
 * even if it only returns its input, so that an older Fourfold refuses the file and does not misread it.
 */
const MIGRATIONS: readonly ((stored: Stored) => Stored)[] = [];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

/** Brings a stored model of any released version to the current one. */
export function migrate(stored: Stored, version: number): Stored {
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `this model is in format version ${version}, and this Fourfold reads up to version ${FORMAT_VERSION}. ` +
        'Update Fourfold to open it.',
    );
  }
  return MIGRATIONS.slice(version - 1).reduce((current, step) => step(current), stored);
}

/** A model with the marks that a file, or the browser's storage, needs to read it back. */
export function asFile(model: Model): Stored {
  return { format: 'fourfold', version: FORMAT_VERSION, ...model };
}
