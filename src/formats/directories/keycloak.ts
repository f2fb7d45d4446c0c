import { obtain } from '../../model/memo';
import { counted } from '../../model/words';
import { quoted, type Builder } from '../builder';
import { isRecord } from '../record';
import { checked, type JsonSource } from './json';
import { readAuthorization } from './keycloak-authorization';
import { realmSchema, type RealmGroup, type RoleHolder } from './keycloak-schema';

export function isKeycloak(json: unknown): boolean {
  const first: unknown = Array.isArray(json) ? json[0] : json;
  return isRecord(first) && typeof first.realm === 'string' && !('format' in first);
}

/** Reads a realm, which may be spread over files as Keycloak exports its users. @throws InputError */
export function readKeycloak(builder: Builder, sources: readonly JsonSource[]): void {
  builder.place = { file: sources.map(({ name }) => name).join(', ') };
  const parts = sources.flatMap((source) =>
    Array.isArray(source.json)
      ? source.json.map((each, index) => checked(realmSchema, each, source, [index]))
      : [checked(realmSchema, source.json, source, [])],
  );
  const realms = new Set(parts.map(({ realm }) => realm));
  if (realms.size > 1) throw builder.fault(`these are the realms ${quoted(realms)}. Import one at a time`);

  const owners = new Map<string, string>();
  const role = (client: string, name: string): string => {
    const id = client ? `${client}/${name}` : name;
    if (obtain(owners, id, () => client) !== client)
      throw builder.fault(`two different roles would both be called “${id}”`);
    return builder.entity('role', id).id;
  };
  const rolesOf = ({ realmRoles, clientRoles }: RoleHolder): string[] => [
    ...realmRoles.map((name) => role('', name)),
    ...clientRoles.flatMap(([client, names]) => names.map((name) => role(client, name))),
  ];
  for (const { roles } of parts) {
    if (!roles) continue;
    builder.topics.add('role>role');
    for (const [client, list] of [['', roles.realm] as const, ...roles.client]) {
      for (const { name, composites } of list) {
        const id = role(client, name);
        for (const part of rolesOf({
          realmRoles: composites?.realm ?? [],
          clientRoles: composites?.client ?? [],
        }))
          builder.link('role', id, 'role', part);
      }
    }
  }

  // Only a position can carry roles, so a group that has any, itself or from above, is a position too.
  const groups = new Map<string, { carries: boolean; below: string[] }>();
  const readGroup = (group: RealmGroup, parent: string): string[] => {
    const path = `${parent}/${group.name}`;
    if (groups.has(path)) throw builder.fault(`two groups have the path “${path}”`);
    const [roles, inherits] = [rolesOf(group), groups.get(parent)?.carries ?? false];
    const known = { carries: inherits || roles.length > 0, below: [path] };
    groups.set(builder.entity('group', path).id, known);
    for (const id of roles) builder.link('position', path, 'role', id);
    if (inherits) builder.link('position', path, 'position', parent);
    if (known.carries) builder.topics.add('position>role').add('position>position').add('user>position');
    return (known.below = known.below.concat(group.subGroups.flatMap((each) => readGroup(each, path))));
  };
  for (const part of parts) for (const group of part.groups) readGroup(group, '');

  const realmIsOff = parts.some(({ enabled }) => enabled === false);
  const [seen, stray] = [new Set<string>(), new Set<string>()];
  let unsaid = 0;
  // Keycloak makes some client roles itself. One that the file neither declares nor uses in a policy grants nothing here.
  const policies = JSON.stringify(
    parts.flatMap(({ clients }) => clients.map((each) => each.authorizationSettings?.policies)),
  );
  const undeclared = new Set<string>();
  const isKnown = (client: string, name: string): boolean => {
    const id = `${client}/${name}`;
    if (
      parts.every(({ roles }) => !roles) ||
      owners.has(id) ||
      !/^[\w.-]+$/.test(name) ||
      policies.includes(name)
    )
      return true;
    undeclared.add(id);
    return false;
  };
  for (const each of parts.flatMap(({ users }) => users ?? [])) {
    if (seen.has(each.username)) throw builder.fault(`the user “${each.username}” appears twice`);
    const user = builder.entity('user', each.username);
    seen.add(user.id);
    const name = `${each.firstName ?? ''} ${each.lastName ?? ''}`.trim();
    if (name) user.name = name;
    if (typeof each.enabled !== 'boolean') unsaid++;
    if (!each.enabled || realmIsOff) user.status = 'disabled';
    const clientRoles = each.clientRoles.map(([client, names]): [string, string[]] => [
      client,
      names.filter((one) => isKnown(client, one)),
    ]);
    for (const id of rolesOf({ ...each, clientRoles })) builder.link('user', user.id, 'role', id);
    for (const path of each.groups.map((group) => (group.startsWith('/') ? group : `/${group}`))) {
      if (groups.has(path)) builder.link('user', user.id, 'group', path);
      else stray.add(path);
      if (groups.get(path)?.carries) builder.link('user', user.id, 'position', path);
    }
  }
  if (undeclared.size > 0)
    builder.warn(
      `left out client roles that users hold, but that the file does not declare: ${quoted(undeclared)}.`,
    );
  if (seen.size > 0) builder.topics.add('people').add('status').add('user>role').add('user>group');
  else
    builder.warn(
      'the export has no users. If Keycloak wrote them to other files, import those together with it.',
    );
  if (realmIsOff) builder.warn('the realm is disabled, and so are all its users.');
  if (unsaid > 0) builder.warn(`disabled ${counted(unsaid, 'user')} not marked as enabled.`);
  if (stray.size > 0)
    builder.warn(`left out memberships of groups that are not in the export: ${quoted(stray, 5)}.`);

  for (const { clientId, enabled, authorizationSettings } of parts.flatMap(({ clients }) => clients)) {
    if (clientId && authorizationSettings)
      readAuthorization(
        builder,
        { client: clientId, enabled: enabled !== false, groups },
        authorizationSettings,
      );
  }
  builder.warn(
    'left out credentials, attributes, default roles for new users, and the settings of the realm and its clients.',
  );
}
