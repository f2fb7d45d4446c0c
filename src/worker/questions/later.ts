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
import * as profiles from './profiles';
import * as runs from './runs';
import * as sharing from './sharing';
import * as xacml from './xacml';

/** The questions that the first view does not ask. */
export const LATER_QUESTIONS = {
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
  ...profiles,
  ...runs,
  ...sharing,
  ...xacml,
} satisfies Record<string, (model: Model, args: never) => unknown>;
