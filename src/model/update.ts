import { equal } from './changes';
import { withList } from './edits/entities';
import { nodeKey, RELATIONS } from './links';
import { byId, find, label, listOf, without } from './lookup';
import { matchedByName, mergeModels, type Merge } from './merge';
import type { AccessEntry, Entity, Model, User } from './model';
import { mapList, patched, rewriteReferences, type TargetKind } from './references';
import { listed } from './words';

/** What an export speaks for: a kind of link, the status of users, or who the users are. */
export type Topic = `${TargetKind}>${TargetKind}` | 'status' | 'people';

export const LINK_LISTS = [
  ...RELATIONS,
  { from: 'user', to: 'group', field: 'groups', verb: 'is in' },
] as const;

export function linksIn(entity: object | undefined, field: string): string[] {
  return (entity as Record<string, string[] | undefined> | undefined)?.[field] ?? [];
}

export function entryKey({ subject, operation, effect, standIn }: AccessEntry): string {
  return JSON.stringify([subject.kind, subject.id, operation, effect, standIn]);
}

/** Makes `base` agree with a newer export on its topics. All else stays: other links, denials, rules and layout. */
export function updateModel(base: Model, source: Model, topics: readonly Topic[]): Merge {
  const warnings: string[] = [];
  const incoming = matchedByName(base, source, warnings);
  let model = base;
  for (const kind of ['user', 'group', 'position', 'role', 'operation'] as const) {
    const lists = LINK_LISTS.filter(({ from, to }) => from === kind && topics.includes(`${from}>${to}`));
    const refreshed = mapList(listOf(base, kind), (old) =>
      refresh(
        old,
        find(incoming, kind, old.id),
        lists.map(({ field }) => field),
        topics.includes('status'),
      ),
    );
    model = withList(model, kind, refreshed);
  }

  const arriving = new Set(incoming.accessList.map(entryKey));
  const present = new Set(base.accessList.map(entryKey));
  const isStale = (entry: AccessEntry): boolean =>
    entry.effect === 'permit' &&
    !entry.standIn &&
    topics.includes(`${entry.subject.kind}>operation`) &&
    !arriving.has(entryKey(entry));
  model = patched(model, {
    accessList: mapList(model.accessList, (entry) => (isStale(entry) ? undefined : entry)),
  });
  model = withoutLeavers(base, model, incoming, topics.includes('people'), warnings);

  const merged = mergeModels(model, {
    ...incoming,
    accessList: incoming.accessList.filter((entry) => !present.has(entryKey(entry))),
  });
  return { model: merged.model, warnings: [...new Set(warnings.concat(merged.warnings))] };
}

/** Drops the links that the export no longer has, and takes over what it says. Merging then adds the new links. */
function refresh(
  old: Entity<TargetKind>,
  fresh: Entity<TargetKind> | undefined,
  fields: string[],
  withStatus: boolean,
): Entity<TargetKind> {
  const patch: Record<string, unknown> = {};
  for (const field of fields) {
    const kept = new Set(linksIn(fresh, field));
    patch[field] = mapList(linksIn(old, field), (id) => (kept.has(id) ? id : undefined));
  }
  if (fresh?.name) patch.name = fresh.name;
  if (fresh && 'department' in fresh) patch.department = fresh.department;
  if (fresh && 'status' in fresh && 'status' in old) {
    if (withStatus) patch.status = fresh.status;
    const attributes = { ...old.attributes, ...fresh.attributes };
    if (!equal(attributes, old.attributes)) patch.attributes = attributes;
  }
  return patched(old, patch);
}

/**
 * Someone missing from a list of people has left. Someone missing from a list of links has left only if that took
 * the last thing they held. A leaver whom a rule names is disabled instead, so that the rule stays whole.
 */
function withoutLeavers(
  base: Model,
  model: Model,
  incoming: Model,
  listsPeople: boolean,
  warnings: string[],
): Model {
  const holdersIn = ({ users, accessList }: Model): Set<string> =>
    new Set([
      ...users
        .filter(({ positions, roles, groups }) => positions.length + roles.length + groups.length > 0)
        .map(({ id }) => id),
      ...accessList
        .filter(({ subject, effect }) => subject.kind === 'user' && effect === 'permit')
        .map(({ subject }) => subject.id),
    ]);
  const [held, holds] = [holdersIn(base), holdersIn(model)];
  const hasLeft = ({ id }: User): boolean =>
    !byId(incoming.users, id) && (listsPeople || (held.has(id) && !holds.has(id)));
  const named = new Set<string>();
  rewriteReferences({ ...model, users: [], positions: [], roles: [] }, (kind, id) => {
    if (kind === 'user') named.add(id);
    return id;
  });

  const [gone, disabled]: [string[], string[]] = [[], []];
  const users = mapList(model.users, (user) => {
    if (!hasLeft(user)) return user;
    if (!named.has(user.id)) return void gone.push(nodeKey({ kind: 'user', id: user.id }));
    if (user.status === 'active') disabled.push(`“${label(user)}”`);
    return patched(user, { status: 'disabled' });
  });
  if (disabled.length > 0)
    warnings.push(
      `No longer in the export, but named by a rule, and so disabled and kept: ${listed(disabled)}.`,
    );
  return patched(model, {
    users,
    layout: patched(model.layout, { organisation: without(model.layout.organisation, gone) }),
  });
}
