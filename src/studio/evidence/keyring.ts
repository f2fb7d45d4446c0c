import { useQuery } from '@tanstack/react-query';
import { slug } from '../../model/ids';
import { queryClient } from '../asking/answers';
import { ask } from '../asking/client';
import { download } from '../storage/download';
import { database, type NamedKeys } from '../storage/shelf';

const QUERY = ['keys'];

export function useKeyring(): NamedKeys[] {
  return (
    useQuery({ queryKey: QUERY, queryFn: async () => (await database()).getAll('keys'), staleTime: 0 })
      .data ?? []
  );
}

export async function storeKeys(keys: NamedKeys): Promise<NamedKeys> {
  await (await database()).put('keys', keys);
  await queryClient.invalidateQueries({ queryKey: QUERY });
  return keys;
}

export async function makeKeys(): Promise<NamedKeys> {
  const keys = await ask('newKeys', undefined);
  return storeKeys({ ...keys, name: `Key ${keys.fingerprint.slice(0, 6)}` });
}

export async function importKeys(file: File): Promise<NamedKeys> {
  const keys = await ask('readKeys', file);
  // Importing the public half of a key must not wipe its private half.
  const known = await (await database()).get('keys', keys.fingerprint);
  return storeKeys({ name: file.name.replace(/(\.(public|private))?\.\w+$/, ''), ...known, ...keys });
}

export async function deleteKeys(fingerprint: string): Promise<void> {
  await (await database()).delete('keys', fingerprint);
  await queryClient.invalidateQueries({ queryKey: QUERY });
}

export function downloadKey(keys: NamedKeys, half: 'public' | 'private'): void {
  download(`${slug(keys.name) || 'key'}.${half}.pem`, keys[`${half}Key`]!, 'application/x-pem-file');
}
