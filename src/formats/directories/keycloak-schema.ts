import * as z from 'zod';

const name = z.string().min(1);
const names = z.array(name).default([]);
const text = z.string().nullish();

/** Read as entries, since `z.record` drops a key named `__proto__`. */
function byClient<Item>(item: z.ZodType<Item>): z.ZodType<[string, Item][]> {
  const entries = (value: unknown): unknown =>
    typeof value === 'object' || value === undefined ? Object.entries(value ?? {}) : value;
  return z.preprocess(entries, z.array(z.tuple([z.string(), item]))).default([]);
}

const holder = { realmRoles: names, clientRoles: byClient(names) };
const role = z.object({ name, composites: z.object({ realm: names, client: byClient(names) }).nullish() });

export interface RoleHolder {
  realmRoles: string[];
  clientRoles: [string, string[]][];
}

export interface RealmGroup extends RoleHolder {
  name: string;
  subGroups: RealmGroup[];
}

const group: z.ZodType<RealmGroup> = z.object({
  name,
  ...holder,
  subGroups: z.lazy(() => z.array(group)).default([]),
});

const decisionStrategy = z.enum(['UNANIMOUS', 'AFFIRMATIVE', 'CONSENSUS']).nullish();

const policy = z.object({
  name,
  type: name,
  logic: z.enum(['POSITIVE', 'NEGATIVE']).nullish(),
  decisionStrategy,
  config: z.record(z.string(), z.unknown()).default({}),
});

const settings = z.object({
  policyEnforcementMode: z.enum(['ENFORCING', 'PERMISSIVE', 'DISABLED']).nullish(),
  decisionStrategy,
  resources: z
    .array(
      z.object({
        name,
        type: text,
        owner: z.unknown().optional(),
        scopes: z.array(z.object({ name })).default([]),
      }),
    )
    .default([]),
  policies: z.array(policy).default([]),
});

export const realmSchema = z.object({
  realm: name,
  enabled: z.boolean().nullish(),
  users: z
    .array(
      z.object({
        username: name,
        firstName: text,
        lastName: text,
        enabled: z.boolean().nullish(),
        groups: names,
        ...holder,
      }),
    )
    .optional(),
  groups: z.array(group).default([]),
  roles: z.object({ realm: z.array(role).default([]), client: byClient(z.array(role)) }).optional(),
  clients: z
    .array(
      z.object({ clientId: text, enabled: z.boolean().nullish(), authorizationSettings: settings.nullish() }),
    )
    .default([]),
});

export type Settings = z.output<typeof settings>;
export type KeycloakPolicy = z.output<typeof policy>;
