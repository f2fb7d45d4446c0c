import { describeCycle } from '../../model/cycles';
import { find, label, nameOf } from '../../model/lookup';
import { groupBy, memo } from '../../model/memo';
import type { AccessFilter, Attributes, Model, Principals, ViewGrant } from '../../model/model';
import { GRANT, permissionsIn } from '../../model/profiles';
import { describeTime, parseTime } from '../../model/time';
import { policyOf, type Policy } from '../decision/policy';
import { ACTOR_FIELDS } from '../decision/scope';
import { authenticationFault, isLoggedIn, type AccessFault } from '../decision/system-access';
import { unmetCondition } from './conditions';
import {
  emptyProfile,
  trimProfile,
  type AccessControl,
  type Profile,
  type ProfileFilter,
  type ProfileQuery,
  type ProfileValidator,
} from './profile';
import { subjectsOf } from './subjects';

/** One role's filters for one resource and permission. */
interface RoleView {
  role: string;
  resource: string;
  permission: string;
  filters: AccessFilter[];
}

const viewsByRole = memo((filters: Model['filters']): Map<string, RoleView[]> => {
  const groups = groupBy(filters, (each) => JSON.stringify([each.role, each.resource, each.permission]));
  const views = [...groups.values()].map((group) => {
    const { role, resource, permission } = group[0]!;
    return { role, resource, permission, filters: group };
  });
  return groupBy(views, ({ role }) => role);
});

const validatorsByRole = memo((validators: Model['validators']) => groupBy(validators, ({ role }) => role));

function viewsOf(model: Model, role: string): RoleView[] {
  const views = viewsByRole(model.filters).get(role) ?? [];
  return views.filter(({ resource }) => find(model, 'resource', resource));
}

function validatorsOf(model: Model, role: string, views: readonly RoleView[]): ProfileValidator[] {
  return (validatorsByRole(model.validators).get(role) ?? [])
    .filter(({ resource, permission }) =>
      views.some((view) => view.resource === resource && (permission ?? view.permission) === view.permission),
    )
    .map(({ id, resource, handler, parameters, permission, hint, exception }) =>
      defined({ id, resource, handler, permission, parameters, hint, exception }),
    );
}

function defined<Item extends object>(item: Item): Item {
  return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined)) as Item;
}

function entryOf(filter: AccessFilter, permission = filter.permission): ProfileFilter {
  const { id, resource, handler, parameters, hours, condition } = filter;
  const places = filter.places.length > 0 ? filter.places : undefined;
  return defined({ id, resource, handler, permission, parameters, hours, places, condition });
}

/** A user as a condition sees them, as plain data. */
export function actorOf(policy: Policy, user: string, at: number): Attributes {
  const actor = { user, at, credentials: { kind: 'valid' } } as const;
  const fields = [...ACTOR_FIELDS].map(([name, { read }]) => [name, read(policy, actor)]);
  return { ...find(policy.model, 'user', user)?.attributes, ...(Object.fromEntries(fields) as Attributes) };
}

/** A user's id is never an outsider's name, so neither can pose as the other. */
function isAmong(model: Model, { users, outsiders }: Principals, principal: string): boolean {
  return (find(model, 'user', principal) ? users : outsiders).includes(principal);
}

const ACCESS_FAULTS: Record<AccessFault['kind'], string> = {
  'unknown-user': 'has no account, and no grant names them',
  disabled: 'is disabled',
  'not-logged-in': 'is not logged in',
  'no-ticket': 'has no Kerberos ticket',
  'ticket-not-valid': 'has a Kerberos ticket that is not valid at this time',
};

/** Why layer 1 turns a principal away. An outsider gets in only as someone whom a grant names. */
export function identityFault(model: Model, query: ProfileQuery): string | undefined {
  const { principal: user, at, credentials = { kind: 'valid' } } = query;
  let kind = authenticationFault(model, { user, at, credentials })?.kind;
  if (kind === 'unknown-user' && model.grants.some(({ to }) => to.outsiders.includes(user)))
    kind = isLoggedIn(credentials) ? undefined : 'not-logged-in';
  return kind && `${nameOf(model, 'user', user)} ${ACCESS_FAULTS[kind]}.`;
}

/**
 * A principal's profile: the union of their subjects' profiles and of the views granted to them. Views come with
 * roles, at depth 3, and their conditions with regulations, at depth 4.
 */
export function profileOf(model: Model, query: ProfileQuery): Profile {
  const { principal, at, depth = 4 } = query;
  const [policy, profile] = [policyOf(model), emptyProfile(query)];
  const refusal = identityFault(model, query) ?? layerFault(policy, query);
  if (refusal) return { ...profile, refusal };

  if (depth === 1) {
    const filters = model.resources.flatMap(({ id: resource }) =>
      permissionsIn(model, resource)
        .filter((permission) => permission !== GRANT)
        .map((permission) => ({ id: 'unenforced', resource, handler: 'allow', permission, parameters: {} })),
    );
    const [source, actor] = [{ kind: 'unenforced' } as const, actorOf(policy, principal, at)];
    profile.subjects.push({ id: 'anyone', name: 'Anyone logged in', source, actor, filters, validators: [] });
  } else {
    addRoles(profile, policy, query);
    for (const grant of model.grants)
      if (isAmong(model, grant.to, principal)) addGrant(profile, policy, query, grant);
  }
  return trimProfile(profile, query);
}

/** A model behind the interface that platforms call. */
export function modelAccessControl(model: Model): AccessControl {
  return (query) => profileOf(model, query);
}

