import * as z from 'zod';
import { InputError } from '../../model/input-error';
import { counted } from '../../model/words';
import { quoted, type Builder } from '../builder';
import { isRecord } from '../record';
import { distinctIds, Memberships } from './groups';
import { checked, type JsonSource } from './json';

const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

/** SCIM's attribute names ignore case, and null means absent. */
function scimObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const names = new Map(Object.keys(shape).map((name) => [name.toLowerCase(), name]));
  const respelt = (value: unknown): unknown =>
    isRecord(value)
      ? Object.fromEntries(
          Object.entries(value).flatMap(([key, each]) =>
            each !== null && names.has(key.toLowerCase()) ? [[names.get(key.toLowerCase()), each]] : [],
          ),
        )
      : value;
  return z.preprocess(respelt, z.object(shape));
}

const text = z.string().trim().normalize().optional();
const reference = scimObject({ value: text, display: text, type: text, $ref: text });
const references = z
  .array(z.preprocess((each) => (typeof each === 'string' ? { value: each } : each), reference))
  .optional();
const fields = {
  schemas: z.array(z.string()).optional(),
  id: text,
  userName: text,
  displayName: text,
  name: scimObject({ formatted: text, givenName: text, familyName: text }).optional(),
  title: text,
  active: z.union([z.boolean(), z.stringbool()], { error: 'expected true or false' }).optional(),
  groups: references,
  roles: references,
  entitlements: references,
  members: references,
  [ENTERPRISE]: scimObject({
    department: text,
    manager: z
      .preprocess((each) => (typeof each === 'string' ? { value: each } : each), reference)
      .optional(),
  }).optional(),
};
const resource = scimObject(fields);
const list = scimObject({
  totalResults: z.coerce.number().optional(),
  Resources: z.array(z.unknown()).optional(),
});
const READ = new Set(Object.keys(fields).map((name) => name.toLowerCase()));

type Resource = z.output<typeof resource>;

export function isScim(json: unknown): boolean {
  const first: unknown = Array.isArray(json) ? json[0] : json;
  return (
    isRecord(first) &&
    Object.entries(first).some(
      ([key, value]) => /^schemas$/i.test(key) && /urn:(ietf:params:)?scim:/i.test(JSON.stringify(value)),
    )
  );
}

function collect(
  builder: Builder,
  sources: readonly JsonSource[],
): Record<'user' | 'group', Map<string, Resource>> {
  const found = { user: new Map<string, Resource>(), group: new Map<string, Resource>() };
  const unread = new Set<string>();
  let [promised, read, others] = [0, 0, 0];
  for (const source of sources) {
    const { json } = source;
    const page = Array.isArray(json) ? {} : checked(list, json, source, []);
    const isList = page.Resources !== undefined || page.totalResults !== undefined;
    const items: unknown[] = Array.isArray(json) ? json : isList ? (page.Resources ?? []) : [json];
    promised = Math.max(promised, page.totalResults ?? 0);
    read += items.length;
    items.forEach((item, index) => {
      const each = checked(
        resource,
        item,
        source,
        Array.isArray(json) ? [index] : isList ? ['Resources', index] : [],
      );
      const isGroup = each.members || each.schemas?.some((urn) => /:Group$/i.test(urn));
      const [kind, name] = each.userName
        ? (['user', each.userName] as const)
        : (['group', isGroup ? each.displayName || each.id : undefined] as const);
      if (!name) return void others++;
      const twin = found[kind].get(each.id || name);
      if (twin && JSON.stringify(twin) !== JSON.stringify(each))
        throw new InputError(`the ${kind} “${name}” appears twice, with different content`, {
          file: source.name,
        });
      found[kind].set(each.id || name, { ...each });
      for (const key of Object.keys(item as object)) if (!READ.has(key.toLowerCase())) unread.add(key);
    });
  }
  if (read < promised)
    builder.warn(
      `the list has ${counted(promised, 'result')}, and only ${read} are here. Import all its pages together.`,
    );
  else if (found.user.size > 0) builder.topics.add('people');
  if (others > 0)
    builder.warn(`left out ${counted(others, 'resource')} with neither a userName nor members.`);
  if (unread.size > 0) builder.warn(`left out the attributes ${quoted([...unread].sort(), 40)}.`);
  return found;
}

/** Reads SCIM 2 users and groups: single, in arrays or in list responses. @throws InputError */
export function readScim(builder: Builder, sources: readonly JsonSource[]): void {
  builder.place = { file: sources.map(({ name }) => name).join(', ') };
  const { user: users, group: groups } = collect(builder, sources);
  for (const user of users.values())
    for (const { value, display } of user.groups ?? [])
      if (value && !groups.has(value)) groups.set(value, { displayName: display });
  const userIds = distinctIds(builder, 'user', users.keys(), (key) => users.get(key)!.userName!, String);
  const groupIds = distinctIds(
    builder,
    'group',
    groups.keys(),
    (key) => groups.get(key)!.displayName || key,
    String,
  );
  const memberships = new Memberships();

  for (const [key, each] of users) {
    const user = builder.entity('user', userIds.get(key)!);
    const name =
      each.displayName ||
      each.name?.formatted ||
      `${each.name?.givenName ?? ''} ${each.name?.familyName ?? ''}`.trim();
    if (name && name !== user.id) user.name = name;
    if (each.active !== undefined) builder.topics.add('status');
    if (each.active === false) user.status = 'disabled';
    const { department, manager } = each[ENTERPRISE] ?? {};
    builder.attribute(user.id, 'department', department);
    builder.attribute(user.id, 'manager', manager?.value && (userIds.get(manager.value) ?? manager.value));
    for (const { value } of each.groups ?? [])
      if (value) memberships.add('user', user.id, groupIds.get(value)!);
    const held = [
      ['position', each.title === undefined ? undefined : [{ value: each.title }]],
      ['role', each.roles],
      ['operation', each.entitlements],
    ] as const;
    for (const [kind, values] of held) {
      if (values) builder.topics.add(`user>${kind}`);
      for (const { value } of values ?? []) if (value) builder.link('user', user.id, kind, value);
    }
  }

  const [unknown, stray] = [new Set<string>(), new Set<string>()];
  for (const [key, { members }] of groups) {
    const { id } = builder.entity('group', groupIds.get(key)!);
    builder.topics.add('user>group');
    for (const { value, display, type, $ref } of members ?? []) {
      if (!value) continue;
      const said = (type ?? /\b(User|Group)s\/[^/]*$/.exec($ref ?? '')?.[1])?.toLowerCase();
      if (said !== 'group' && userIds.has(value)) memberships.add('user', userIds.get(value)!, id);
      else if (said !== 'user' && groupIds.has(value)) memberships.add('group', groupIds.get(value)!, id);
      else if (said === 'user' && (unknown.has(value) || !builder.has('user', value))) {
        Object.assign(builder.entity('user', value), { status: 'disabled' }, display && { name: display });
        memberships.add('user', value, id);
        unknown.add(value);
      } else stray.add(display || value);
    }
  }
  memberships.writeTo(builder);
  if (unknown.size > 0)
    builder.warn(
      `disabled ${counted(unknown.size, 'member')} whose user record is not here. Import the users together with the groups.`,
    );
  if (stray.size > 0) builder.warn(`left out members that are not in the file: ${quoted(stray, 5)}.`);
}
