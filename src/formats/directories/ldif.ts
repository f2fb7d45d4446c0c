import { groupBy } from '../../model/memo';
import { counted } from '../../model/words';
import { quoted, type Builder } from '../builder';
import { Notes, type Wordings } from '../notes';
import type { SourceText } from '../source';
import { distinctIds, Memberships } from './groups';
import { dnKey, ldifEntries, type LdifEntry } from './ldif-syntax';

const CLASSES = {
  user: ['person', 'organizationalperson', 'inetorgperson', 'user', 'posixaccount', 'account', 'nsperson'],
  group: ['group', 'groupofnames', 'groupofuniquenames', 'groupofmembers', 'posixgroup', 'groupofurls'],
  role: [
    'nsroledefinition',
    'nsmanagedroledefinition',
    'nsnestedroledefinition',
    'nsfilteredroledefinition',
    'organizationalrole',
  ],
};
type Kind = keyof typeof CLASSES;

const WANTED = new Set(
  'objectclass uid samaccountname userprincipalname cn displayname title department departmentnumber ou manager member uniquemember memberuid memberof gidnumber nsroledn roleoccupant nsaccountlock logindisabled useraccountcontrol pwdaccountlockedtime'.split(
    ' ',
  ),
);

const SAY = {
  other: (count) =>
    `left out ${counted(count, 'entry that is', 'entries that are')} no person, group or role.`,
  stray: (count, names) =>
    `left out ${counted(count, 'link')} to what is not in the file: ${quoted(names, 3)}.`,
  dynamic: (_, names) => `the members of ${quoted(names, 5)} are chosen by a filter, which is not run.`,
  scope: (count) => `left out ${counted(count, 'link')} to a role that is defined for another branch.`,
  aci: (count) => `left out the access control instructions of ${counted(count, 'entry', 'entries')}.`,
} satisfies Wordings;

const all = (entry: LdifEntry, ...names: string[]): string[] =>
  names.flatMap((name) => entry.attributes.get(name) ?? []);
const first = (entry: LdifEntry, ...names: string[]): string | undefined => all(entry, ...names)[0];

function kindOf(entry: LdifEntry): Kind | undefined {
  const classes = all(entry, 'objectclass').map((name) => name.toLowerCase());
  if (classes.includes('computer') || classes.includes('contact')) return undefined;
  return (Object.keys(CLASSES) as Kind[]).find((kind) =>
    classes.some((name) => CLASSES[kind].includes(name)),
  );
}

function isLocked(entry: LdifEntry): boolean {
  const ACCOUNT_DISABLE = 2;
  return (
    all(entry, 'nsaccountlock', 'logindisabled').some((value) => value.toLowerCase() !== 'false') ||
    all(entry, 'useraccountcontrol').some(
      (value) => !/^\d+$/.test(value) || Number(value) & ACCOUNT_DISABLE,
    ) ||
    all(entry, 'pwdaccountlockedtime').length > 0 ||
    all(entry, 'nsroledn').some((dn) => dnKey(dn).startsWith('cn=nsmanageddisabledrole,'))
  );
}

