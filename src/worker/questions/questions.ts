import type { Model } from '../../model/model';
import * as decisions from './decisions';
import * as files from './files';
import * as matrices from './matrices';
import * as organisation from './organisation';
import * as policy from './policy';
import * as workflows from './workflows';

/** All that the studio can ask. A question takes the model and one argument. A long one is a `Search`. */
export const QUESTIONS = {
  ...decisions,
  ...files,
  ...matrices,
  ...organisation,
  ...policy,
  ...workflows,
} satisfies Record<string, (model: Model, args: never) => unknown>;
