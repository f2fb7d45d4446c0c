import { policyOf } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import { sealList, type SealedList } from '../../engine/evidence/chain';
import { makeKeys, type KeyPair } from '../../engine/evidence/crypto';
import { issueEvidence, type EvidenceRecord } from '../../engine/evidence/record';
import { simulate, type Scenario } from '../../engine/workflow/simulation';
import { readKeyFile, verifyFiles } from '../../formats/evidence/verify';
import { InputError } from '../../model/input-error';
import type { Model } from '../../model/model';
import { readFile } from '../read-file';
import type { Played } from './runs';

export function newKeys(): Promise<KeyPair> {
  return makeKeys();
}

export async function readKeys(_: Model, file: File): Promise<KeyPair> {
  return readKeyFile(await readFile(file));
}

/** What a record is wanted for: a request on its own, or the last action of a run. */
export type Deed = { request: Request } | { scenario: Scenario };

export async function evidence(
  model: Model,
  { deed, file, keys }: { deed: Deed; file: File; keys: KeyPair },
): Promise<EvidenceRecord> {
  const attached = await readFile(file);
  if ('request' in deed) return issueEvidence(policyOf(model), deed.request, attached, keys);
  const { attempt, entry, report } = simulate(model, deed.scenario, 4).steps.at(-1)!;
  if (attempt?.outcome !== 'fired' || !entry)
    throw new InputError(`no evidence is given for a task that was not done. ${report.text}`);
  return issueEvidence(attempt.policy, attempt.request, attached, keys, entry.instance);
}

export function signedList(
  model: Model,
  { scenario, depth, keys }: Played & { keys: KeyPair },
): Promise<SealedList> {
  return sealList(
    simulate(model, scenario, depth).steps.flatMap(({ entry }) => entry ?? []),
    keys,
  );
}

/** `picked` changes whenever a file does, since a file has no JSON to key a question by. */
export async function verification(
  _: Model,
  question: { signed: File; attached?: File; keys: KeyPair; operation?: string; picked: number },
): ReturnType<typeof verifyFiles> {
  const { signed, attached, keys, operation } = question;
  return verifyFiles(await readFile(signed), attached && (await readFile(attached)), keys, operation);
}
