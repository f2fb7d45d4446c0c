import type { Model } from '../../model/model';
import * as attacks from './attacks';
import * as audits from './audits';
import * as decisions from './decisions';
import * as evidence from './evidence';
import * as exchange from './exchange';
import * as files from './files';
import * as findings from './findings';
import * as lessons from './lessons';
import * as matrices from './matrices';
import * as organisation from './organisation';
import * as policy from './policy';
import * as profiles from './profiles';
import * as runs from './runs';
import * as sharing from './sharing';
import * as workflows from './workflows';
import * as xacml from './xacml';

/** All that the studio can ask. A question takes the model and one argument. A long one is a `Search`. */
export const QUESTIONS = {
  ...attacks,
  ...audits,
  ...decisions,
  ...evidence,
  ...exchange,
  ...files,
  ...findings,
  ...lessons,
  ...matrices,
  ...organisation,
  ...policy,
  ...profiles,
  ...runs,
  ...sharing,
  ...workflows,
  ...xacml,
} satisfies Record<string, (model: Model, args: never) => unknown>;
