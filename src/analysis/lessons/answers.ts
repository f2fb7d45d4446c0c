import { decide, explain } from '../../engine/decision/decide';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { makeKeys, type KeyPair } from '../../engine/evidence/crypto';
import { issueEvidence, verifyEvidence, type EvidenceRecord } from '../../engine/evidence/record';
import { graphOf } from '../../engine/organisation/graph';
import { matrixRow } from '../../engine/organisation/matrix';
import { profileOf } from '../../engine/profile/access-control';
import { validateAction } from '../../engine/profile/action';
import { callSequence } from '../../engine/profile/sequence';
import { simulate } from '../../engine/workflow/simulation';
import { InputError } from '../../model/input-error';
import { actionsOf, stepFault, subjectOf, type Subject } from '../../model/lessons';
import { find, indexOfId, listOf, nameOf } from '../../model/lookup';
import { MATRICES } from '../../model/matrices';
import type { LessonStep, Model, Scene } from '../../model/model';
import { withOrgChanges } from '../../model/org-changes';
import { parseCell } from '../../model/profiles';
import { counted } from '../../model/words';
import { attack } from '../attack/attack';
import type { Budget, Search } from '../search';

/** What the engine makes of a step. */
export interface StepAnswer {
  /** The id of one of `choicesFor`. Absent if a search ended with no verdict. */
  choice?: string;
  reason: string;
}

type Of<Kind extends Subject['kind']> = Subject & { kind: Kind };

/** The organisation as the scene's run leaves it, which is what the matrices show. */
function afterRun(model: Model, { run, depth }: Scene, at: number): Model {
  if (!run) return model;
  const actions = actionsOf(run, at).slice(0, run.cursor);
  const end = simulate(model, { cases: run.cases, actions }, depth).steps.at(-1)?.after;
  return end ? withOrgChanges(model, end.world.inForce(Math.max(end.now, at))) : model;
}

function pathsAnswer(model: Model, { matrix, row, column }: Of<'paths'>): StepAnswer {
  const [graph, shape] = [graphOf(model), MATRICES[matrix]];
  const cells = matrixRow(graph, shape, graph.node(shape.rows, row)!);
  const count = cells.get(indexOfId(listOf(model, shape.columns), column)!) ?? 0;
  const ends = `from ${nameOf(model, shape.rows, row)} to ${nameOf(model, shape.columns, column)}`;
  return {
    choice: count > 5 ? 'more' : String(count),
    reason:
      count > 0
        ? `There ${count > 1 ? 'are' : 'is'} ${counted(count, 'path')} ${ends}.`
        : `No path leads ${ends}.`,
  };
}

function profileAnswer(
  model: Model,
  { viewAs }: Of<'view' | 'action'>,
  { depth }: Scene,
  at: number,
): StepAnswer {
  const { principal, place, subject, permission, tried, row, column, value = '' } = viewAs;
  const resource = find(model, 'resource', viewAs.resource)!;
  const query = { principal, place, subject, at, depth, resource: resource.id };
  if (tried) {
    const changes = column === undefined ? undefined : { [column]: parseCell(value) };
    const result = validateAction(profileOf(model, query), resource, { permission, row, changes });
    return result.permitted
      ? { choice: 'accepted', reason: 'The view allows the action, and no validator objects.' }
      : { choice: 'refused', reason: result.exception };
  }
  const { steps, view } = callSequence(model, query, resource, permission);
  const plain = view.rows
    .flatMap(({ cells }) => cells)
    .filter(({ state }) => state === 'shown' || state === 'editable');
  const whole = plain.length === resource.rows.length * resource.columns.length;
  return { choice: !view.permitted ? 'nothing' : whole ? 'all' : 'part', reason: steps.at(-1)!.text };
}

/** What reaches the second institution: a record, and the public key that it holds for the first. */
export interface Delivery {
  record: EvidenceRecord;
  keys: KeyPair;
}

/** Signs with a key made for the occasion, whose private half is dropped. Nothing if the request is denied. */
export async function deliver(
  model: Model,
  { request, evidence }: Of<'evidence'>,
  at: number,
): Promise<Delivery | undefined> {
  if (decide(model, { ...request, at }, 4).decision !== 'permit') return undefined;
  const signer = await makeKeys();
  const signed = { name: evidence.name, bytes: new TextEncoder().encode(evidence.original ?? evidence.text) };
  const record = await issueEvidence(policyOf(model), { ...request, at }, signed, signer);
  const { fingerprint, publicKey } = evidence.otherKey ? await makeKeys() : signer;
  return { record, keys: { fingerprint, publicKey } };
}

async function evidenceAnswer(model: Model, subject: Of<'evidence'>, at: number): Promise<StepAnswer> {
  const delivery = await deliver(model, subject, at);
  if (!delivery) return { choice: 'unsigned', reason: decide(model, { ...subject.request, at }, 4).reason };
  const { text, operation } = subject.evidence;
  const record: unknown = JSON.parse(JSON.stringify(delivery.record));
  const { valid, reason } = await verifyEvidence(
    new TextEncoder().encode(text),
    record,
    delivery.keys,
    operation,
  );
  return { choice: valid ? 'valid' : 'invalid', reason };
}

function* threatAnswer(model: Model, id: string, { depth }: Scene, budget: Budget): Search<StepAnswer> {
  const result = yield* attack(model, find(model, 'threat', id)!, depth, budget);
  if (result.verdict === 'unknown') return { reason: result.reason };
  const sentences =
    result.verdict === 'reachable'
      ? result.witness.sentences
      : [...result.blockers.slice(0, 1).map(({ text }) => text), result.proof];
  return { choice: result.verdict, reason: sentences.join(' ') || 'The goal holds from the start.' };
}

/** Puts a step's scene to the engine, on the model as it is. @throws InputError */
export async function answerStep(
  model: Model,
  step: LessonStep,
  at: number,
  budget: Budget,
): Promise<StepAnswer | Search<StepAnswer>> {
  const { scene } = step;
  const [subject, fault, { depth }] = [subjectOf(scene), stepFault(model, step), scene];
  if (fault) return { reason: fault };
  if (!subject) throw new InputError('this scene puts no question to the engine');
  switch (subject.kind) {
    case 'decision': {
      const { decision, layer, reason } = decide(model, { ...subject.request, at }, depth);
      return { choice: decision === 'permit' ? 'permitted' : `layer-${layer}`, reason };
    }
    case 'move': {
      const { run, cursor } = subject;
      const { steps } = simulate(model, { cases: run.cases, actions: actionsOf(run, at) }, depth);
      const { outcome, layer, text } = steps[cursor - 1]!.report;
      return {
        choice: outcome === 'fired' ? 'fired' : layer ? `layer-${layer}` : 'impossible',
        reason: text,
      };
    }
    case 'threat':
      return threatAnswer(model, subject.threat, scene, budget);
    case 'paths':
      return pathsAnswer(afterRun(model, scene, at), subject);
    case 'access': {
      const policy = policyOf(afterRun(model, scene, at));
      const { access, request, ruling } = effectiveAccess(policy, subject.row, subject.column, at, depth);
      return { choice: access, reason: explain(policy, request, depth, ruling).reason };
    }
    case 'view':
    case 'action':
      return profileAnswer(model, subject, scene, at);
    case 'evidence':
      return evidenceAnswer(model, subject, at);
  }
}
