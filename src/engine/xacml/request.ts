import { obtain } from '../../model/memo';
import { Indeterminate, type Designation } from './status';
import { momentAt, type MomentType } from './temporal';
import { valueOf, type Bag, type Value } from './values';

export const CATEGORIES = {
  subject: 'urn:oasis:names:tc:xacml:1.0:subject-category:access-subject',
  action: 'urn:oasis:names:tc:xacml:3.0:attribute-category:action',
  resource: 'urn:oasis:names:tc:xacml:3.0:attribute-category:resource',
  environment: 'urn:oasis:names:tc:xacml:3.0:attribute-category:environment',
} as const;

export const ACTION: Designation = {
  category: CATEGORIES.action,
  id: 'urn:oasis:names:tc:xacml:1.0:action:action-id',
  type: 'string',
};

/** One value of an attribute. Several with the same designation make a bag. */
export interface RequestValue extends Designation {
  text: string;
  includeInResult?: boolean;
}

export interface XacmlRequest {
  values: readonly RequestValue[];
  returnPolicyIds?: boolean;
  /** Why the request cannot be answered, if its file breaks the standard. */
  fault?: Indeterminate['status'];
}

/** The values that a request has for an attribute. */
export type Finder = (wanted: Designation) => Bag;

export const clockId = (type: MomentType): string =>
  `urn:oasis:names:tc:xacml:1.0:environment:current-${type}`;

/** The present, if that is what is wanted. */
function clockValue({ category, id, type, issuer }: Designation, at: number): Value | undefined {
  const isClock = ['time', 'date', 'dateTime'].includes(type) && id === clockId(type as MomentType);
  return isClock && category === CATEGORIES.environment && issuer === undefined
    ? momentAt(type as MomentType, at)
    : undefined;
}

/** `at` is the present, for a request that does not state it. @throws Indeterminate */
export function finderOf({ values, fault }: XacmlRequest, at: number): Finder {
  if (fault) throw new Indeterminate(fault.message ?? '', fault.code);
  const keyOf = ({ category, id, type, issuer }: Designation): string =>
    JSON.stringify([category, id, type, issuer]);
  const bags = new Map<string, Value[]>();
  for (const each of values) {
    const value = valueOf(each.type, each.text);
    for (const key of new Set([keyOf(each), keyOf({ ...each, issuer: undefined })]))
      obtain(bags, key, () => []).push(value);
  }
  return (wanted) => bags.get(keyOf(wanted)) ?? [clockValue(wanted, at) ?? []].flat();
}
