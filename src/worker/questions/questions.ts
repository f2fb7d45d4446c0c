import type { Model } from '../../model/model';
import * as attacks from './attacks';
import * as audits from './audits';
import * as decisions from './decisions';
import * as evidence from './evidence';
import * as files from './files';
import * as findings from './findings';
import * as matrices from './matrices';
import * as organisation from './organisation';
import * as policy from './policy';
import * as runs from './runs';
import * as workflows from './workflows';

/** All that the studio can ask. A question takes the model and one argument. A long one is a `Search`. */
export const QUESTIONS = {
  ...attacks,
  ...audits,
  ...decisions,
  ...evidence,
  ...files,
  ...findings,
  ...matrices,
  ...organisation,
  ...policy,
  ...runs,
  ...workflows,
} satisfies Record<string, (model: Model, args: never) => unknown>;
