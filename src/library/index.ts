// The package's public surface. What is named here is a promise, so add to it with care.

export { example, EXAMPLE_IDS } from '../examples/examples';
export { modelFromJson } from '../formats/model-file/read';
export { writeModelFile } from '../formats/model-file/write';
export type { SourceFile, SourceText } from '../formats/source';
export { prepare } from '../formats/xacml/load';
export { InputError } from '../model/input-error';
export type { Depth } from '../model/layers';
export type { Attributes, Cell, Credentials, Model } from '../model/model';

export type { Decision } from '../engine/decision/decide';
export { decide, permits, readModel, type Question } from './deciding';

export {
  Simulation,
  type Action,
  type Case,
  type ExecutionEntry,
  type Step,
} from '../engine/workflow/simulation';

export type { AttackResult } from '../analysis/attack/attack';
export { findProblems } from '../analysis/findings/problems';
export type { Budget } from '../analysis/search';
export type { NetSummary } from '../analysis/state-space/bare-net';
export type { Problem } from '../model/problems';
export { analyseNet, findAttack } from './analysing';

export { modelAccessControl, profileOf } from '../engine/profile/access-control';
export { validateAction, type Action as ResourceAction, type ActionResult } from '../engine/profile/action';
export { HandlerRegistry } from '../engine/profile/handlers';
export type { FilterHandler, HandlerContext, ValidatorHandler, ViewDraft } from '../engine/profile/handlers';
export type { AccessControl, Profile, ProfileQuery } from '../engine/profile/profile';
export {
  protect,
  type Platform,
  type ProtectedResource,
  type UnrestrictedResource,
} from '../engine/profile/protect';
export { viewOf, type Table, type View } from '../engine/profile/view';
export { writeProfileXml } from '../formats/profile/write';