/** Reads people, groups and roles from LDAP directories, Active Directory among them. @throws InputError */
export function readLdif(builder: Builder, sources: readonly SourceText[]): void {
  const notes = new Notes(builder);
  const everywhere = { file: sources.map(({ name }) => name).join(', ') };
  const entries = new Map<string, LdifEntry>();
  const unread = new Set<string>();
  for (const source of sources) {
    for (const entry of ldifEntries(source, WANTED)) {
      if (entry.partial)
        builder.warn(`the export holds only some of the members of “${entry.dn}”.`, {
          file: entry.file,
          line: entry.line,
        });
      builder.place = { file: entry.file, line: entry.line };
      if (entry.attributes.has('aci')) notes.add(SAY.aci);
      if (!kindOf(entry)) {
        notes.add(SAY.other);
        continue;
      }
      const twin = entries.get(dnKey(entry.dn));
      if (twin && JSON.stringify([...twin.attributes]) !== JSON.stringify([...entry.attributes]))
        throw builder.fault(`the entry “${entry.dn}” differs from that on line ${twin.line} of ${twin.file}`);
      entries.set(dnKey(entry.dn), entry);
      for (const name of entry.attributes.keys()) if (!WANTED.has(name) && name !== 'aci') unread.add(name);
    }
  }

  builder.place = everywhere;
  const byKind = groupBy(entries.values(), kindOf);
  const idsOf = (kind: Kind, ...names: string[]): Map<LdifEntry, string> =>
    distinctIds(
      builder,
      kind,
      byKind.get(kind) ?? [],
      (entry) => first(entry, ...names) ?? entry.dn,
      ({ dn }) => dnKey(dn),
    );
  const ids = {
    user: idsOf('user', 'uid', 'samaccountname', 'userprincipalname', 'cn'),
    group: idsOf('group', 'cn'),
    role: idsOf('role', 'cn'),
  };
  const [byUid, byGid] = [
    groupBy(ids.user.keys(), (entry) => first(entry, 'uid')),
    groupBy(ids.group.keys(), (entry) => first(entry, 'gidnumber')),
  ];
  const memberships = new Memberships();
  const resolve = (dn: string, ...kinds: Kind[]): { kind: Kind; id: string } | undefined => {
    const entry = entries.get(dnKey(dn));
    const kind = entry && kinds.find((each) => ids[each].has(entry));
    if (!kind) notes.add(SAY.stray, dn);
    return kind && { kind, id: ids[kind].get(entry)! };
  };
  // A role of the 389 Directory Server holds only below the entry that it stands in.
  const inScope = (member: string, role: string): boolean => {
    const holds = dnKey(member).endsWith(dnKey(role).replace(/^[^,]*/, ''));
    if (!holds) notes.add(SAY.scope);
    return holds;
  };

  for (const kind of ['user', 'group', 'role'] as const) {
    for (const [entry, id] of ids[kind]) {
      builder.place = { file: entry.file, line: entry.line };
      builder.entity(kind, id);
      if (entry.attributes.has('memberurl') || entry.attributes.has('nsrolefilter'))
        notes.add(SAY.dynamic, id);
      for (const dn of kind === 'role' ? [] : all(entry, 'memberof')) {
        const group = resolve(dn, 'group');
        if (group) memberships.add(kind as 'user' | 'group', id, group.id);
      }
      for (const dn of all(entry, 'nsroledn')) {
        const role = kind !== 'group' && resolve(dn, 'role');
        if (role && kind === 'user' && inScope(entry.dn, dn)) builder.link('user', id, 'role', role.id);
        if (role && kind === 'role' && inScope(dn, entry.dn)) builder.link('role', role.id, 'role', id);
      }
      if (kind === 'user') {
        describeUser(builder, id, entry);
        for (const dn of all(entry, 'manager').slice(0, 1))
          builder.attribute(id, 'manager', resolve(dn, 'user')?.id);
        for (const gid of all(entry, 'gidnumber'))
          for (const group of byGid.get(gid) ?? []) memberships.add('user', id, ids.group.get(group)!);
      } else if (kind === 'group') {
        for (const dn of all(entry, 'member', 'uniquemember')) {
          const member = resolve(dn, 'user', 'group');
          if (member) memberships.add(member.kind as 'user' | 'group', member.id, id);
        }
        for (const uid of all(entry, 'memberuid')) {
          const users = byUid.get(uid);
          if (users?.length === 1) memberships.add('user', ids.user.get(users[0]!)!, id);
          else notes.add(SAY.stray, uid);
        }
      } else {
        for (const dn of all(entry, 'roleoccupant')) {
          const user = resolve(dn, 'user');
          if (user) builder.link('user', user.id, 'role', id);
        }
      }
    }
  }
  builder.place = everywhere;
  memberships.writeTo(builder);
  notes.report();
  if (unread.size > 0) builder.warn(`left out the attributes ${quoted([...unread].sort(), 40)}.`);
  if (ids.user.size > 0) builder.topics.add('people').add('status').add('user>group');
  if (ids.role.size > 0) builder.topics.add('user>role');
}

function describeUser(builder: Builder, id: string, entry: LdifEntry): void {
  const user = builder.entity('user', id);
  const name = first(entry, 'displayname', 'cn');
  if (name && name !== id) user.name = name;
  if (isLocked(entry)) user.status = 'disabled';
  const unit = all(entry, 'ou').find((ou) => !/^(people|users)$/i.test(ou));
  builder.attribute(id, 'department', first(entry, 'department', 'departmentnumber') ?? unit);
  for (const title of all(entry, 'title')) {
    builder.link('user', id, 'position', title);
    builder.topics.add('user>position');
  }
}