function layerFault({ model, cycle }: Policy, { principal, depth = 4 }: ProfileQuery): string | undefined {
  // A RADIUS server checks the access list as part of letting someone in.
  if (depth === 2 || (depth === 1 && model.systemAccess.mechanism === 'radius'))
    return 'The access list decides alone, and it has no entries for resources. Views come with roles, at depth 3.';
  if (depth === 1)
    return find(model, 'user', principal)
      ? undefined
      : `${principal} has no account. Grants apply from depth 3.`;
  return cycle && `Roles cannot be worked out, as ${describeCycle(model, cycle)}.`;
}

/** The first condition that keeps a view shut. Dropping just its filter would widen the view. */
function shut(
  { filters }: RoleView,
  actor: Attributes,
  { principal, at, place, depth = 4 }: ProfileQuery,
): string | undefined {
  if (depth < 4) return undefined;
  for (const filter of filters) {
    const reason = unmetCondition(filter, { actor, at, place }, actor.id !== principal);
    if (reason !== undefined) return reason;
  }
  return undefined;
}

function addRoles(profile: Profile, policy: Policy, query: ProfileQuery): void {
  const { model } = policy;
  const { held, barred } = subjectsOf(policy, query.principal, query.at);
  const actor = actorOf(policy, query.principal, query.at);
  for (const role of [...held.keys(), ...barred.keys()]) {
    const open = viewsOf(model, role).filter((view) => {
      const { resource, permission } = view;
      const isLent = permission === GRANT && held.get(role)?.kind === 'delegated';
      const reason =
        barred.get(role) ?? (isLent ? 'a delegated role cannot grant' : shut(view, actor, query));
      if (reason !== undefined) profile.withheld.push({ subject: role, resource, permission, reason });
      return reason === undefined;
    });
    if (open.length === 0) continue;
    profile.subjects.push({
      id: role,
      name: nameOf(model, 'role', role),
      source: held.get(role)!,
      actor,
      filters: open.flatMap(({ filters }) => filters.map((filter) => entryOf(filter))),
      validators: validatorsOf(model, role, open),
    });
  }
}

/** What a grant draws on at a moment: the giver's rights to grant, and the views meant. Else why it is dead. */
export function grantBasis(
  policy: Policy,
  grant: ViewGrant,
  at: number,
): { rights: RoleView[]; views: RoleView[] } | { fault: string } {
  const { model } = policy;
  const [giver, resource] = [nameOf(model, 'user', grant.from), nameOf(model, 'resource', grant.resource)];
  const [start, end] = [grant.start, grant.end].map((time) =>
    time === undefined ? time : (parseTime(time) ?? NaN),
  );
  if (start !== undefined && !(start <= at)) return { fault: `it starts on ${describeTime(start)}` };
  if (end !== undefined && !(at < end)) return { fault: `it ended on ${describeTime(end)}` };
  if (find(model, 'user', grant.from)?.status !== 'active')
    return { fault: `${giver} is not an active user` };

  // A delegated role is not the giver's own: granting from it would pass on what may not be passed on.
  const own = [...subjectsOf(policy, grant.from, at).held]
    .flatMap(([role, { kind }]) => (kind === 'own' ? viewsOf(model, role) : []))
    .filter((view) => view.resource === grant.resource);
  const rights = own.filter(({ permission }) => permission === GRANT);
  if (rights.length === 0) return { fault: `${giver} does not hold “grant” on ${resource}` };
  const views = own.filter(
    ({ role, permission }) =>
      permission !== GRANT &&
      grant.permissions.includes(permission) &&
      (grant.roles.length === 0 || grant.roles.includes(role)),
  );
  return views.length > 0 ? { rights, views } : { fault: `${giver} has no such view of ${resource}` };
}

/** A granted view is the giver's as they would have it here and now, narrowed by the filters of their right to grant. */
function addGrant(profile: Profile, policy: Policy, query: ProfileQuery, grant: ViewGrant): void {
  const { model } = policy;
  const [id, { from, resource }] = [`grant:${grant.id}`, grant];
  const basis = grantBasis(policy, grant, query.at);
  const reasons = new Map<string, string>();
  const given = new Set<string>();
  if (!('fault' in basis)) {
    const actor = actorOf(policy, from, query.at);
    for (const right of basis.rights) {
      const mayReceive = right.filters.every(({ among }) => !among || isAmong(model, among, query.principal));
      const hindrance = mayReceive
        ? shut(right, actor, query)
        : `${nameOf(model, 'user', from)} may not grant to ${nameOf(model, 'user', query.principal)}`;
      for (const [role, views] of groupBy(basis.views, (view) => view.role)) {
        const open = views.filter((view) => {
          const reason = hindrance ?? shut(view, actor, query);
          if (reason === undefined) given.add(view.permission);
          else reasons.set(view.permission, reason);
          return reason === undefined;
        });
        if (open.length === 0) continue;
        profile.subjects.push({
          id,
          name: label(grant),
          source: { kind: 'granted', from, grant: grant.id, role },
          actor,
          filters: open.flatMap(({ filters, permission }) =>
            [...filters, ...right.filters].map((filter) => entryOf(filter, permission)),
          ),
          validators: validatorsOf(model, role, open),
        });
      }
    }
  }
  for (const permission of grant.permissions.filter((each) => !given.has(each))) {
    const reason =
      'fault' in basis ? basis.fault : (reasons.get(permission) ?? 'the giver has no such view to give');
    profile.withheld.push({ subject: id, resource, permission, reason });
  }
}
