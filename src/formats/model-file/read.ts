import type * as z from 'zod';
import { InputError, type InputPlace } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import type { Model } from '../../model/model';
import { modelSchema } from '../../model/schema';
import { migrate } from '../../model/versions';
import { formatNumber } from '../../model/words';
import type { SourceText } from '../source';
import { lineOfPath, parseJson } from '../text/json';

type Path = (string | number)[];

/** @throws InputError */
export function readModelFile(source: SourceText, json = parseJson(source)): Model {
  const file = source.name;
  return modelFromJson(json, (path) => ({ file, line: path && lineOfPath(source.text, path) }));
}

/** Checks a parsed model file of any released version, and fills in what it left out. @throws InputError */
export function modelFromJson(json: unknown, placeOf: (path?: Path) => InputPlace = () => ({})): Model {
  const { format, version, ...body } = (typeof json === 'object' ? (json ?? {}) : {}) as Record<
    string,
    unknown
  >;
  delete body.$schema;
  if (format !== 'fourfold') {
    throw new InputError('this JSON is not a Fourfold model: it lacks "format": "fourfold"', placeOf([]));
  }
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new InputError('"version" must be a whole number from 1', placeOf(['version']));
  }

  let current;
  try {
    current = migrate(body, version);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, placeOf(['version'])) : error;
  }
  checkCounts(current, placeOf());
  const result = modelSchema.safeParse(current, { reportInput: true });
  if (result.success) return result.data;

  const issue = result.error.issues[0]!;
  const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])] as Path;
  const where = path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
    .join('')
    .replace(/^\./, '');
  throw new InputError(`${where}: ${describeIssue(issue)}`, placeOf(path));
}

/** Run before any work that grows with the model, so that too large a one is refused at once. */
export function checkCounts(model: Partial<Record<string, unknown>>, place: InputPlace): void {
  for (const key of ['users', 'positions', 'roles', 'operations'] as const) {
    const list = model[key];
    if (Array.isArray(list) && list.length > LIMITS[key]) {
      throw new InputError(`there are more ${key} than the limit of ${formatNumber(LIMITS[key])}`, place);
    }
  }
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === 'unrecognized_keys') return 'a model has no such field';
  if (issue.code === 'invalid_type' && issue.input === undefined) return 'this is missing';
  return issue.message.replace(/^Invalid (input|option): /, '');
}
