// All of XACML, in one module that is imported on demand.
export { evaluate, type XacmlResult } from '../../engine/xacml/evaluate';
export { designationsOf, type Policies } from '../../engine/xacml/policy';
export type { XacmlRequest } from '../../engine/xacml/request';
export { readRequest, writeRequest, writeResponse } from './messages';
export { readPolicies, rootFirst } from './read-policy';
export { actionsTargeted } from '../../engine/xacml/candidates';
export { shortName } from '../../engine/xacml/signature';
export { attachmentFor, evaluateRequest } from '../../engine/xacml/attachment';
export { storesFor } from '../../engine/xacml/instance-stores';
export { toXacmlRequest } from '../../engine/xacml/vocabulary';
export { readAttached } from './attach';
export { exportXacml } from './export/write';
