import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../model/input-error';
import type { Database } from './sql';

const IN_MEMORY = ':memory:';

const isPostgres = (address: string): boolean => /^postgres(ql)?:\/\//i.test(address);

function pathOf(address: string): string {
  if (/^file:\/\/\//i.test(address)) return fileURLToPath(address);
  const path = address.replace(/^(sqlite|file):(\/\/)?/i, '');
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(path)?.[1];
  if (scheme !== undefined || path === '') {
    const given = scheme === undefined ? 'an empty address' : `${scheme}://`;
    throw new InputError(`a database is a file's path or a postgres:// URL, not ${given}`);
  }
  return path === IN_MEMORY ? path : resolve(path);
}

/** The address as it may be shown: with no password, which may also be among a URL's parameters. */
export function describeDatabase(address: string): string {
  if (!isPostgres(address)) return pathOf(address);
  if (!URL.canParse(address)) return 'postgres://…';
  const { protocol, host, pathname } = new URL(address);
  return `${protocol}//${host}${pathname}`;
}

/** Only the driver that is needed is loaded. @throws InputError, DatabaseFault */
export async function openDatabase(address: string): Promise<Database> {
  if (isPostgres(address)) return (await import('./postgres')).openPostgres(address);
  const path = pathOf(address);
  if (path !== IN_MEMORY) checkWritable(path);
  const { openSqlite } = await import('./sqlite').catch((error: Error) => {
    const cause = error.message.split('\n')[0];
    throw new InputError(`the embedded database does not run here (${cause}). Use a postgres:// URL`);
  });
  return openSqlite(path);
}

/** The driver reports all of these as error 14. */
function checkWritable(file: string): void {
  try {
    accessSync(dirname(file), constants.W_OK);
    if (!statSync(file, { throwIfNoEntry: false })?.isDirectory()) return;
  } catch {
    throw new InputError('its folder does not exist, or cannot be written to', { file });
  }
  throw new InputError('this is a folder, not a file', { file });
}
