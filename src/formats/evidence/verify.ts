import { isSealedList, verifyList } from '../../engine/evidence/chain';
import { readKey, type KeyPair } from '../../engine/evidence/crypto';
import { verifyEvidence, type EvidenceRecord, type Verification } from '../../engine/evidence/record';
import { InputError } from '../../model/input-error';
import type { SourceFile } from '../source';
import { decode } from '../text/decode';
import { parseJson } from '../text/json';

/** @throws InputError */
export function readKeyFile(file: SourceFile): Promise<KeyPair> {
  return readKey(decode(file, []).text, file.name);
}

/**
 * Checks a signed file: an evidence record against its document, or an execution list on its own. The signed file
 * may have been saved anew in any encoding or layout. The document is taken byte for byte. @throws InputError
 */
export function verifyFiles(
  signed: SourceFile,
  attached: SourceFile | undefined,
  keys: KeyPair,
  operation?: string,
): Promise<Verification & { record?: EvidenceRecord }> {
  const json = parseJson(decode(signed, []));
  if (attached) return verifyEvidence(attached.bytes, json, keys, operation);
  if (isSealedList(json)) return verifyList(json, keys);
  throw new InputError('this is not an execution list. To check an evidence record, give its document too', {
    file: signed.name,
  });
}
