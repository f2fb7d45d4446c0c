import { policyOf } from '../../engine/decision/policy';
import { grantBasis, profileOf } from '../../engine/profile/access-control';
import { validateAction, type Action, type ActionResult } from '../../engine/profile/action';
import { trimProfile, type Profile, type ProfileQuery } from '../../engine/profile/profile';
import { describeSource } from '../../engine/profile/sentences';
import { callSequence, type CallStep } from '../../engine/profile/sequence';
import type { View } from '../../engine/profile/view';
import { writeProfileJson, writeProfileXml } from '../../formats/profile/write';
import type { Model, Named } from '../../model/model';
import { existing } from '../existing';

type Query = ProfileQuery & { resource: string };

export interface ViewAs {
  profile: Profile;
  /** How the principal came to each of the profile's subjects. */
  sources: string[];
  /** The subjects that the principal could name, on any resource. */
  subjects: Named[];
  view: View;
  steps: CallStep[];
}

export function viewAs(model: Model, { query, permission }: { query: Query; permission: string }): ViewAs {
  const whole = profileOf(model, { ...query, resource: undefined, subject: undefined });
  const profile = trimProfile(whole, query);
  return {
    profile,
    sources: profile.subjects.map(({ source }) => describeSource(model, source)),
    subjects: [...new Map(whole.subjects.map(({ id, name }) => [id, { id, name }])).values()],
    ...callSequence(model, query, existing(model, 'resource', query.resource), permission),
  };
}

export function profileText(
  model: Model,
  { query, format }: { query: ProfileQuery; format: 'json' | 'xml' },
): string {
  return (format === 'json' ? writeProfileJson : writeProfileXml)(profileOf(model, query));
}

export function profileAction(
  model: Model,
  { query, action }: { query: Query; action: Action },
): ActionResult {
  return validateAction(profileOf(model, query), existing(model, 'resource', query.resource), action);
}

/** Why each dead grant is dead. */
export function grantFaults(model: Model, at: number): Map<string, string> {
  return new Map(
    model.grants.flatMap((grant): [string, string][] => {
      const basis = grantBasis(policyOf(model), grant, at);
      return 'fault' in basis ? [[grant.id, basis.fault]] : [];
    }),
  );
}
