// The public surface of `fourfold/xacml`. It is apart, so that a program without XACML does not load it.

export { xacmlAccessControl, type XacmlAdapterOptions } from '../engine/profile/xacml-adapter';
export { evaluate, type XacmlResult } from '../engine/xacml/evaluate';
export type { Policies } from '../engine/xacml/policy';
export { CATEGORIES, type RequestValue, type XacmlRequest } from '../engine/xacml/request';
export type { InstanceStores } from '../engine/xacml/stores';
export { exportXacml } from '../formats/xacml/export/write';
export { readRequest, writeRequest, writeResponse } from '../formats/xacml/messages';
export { readPolicies } from '../formats/xacml/read-policy';
