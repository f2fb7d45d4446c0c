import { answerStep, deliver } from '../../analysis/lessons/answers';
import { compareLayers, tallyThreats } from '../../analysis/lessons/comparison';
import type { Budget } from '../../analysis/search';
import { sha256, type KeyPair } from '../../engine/evidence/crypto';
import { EVIDENCE_FORMAT, statementFault, type EvidenceRecord } from '../../engine/evidence/record';
import { example, EXAMPLE_IDS } from '../../examples/examples';
import { decode } from '../../formats/text/decode';
import { parseJson } from '../../formats/text/json';
import { InputError } from '../../model/input-error';
import type { Depth } from '../../model/layers';
import type { Subject } from '../../model/lessons';
import type { Lesson, LessonStep, Model, Scene } from '../../model/model';
import { request } from '../../model/schemas/lessons';
import { time } from '../../model/schemas/parts';
import { readFile } from '../read-file';

export function bundledLessons(): { example: string; model: string; lesson: Lesson }[] {
  return EXAMPLE_IDS.flatMap((id) => {
    const { name, lessons } = example(id);
    return lessons.map((lesson) => ({ example: id, model: name, lesson }));
  });
}

export function stepAnswer(
  model: Model,
  { step, at, budget }: { step: LessonStep; at: number; budget: Budget },
): ReturnType<typeof answerStep> {
  return answerStep(model, step, at, budget);
}

export function stepEvidence(
  model: Model,
  { subject, at }: { subject: Subject & { kind: 'evidence' }; at: number },
): ReturnType<typeof deliver> {
  return deliver(model, subject, at);
}

/** The deed that a record is for, and how it stands to the document and the key, for a trainer to record. */
export async function stepDeed(
  _: Model,
  { signed, attached, keys }: { signed: File; attached: File; keys: KeyPair },
): Promise<{ request: Scene['request']; at: string; otherKey: boolean; otherHash?: string }> {
  const record = parseJson(decode(await readFile(signed), [])) as Partial<EvidenceRecord> | null;
  const deed = request.safeParse({
    user: record?.user?.id,
    operation: record?.operation?.id,
    attributes: record?.attributes,
  });
  const at = time.safeParse(record?.time);
  if (!record?.document || !deed.success || !at.success)
    throw new InputError('a step can show an evidence record, and this is not one', { file: signed.name });
  const otherKey = record.issuer !== keys.fingerprint;
  if (!otherKey && (await statementFault(record, EVIDENCE_FORMAT, keys)))
    throw new InputError('a step has the engine sign anew, so it cannot show a record that was edited', {
      file: signed.name,
    });
  const hash = String(record.document.sha256);
  const otherHash = hash === (await sha256((await readFile(attached)).bytes)) ? undefined : hash;
  return { request: deed.data, at: at.data, otherKey, otherHash };
}

export function layerComparison(model: Model, at: number): ReturnType<typeof compareLayers> {
  return compareLayers(model, at);
}

export function threatTally(
  model: Model,
  { depth, budget }: { depth: Depth; budget: Budget },
): ReturnType<typeof tallyThreats> {
  return tallyThreats(model, depth, budget);
}
