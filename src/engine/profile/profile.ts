import type { Depth } from '../../model/layers';
import type { AccessFilter, AccessValidator, Attributes, Credentials } from '../../model/model';
import { isoTime } from '../../model/time';

export interface ProfileQuery {
  /** A user's id, or the name of an outsider. */
  principal: string;
  /** Milliseconds since 1970. */
  at: number;
  place?: string;
  /** Trims the profile to one resource. */
  resource?: string;
  /** Trims the profile to one subject, so that views are not combined. */
  subject?: string;
  /** Without them, the principal counts as authenticated. */
  credentials?: Credentials;
  /** Without it, 4. */
  depth?: Depth;
}

export type ProfileFilter = Pick<AccessFilter, 'id' | 'resource' | 'handler' | 'permission' | 'parameters'> &
  Partial<Pick<AccessFilter, 'hours' | 'places' | 'condition'>>;

export type ProfileValidator = Omit<AccessValidator, 'role' | 'name'>;

export type Source =
  | { kind: 'own' }
  | { kind: 'delegated'; from: string }
  | { kind: 'granted'; from: string; grant: string; role: string }
  /** Depth 1, where whoever is logged in may do anything. */
  | { kind: 'unenforced' }
  /** An outside policy answered. */
  | { kind: 'outside' };

export interface SubjectProfile {
  /** A role's id, or `grant:` and a grant's id. A grant has an entry for each role that it draws on. */
  id: string;
  name: string;
  source: Source;
  /** What handlers see as `actor`. Under a grant it is the giver, so that the view stays one of theirs. */
  actor: Attributes;
  /** Those of one resource and permission make one view, in this order. */
  filters: ProfileFilter[];
  validators: ProfileValidator[];
}

/** A view that the principal would have, but for a condition, an exclusion or the state of a grant. */
export interface Withheld {
  subject: string;
  resource: string;
  permission: string;
  reason: string;
}

/** All that a platform needs to make one principal's views, at one time and place. Plain JSON. */
export interface Profile {
  principal: string;
  /** ISO 8601. */
  at: string;
  place?: string;
  /** Why there is nothing at all. */
  refusal?: string;
  subjects: SubjectProfile[];
  withheld: Withheld[];
}

/** The one question that a platform puts to access control, whatever answers it. */
export type AccessControl = (query: ProfileQuery) => Profile | Promise<Profile>;

export function emptyProfile({ principal, at, place }: ProfileQuery): Profile {
  return { principal, at: isoTime(at), ...(place !== undefined && { place }), subjects: [], withheld: [] };
}

/** Keeps what concerns one resource, one subject, or both. A subject left with no filter goes. */
export function trimProfile(
  profile: Profile,
  { resource, subject }: Pick<ProfileQuery, 'resource' | 'subject'>,
): Profile {
  const onResource = (item: { resource: string }): boolean => (resource ?? item.resource) === item.resource;
  const isNamed = (id: string): boolean => (subject ?? id) === id;
  return {
    ...profile,
    subjects: profile.subjects
      .map((each) => ({
        ...each,
        filters: each.filters.filter(onResource),
        validators: each.validators.filter(onResource),
      }))
      .filter(({ id, filters }) => isNamed(id) && filters.length > 0),
    withheld: profile.withheld.filter((each) => onResource(each) && isNamed(each.subject)),
  };
}

/** The permissions under which a profile has a view of a resource. */
export function permissionsOn({ subjects }: Profile, resource: string): string[] {
  const filters = subjects.flatMap((each) => each.filters).filter((each) => each.resource === resource);
  return [...new Set(filters.map(({ permission }) => permission))];
}
