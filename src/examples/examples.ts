import type { SourceFile } from '../formats/source';
import { modelFromJson } from '../formats/model-file/read';
import { InputError } from '../model/input-error';
import type { Model } from '../model/model';
import { listed } from '../model/words';
import acl from './acl.json';
import bank from './bank.json';
import kerberos from './kerberos.json';
import login from './login.json';
import ministry from './ministry.json';
import positions from './positions.json';
import purchase from './purchase.json';
import rbac from './rbac.json';
import records from './records.json';
import regulation from './regulation.json';

const FILES = new Map<string, unknown>(
  Object.entries({ purchase, bank, records, ministry, positions, login, kerberos, acl, rbac, regulation }),
);

export const EXAMPLE_IDS: readonly string[] = [...FILES.keys()];

function jsonOf(id: string): unknown {
  if (!FILES.has(id))
    throw new InputError(`there is no example “${id}”. Choose ${listed(EXAMPLE_IDS, 'or')}`);
  return FILES.get(id);
}

export function example(id: string): Model {
  return modelFromJson(jsonOf(id));
}

export function exampleFile(id: string): SourceFile {
  return { name: `example:${id}`, bytes: new TextEncoder().encode(JSON.stringify(jsonOf(id))) };
}
