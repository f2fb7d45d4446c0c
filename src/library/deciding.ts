import { decide as explained, type Decision } from '../engine/decision/decide';
import type { Request } from '../engine/decision/request';
import { verdictsOf } from '../engine/decision/verdicts';
import { importFiles, unpacked } from '../formats/import';
import type { SourceFile } from '../formats/source';
import { prepare } from '../formats/xacml/load';
import { InputError } from '../model/input-error';
import { LAYERS, type Depth } from '../model/layers';
import type { Model } from '../model/model';
import { structuralProblems } from '../model/problems';

/** Reads a model file, or any files that `fourfold import` reads, into a model that is ready to decide on. @throws InputError */
export async function readModel(...files: SourceFile[]): Promise<{ model: Model; warnings: string[] }> {
  const { model, warnings } = importFiles(await Promise.all(files.map(unpacked)));
  const problems = structuralProblems(model).map(({ message }) => message);
  return { model: await prepare(model), warnings: warnings.concat(problems) };
}

/** Without `credentials` the user counts as authenticated. Without `depth`, all four layers are enforced. */
export type Question = Pick<Request, 'user' | 'operation' | 'at'> & Partial<Request> & { depth?: Depth };

/** Plain JavaScript can pass anything, and a depth of 0 must not mean that nothing is enforced. */
export function depthOf({ depth = 4 }: { depth?: Depth }): Depth {
  if (!LAYERS.includes(depth)) throw new InputError(`the depth must be 1, 2, 3 or 4, not ${String(depth)}`);
  return depth;
}

function requestOf({
  user,
  operation,
  at,
  attributes = {},
  credentials = { kind: 'valid' },
  instance,
}: Question): Request {
  if (!Number.isFinite(at)) throw new InputError('“at” must be a time in milliseconds, such as Date.now()');
  return { user, operation, at, attributes, credentials, instance };
}

/** The verdict, with its reason and a trace of each layer. @throws InputError */
export function decide(model: Model, question: Question): Decision {
  return explained(model, requestOf(question), depthOf(question));
}

/** The same verdict with no words, at a fraction of the cost. @throws InputError */
export function permits(model: Model, question: Question): boolean {
  return verdictsOf(model).permits(requestOf(question), depthOf(question));
}
