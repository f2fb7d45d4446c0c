import { find } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import { emptyModel, type Attributes, type AttributeValue, type Model } from '../../model/model';
import { HANDLER_FORMS, type HandlerKind } from '../../model/profiles';
import { Unevaluable } from '../condition/values';
import { policyOf } from '../decision/policy';
import { evaluateRequest } from '../xacml/attachment';
import type { Directive } from '../xacml/combining';
import type { Policies } from '../xacml/policy';
import { shortName } from '../xacml/signature';
import { actorOf, identityFault } from './access-control';
import {
  emptyProfile,
  trimProfile,
  type AccessControl,
  type ProfileQuery,
  type SubjectProfile,
} from './profile';

export interface XacmlAdapterOptions {
  /** A policy answers questions and cannot list its answers, so these are the questions to put. */
  resources: readonly { id: string; permissions: readonly string[] }[];
  /** Where roles and attributes come from. Without it, the policy knows a principal by id alone. */
  directory?: Model;
}

const SUBJECT = 'xacml';
const HANDLER_ID = /^urn:fourfold:(filter|validator):(.+)$/s;

/**
 * An XACML policy behind the interface that platforms call. A Permit is a view, and its obligations are the view's
 * handlers. Any other obligation is an unknown handler, so a platform that cannot discharge it denies, as XACML asks.
 */
export function xacmlAccessControl(
  policies: Policies,
  { resources, directory = emptyModel() }: XacmlAdapterOptions,
): AccessControl {
  const policy = policyOf(directory);

  const obligationsFor = (
    query: ProfileQuery,
    resource: string,
    permission: string,
  ): Directive[] | string => {
    const { principal: user, at, place, credentials = { kind: 'valid' } } = query;
    const attributes = { 'resource-id': resource, ...(place !== undefined && { place }) };
    try {
      const { decision, status, obligations } = evaluateRequest(policies, policy, {
        user,
        operation: permission,
        at,
        attributes,
        credentials,
      });
      if (decision === 'Permit') return obligations;
      return `the policy answers ${decision}${status.message ? ` (${status.message})` : ''}`;
    } catch (error) {
      if (error instanceof Unevaluable) return `the policy cannot be evaluated, as ${error.message}`;
      throw error;
    }
  };

  return (query) => {
    const profile = emptyProfile(query);
    // Whether a stranger gets anything is for the policy to say.
    const isChecked = find(directory, 'user', query.principal) || query.credentials?.kind === 'none';
    const refusal = isChecked ? identityFault(directory, query) : undefined;
    if (refusal) return { ...profile, refusal };

    const subject: SubjectProfile = {
      id: SUBJECT,
      name: policies.root.id,
      source: { kind: 'outside' },
      actor: actorOf(policy, query.principal, query.at),
      filters: [],
      validators: [],
    };
    for (const { id: resource, permissions } of resources.filter(({ id }) => id === (query.resource ?? id))) {
      for (const permission of permissions) {
        const answer = obligationsFor(query, resource, permission);
        if (typeof answer === 'string')
          profile.withheld.push({ subject: SUBJECT, resource, permission, reason: answer });
        else addView(subject, resource, permission, answer);
      }
    }
    return trimProfile({ ...profile, subjects: [subject] }, query);
  };
}

function addView(
  subject: SubjectProfile,
  resource: string,
  permission: string,
  obligations: Directive[],
): void {
  subject.filters.push({ id: 'permit', resource, handler: 'allow', permission, parameters: {} });
  for (const obligation of obligations) {
    const { id } = obligation;
    const [, kind = 'filter', handler = id] = HANDLER_ID.exec(id) ?? [];
    const all = parametersOf(obligation, kind as HandlerKind, handler);
    if (kind === 'filter') subject.filters.push({ id, resource, handler, permission, parameters: all });
    else {
      const { hint, exception, ...parameters } = all;
      const messages = {
        ...(hint && { hint: String(hint) }),
        ...(exception && { exception: String(exception) }),
      };
      subject.validators.push({ id, resource, handler, permission, parameters, ...messages });
    }
  }
}

/** A parameter is named by the last part of its attribute's id. One that is assigned several times is a list. */
function parametersOf({ assignments }: Directive, kind: HandlerKind, handler: string): Attributes {
  const lists = HANDLER_FORMS[kind].get(handler)?.parameters.filter(({ type }) => type === 'columns') ?? [];
  const groups = [...groupBy(assignments, ({ id }) => shortName(id))];
  return Object.fromEntries(
    groups.map(([name, values]): [string, AttributeValue] => {
      const { type, text } = values[0]!;
      if (values.length > 1 || lists.some((each) => each.name === name))
        return [name, values.map((each) => each.text)];
      return [
        name,
        type === 'integer' || type === 'double' ? Number(text) : type === 'boolean' ? text === 'true' : text,
      ];
    }),
  );
}
