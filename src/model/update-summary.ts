import { equal } from './changes';
import { countedKind } from './contents';
import { byId, label, listOf, nameOf } from './lookup';
import type { AccessEntry, Model, Named } from './model';
import { entryKey, LINK_LISTS, linksIn } from './update';
import { counted } from './words';

const MOST_EXAMPLES = 200;

export interface ChangeGroup {
  change: 'added' | 'removed' | 'changed';
  /** Such as "3 users added". */
  title: string;
  count: number;
  /** The first few. */
  items: string[];
}

/** The people, links and entries in which two models differ. */
export function summariseUpdate(before: Model, after: Model): ChangeGroup[] {
  const groups: ChangeGroup[] = [];
  const report = <Item>(
    change: ChangeGroup['change'],
    title: string,
    items: Item[],
    describe: (item: Item) => string,
  ): void => {
    if (items.length > 0)
      groups.push({ change, title, count: items.length, items: items.slice(0, MOST_EXAMPLES).map(describe) });
  };
  for (const [change, has, lacks] of [
    ['added', after, before],
    ['removed', before, after],
  ] as const) {
    const differing: Record<string, [Named, Named | undefined][]> = {};
    for (const kind of ['user', 'group', 'position', 'role', 'operation'] as const) {
      const pairs: [Named, Named | undefined][] = (differing[kind] = []);
      for (const entity of listOf(has, kind)) {
        const other = byId(listOf(lacks, kind), entity.id);
        if (other !== entity) pairs.push([entity, other]);
      }
      const only = pairs.filter(([, other]) => !other).map(([entity]) => entity);
      report(change, `${countedKind(only.length, kind)} ${change}`, only, label);
    }
    const links = LINK_LISTS.flatMap((list) =>
      differing[list.from]!.flatMap(([entity, other]) => {
        const [these, those] = [linksIn(entity, list.field), linksIn(other, list.field)];
        if (these.length === 0 || these === those) return [];
        const known = new Set(those);
        return these.filter((id) => !known.has(id)).map((id) => ({ list, entity, id }));
      }),
    );
    report(
      change,
      `${counted(links.length, 'link')} ${change}`,
      links,
      ({ list, entity, id }) => `${label(entity)} ${list.verb} ${nameOf(has, list.to, id)}`,
    );
    const known = new Set(lacks.accessList.map(entryKey));
    const entries = has.accessList.filter((entry) => !known.has(entryKey(entry)));
    report(change, `${countedKind(entries.length, 'entry')} ${change}`, entries, (entry) =>
      describeEntry(has, entry),
    );
  }
  const stayers = after.users.flatMap((user) => {
    const old = byId(before.users, user.id);
    return old && old !== user ? [{ old, user }] : [];
  });
  const changed = (what: string, test: (pair: (typeof stayers)[number]) => boolean): void => {
    const users = stayers.filter(test).map(({ user }) => user);
    report('changed', `${counted(users.length, 'user')} ${what}`, users, label);
  };
  changed('disabled', ({ old, user }) => old.status === 'active' && user.status === 'disabled');
  changed('enabled', ({ old, user }) => old.status === 'disabled' && user.status === 'active');
  changed(
    'with a new name or attribute',
    ({ old, user }) => old.name !== user.name || !equal(old.attributes, user.attributes),
  );
  return groups;
}

function describeEntry(model: Model, { subject, operation, effect }: AccessEntry): string {
  return `${nameOf(model, subject.kind, subject.id)} ${effect === 'permit' ? 'may' : 'may not'} do ${nameOf(model, 'operation', operation)}`;
}
