import * as z from 'zod';
import { obtain } from '../../model/memo';
import { counted } from '../../model/words';
import { quoted, type Builder } from '../builder';
import type { KeycloakPolicy, Settings } from './keycloak-schema';

interface Server {
  client: string;
  enabled: boolean;
  /** By path, each with itself and all the groups below it. */
  groups: ReadonlyMap<string, { below: string[] }>;
}

/** Anyone who is one of these, each as "kind:id". Or the reason why no such list says the same. */
type Audience = Set<string> | { inexact: string };

const MOST_NESTING = 50;
const NAMES = z.array(z.string());
const ROLES = z.array(z.object({ id: z.string(), required: z.boolean().nullish() }));
const GROUPS = z.array(z.object({ path: z.string(), extendChildren: z.boolean().nullish() }));

/** A policy's settings are JSON inside strings. */
function setting<Item>(
  builder: Builder,
  policy: KeycloakPolicy,
  key: string,
  schema: z.ZodType<Item[]>,
): Item[] {
  try {
    return schema.parse(JSON.parse(String(policy.config[key] ?? '[]')));
  } catch {
    throw builder.fault(`the “${key}” of the policy “${policy.name}” cannot be read`);
  }
}

/** "Any of" is a union. "All of" is exact only if one list lies within all the others. */
function combine(audiences: Audience[], anyWillDo: boolean, inexact: string): Audience {
  const lists = audiences.filter((each) => each instanceof Set);
  if (lists.length < audiences.length) return audiences.find((each) => !(each instanceof Set))!;
  if (anyWillDo || lists.length === 0) return new Set(lists.flatMap((list) => [...list]));
  const least = lists.reduce((a, b) => (b.size < a.size ? b : a));
  return lists.every((list) => [...least].every((each) => list.has(each))) ? least : { inexact };
}

function audiencesIn(
  builder: Builder,
  server: Server,
  policies: KeycloakPolicy[],
): (policy: KeycloakPolicy) => Audience {
  const byName = new Map(policies.map((policy) => [policy.name, policy]));
  const known = new Map<KeycloakPolicy, Audience>();
  const audienceOf = (policy: KeycloakPolicy, depth = 0): Audience =>
    obtain(known, policy, (): Audience => {
      const because = (reason: string): { inexact: string } => ({ inexact: `“${policy.name}” ${reason}` });
      if ((policy.logic ?? 'POSITIVE') !== 'POSITIVE') return because('is negated');
      if (depth > MOST_NESTING) return because('applies itself, or is nested too deep');
      if (policy.type === 'user')
        return new Set(setting(builder, policy, 'users', NAMES).map((id) => `user:${id}`));
      if (policy.type === 'role') {
        const roles = setting(builder, policy, 'roles', ROLES);
        const required = roles.filter((role) => role.required);
        if (required.length > 1) return because('requires several roles at once');
        return new Set((required.length > 0 ? required : roles).map(({ id }) => `role:${id}`));
      }
      if (policy.type === 'group') {
        if (policy.config.groupsClaim) return because('takes groups from a token');
        const paths = setting(builder, policy, 'groups', GROUPS).flatMap(
          ({ path, extendChildren }) => (extendChildren && server.groups.get(path)?.below) || [path],
        );
        return new Set(paths.map((path) => `group:${path}`));
      }
      if (!['aggregate', 'resource', 'scope'].includes(policy.type))
        return because(`is a ${policy.type} policy`);
      const applied = setting(builder, policy, 'applyPolicies', NAMES).map((name) =>
        byName.has(name)
          ? audienceOf(byName.get(name)!, depth + 1)
          : because('applies a policy that is not in the export'),
      );
      if (policy.decisionStrategy === 'CONSENSUS' && applied.length > 1)
        return because('decides by consensus');
      return combine(
        applied,
        policy.decisionStrategy === 'AFFIRMATIVE',
        because('needs several policies at once').inexact,
      );
    });
  return audienceOf;
}

/** Makes an operation of each scope of each resource, and grants it only where that says exactly what Keycloak does. */
export function readAuthorization(builder: Builder, server: Server, settings: Settings): void {
  const { client } = server;
  builder.topics.add('role>operation').add('user>operation').add('group>operation');
  const audienceOf = audiencesIn(builder, server, settings.policies);
  const permissions = settings.policies
    .filter(({ type }) => ['resource', 'scope', 'uma'].includes(type))
    .map((policy) => ({
      policy,
      resources: new Set(setting(builder, policy, 'resources', NAMES)),
      scopes: new Set(setting(builder, policy, 'scopes', NAMES)),
      type: policy.config.defaultResourceType,
    }));
  const mode = settings.policyEnforcementMode ?? 'ENFORCING';
  const withheld = new Map<string, string[]>();
  const [made, missing] = [new Set<string>(), new Set<string>()];

  for (const resource of settings.resources) {
    const near = permissions.filter(({ resources, scopes, type }) =>
      resources.size > 0 ? resources.has(resource.name) : (type && type === resource.type) || scopes.size > 0,
    );
    for (const scope of resource.scopes.length > 0 ? resource.scopes.map(({ name }) => name) : [undefined]) {
      const id = [client, resource.name, ...(scope ? [scope] : [])].join(':');
      if (made.has(id)) throw builder.fault(`two different operations would both be called “${id}”`);
      made.add(builder.entity('operation', id).id);
      const applying = near.filter(
        ({ policy, scopes }) => policy.type === 'resource' || scopes.size === 0 || scopes.has(scope ?? ''),
      );
      // A refusal by a permission on a typed resource stands even under the affirmative strategy.
      const anyWillDo =
        settings.decisionStrategy === 'AFFIRMATIVE' &&
        !(resource.type && applying.some(({ policy }) => policy.type === 'resource'));
      const obstacle =
        (!server.enabled && 'the client is disabled') ||
        (mode === 'DISABLED' && 'enforcement is off, so Keycloak permits everyone') ||
        (!!resource.owner && 'the resource has an owner of its own') ||
        (mode === 'PERMISSIVE' &&
          applying.length === 0 &&
          'no permission applies, so Keycloak permits everyone') ||
        (applying.some(
          ({ policy, scopes, type }) => policy.type === 'scope' && (type || scopes.size === 0),
        ) &&
          'a scope permission applies by type or names no scope');
      const audience = obstacle
        ? { inexact: obstacle }
        : combine(
            applying.map(({ policy }) => audienceOf(policy)),
            anyWillDo,
            'several permissions must agree',
          );
      if (!(audience instanceof Set)) {
        obtain(withheld, audience.inexact, () => []).push(id);
        continue;
      }
      for (const subject of audience) {
        const [kind, name] = subject.split(/:(.*)/s) as ['user' | 'group' | 'role', string];
        if (builder.has(kind, name)) builder.link(kind, name, 'operation', id);
        else missing.add(name);
      }
    }
  }
  for (const [reason, ids] of withheld) builder.warn(`${reason}, so nobody is granted ${quoted(ids, 5)}.`);
  if (missing.size > 0)
    builder.warn(`the policies of “${client}” name ${quoted(missing, 5)}, which the export lacks.`);
  builder.warn(
    `the client “${client}” has ${counted(settings.resources.length, 'resource')} and ${counted(settings.policies.length, 'policy', 'policies')}. Only the grants that they come to are kept.`,
  );
}
