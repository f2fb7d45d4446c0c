import { groupBy, obtain } from '../../model/memo';
import { quoted, type Builder } from '../builder';
import { closureOver } from '../closure';

/** Gives each item its usual name as id. Those that share one get their unique key, so that none gains another's rights. */
export function distinctIds<Item>(
  builder: Builder,
  noun: string,
  items: Iterable<Item>,
  nameOf: (item: Item) => string,
  keyOf: (item: Item) => string,
): Map<Item, string> {
  const ids = new Map<Item, string>();
  const shared: string[] = [];
  for (const [name, namesakes] of groupBy(items, nameOf)) {
    if (namesakes.length > 1) shared.push(name);
    for (const item of namesakes) ids.set(item, namesakes.length > 1 ? keyOf(item) : name);
  }
  if (shared.length > 0)
    builder.warn(
      `several ${noun}s share a name, and are kept apart under their full ids: ${quoted(shared, 5)}.`,
    );
  return ids;
}

/** Groups do not nest in a model, so a member of a group becomes a member of all that contain it. */
export class Memberships {
  private readonly containers = new Map<string, Set<string>>();
  private readonly direct: [user: string, group: string][] = [];

  add(kind: 'user' | 'group', member: string, group: string): void {
    if (kind === 'user') this.direct.push([member, group]);
    else obtain(this.containers, member, () => new Set()).add(group);
  }

  writeTo(builder: Builder): void {
    const around = closureOver(this.containers);
    for (const [user, group] of this.direct)
      for (const each of around(group)) builder.link('user', user, 'group', each);
    if (this.containers.size > 0)
      builder.warn(
        `groups do not nest here, so the members of ${quoted(this.containers.keys(), 5)} join the groups that contain them.`,
      );
  }
}
