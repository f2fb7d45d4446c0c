import { policyOf } from '../../engine/decision/policy';
import { rule } from '../../engine/decision/rule';
import type { Model } from '../../model/model';
import { importFiles } from '../import';

export const filesOf = (...contents: (string | object)[]) =>
  contents.map((content, index) => ({
    name: `f${index || ''}`,
    bytes: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, null, 1)),
  }));

export const read = (...contents: (string | object)[]) => importFiles(filesOf(...contents));

export const permits = (model: Model, user: string, operation: string) =>
  rule(policyOf(model), { user, operation, at: 0, attributes: {}, credentials: { kind: 'valid' } }, 4)
    .permitted;

/** Every "user operation" that is permitted. */
export const access = (model: Model) =>
  model.users.flatMap((user) =>
    model.operations.filter(({ id }) => permits(model, user.id, id)).map(({ id }) => `${user.id} ${id}`),
  );
