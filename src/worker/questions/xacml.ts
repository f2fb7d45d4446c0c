import { Unevaluable } from '../../engine/condition/values';
import type { Answer } from '../../engine/decision/attached';
import { policyOf } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import type { Designation } from '../../engine/xacml/status';
import type { SourceText } from '../../formats/source';
import { decode } from '../../formats/text/decode';
import { loadXacml, type Xacml } from '../../formats/xacml/load';
import type { Policies, XacmlRequest, XacmlResult } from '../../formats/xacml/xacml';
import { parseXml } from '../../formats/xml/tree';
import { equal } from '../../model/changes';
import { InputError } from '../../model/input-error';
import { find } from '../../model/lookup';
import type { Model } from '../../model/model';
import { readFile } from '../read-file';

export type PolicySource =
  { kind: 'files'; files: SourceText[] } | { kind: 'regulation'; id: string } | { kind: 'export' };

export async function xacmlFile(model: Model): Promise<string> {
  return (await loadXacml()).exportXacml(model);
}

/** Sorts files into policies, the root first, and a request. They join the policies `beside` them, or replace those of their name. */
export async function openXacml(
  _: Model,
  { files, beside = [] }: { files: File[]; beside?: SourceText[] },
): Promise<{ policies: SourceText[]; request?: XacmlRequest; warnings: string[] }> {
  const [xacml, warnings] = [await loadXacml(), [] as string[]];
  const policies: SourceText[] = [];
  let request: XacmlRequest | undefined;
  for (const file of files) {
    const source = decode(await readFile(file), warnings);
    const root = source.text.trimStart().startsWith('<') ? parseXml(source).name : '';
    if (root === 'Response' && files.length > 1) continue;
    if (root === 'Request') request = xacml.readRequest(source);
    else policies.push(source);
  }
  if (request?.fault) throw new InputError(request.fault.message!);
  const kept = beside.filter(({ name }) => !policies.some((each) => each.name === name));
  return { policies: policies.length > 0 ? xacml.rootFirst([...kept, ...policies]) : [], request, warnings };
}

let latest: { from: Model | SourceText[]; policies: Policies } | undefined;

/** The latest are kept, since each keystroke in the request asks again. */
function policiesOf(xacml: Xacml, model: Model, source: PolicySource): Policies {
  const files =
    source.kind === 'files'
      ? source.files
      : source.kind === 'regulation'
        ? find(model, 'regulation', source.id)?.xacml?.files
        : undefined;
  if (latest && (files ? Array.isArray(latest.from) && equal(latest.from, files) : latest.from === model))
    return latest.policies;
  const [root, ...others] = files ?? [{ name: 'The export', text: xacml.exportXacml(model) }];
  latest = { from: files ?? model, policies: xacml.readPolicies(root!, others) };
  return latest.policies;
}

export type Trial = { source: PolicySource; request: Request; attributes?: XacmlRequest };

export interface TrialResult {
  /** What the root policy calls itself. */
  title: string;
  description: string;
  faults: readonly string[];
  asksFor: Designation[];
  /** The model's operations to which the root's target confines it. */
  operations: string[];
  request: XacmlRequest;
  requestXml: string;
  /** Absent if the model's request holds a value that the policy cannot read. */
  result?: XacmlResult;
  responseXml?: string;
  asRegulation?: Answer;
}

/** Evaluates `attributes` if they are given, and else the model's own request. */
export async function xacmlTrial(model: Model, { source, request, attributes }: Trial): Promise<TrialResult> {
  const xacml = await loadXacml();
  const [policies, policy] = [policiesOf(xacml, model, source), policyOf(model)];
  const asksFor = xacml.designationsOf(policies);
  const sent =
    attributes ?? xacml.toXacmlRequest(policy, request, source.kind === 'export' ? undefined : asksFor);
  const about = {
    title: xacml.shortName(policies.root.id),
    description: policies.root.description,
    faults: policies.faults,
    asksFor,
    operations: xacml.actionsTargeted(policies.root).filter((id) => find(model, 'operation', id)),
    request: sent,
    requestXml: xacml.writeRequest(sent),
  };
  const answered = (result: XacmlResult): TrialResult => ({
    ...about,
    result,
    responseXml: xacml.writeResponse(result),
  });
  const { at } = request;
  if (attributes || source.kind === 'export')
    return answered(
      xacml.evaluate(policies, sent, { at, trace: true, stores: xacml.storesFor(policy, { at }) }),
    );

  const notApplicable =
    (source.kind === 'regulation' && find(model, 'regulation', source.id)?.xacml?.notApplicable) || 'fail';
  const asRegulation = xacml.attachmentFor(policies, notApplicable).ask(policy, request);
  try {
    return {
      ...answered({
        ...xacml.evaluateRequest(policies, policy, request, { trace: true }),
        policies: undefined,
      }),
      asRegulation,
    };
  } catch (error) {
    if (error instanceof Unevaluable) return { ...about, asRegulation };
    throw error;
  }
}
