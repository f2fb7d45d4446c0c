import type { Edit } from '../history';
import { IdSource, isUnnamed, slug } from '../ids';
import { renameInLessons } from '../lesson-references';
import { nodeKey } from '../links';
import { find, indexOfId, listOf, own, without } from '../lookup';
import { groupBy } from '../memo';
import { COLLECTIONS, type Entity, type Kind, type Model, type Named, type Ref } from '../model';
import { mapList, patched, rewriteReferences } from '../references';
import { renameInConditions } from './conditions';

export function sequence(edits: readonly Edit[]): Edit {
  return (model) => edits.reduce((current, edit) => edit(current), model);
}

export function withList<K extends Kind>(model: Model, kind: K, list: Entity<K>[]): Model {
  return patched(model, { [COLLECTIONS[kind]]: list });
}

export function replaceIn<Item extends Named>(
  list: Item[],
  id: string,
  change: (item: Item) => Item,
): Item[] {
  const index = indexOfId(list, id);
  if (index === undefined) return list;
  const next = change(list[index]!);
  return next === list[index] ? list : list.with(index, next);
}

export function renameKey<Value>(
  from: Record<string, Value>,
  key: string,
  next: string,
): Record<string, Value> {
  const value = own(from, key);
  return value === undefined ? from : { ...without(from, [key]), [next]: value };
}

export function newId(model: Model, kind: Kind): string {
  return new IdSource(listOf(model, kind)).numbered(kind);
}

export function setProperties(
  patch: Partial<Pick<Model, 'name' | 'description' | 'asOf' | 'systemAccess'>>,
): Edit {
  return (model) => patched<Model>(model, patch);
}

export function add<K extends Kind>(kind: K, entity: Entity<K>): Edit {
  return (model) =>
    find(model, kind, entity.id) ? model : withList(model, kind, [...listOf(model, kind), entity]);
}

export function replace<K extends Kind>(kind: K, id: string, change: (entity: Entity<K>) => Entity<K>): Edit {
  return (model) => withList(model, kind, replaceIn(listOf(model, kind), id, change));
}

export function update<K extends Kind>(kind: K, id: string, patch: Partial<Entity<K>>): Edit {
  return replace(kind, id, (entity) => patched(entity, patch));
}

/** Deletes entities along with their layout and the links, entries and delegations that name them. */
export function remove(refs: readonly Ref[]): Edit {
  return (model) => {
    const gone = new Set(refs.map(nodeKey));
    const byKind = groupBy(refs, (ref) => ref.kind);
    let next = rewriteReferences(model, (kind, id) =>
      byKind.has(kind) && gone.has(nodeKey({ kind, id })) ? undefined : id,
    );
    for (const kind of byKind.keys()) {
      const left = mapList(listOf(next, kind), (each) =>
        gone.has(nodeKey({ kind, id: each.id })) ? undefined : each,
      );
      next = withList(next, kind, left);
    }
    const organisation = without(next.layout.organisation, gone);
    const workflows = without(next.layout.workflows, byKind.get('workflow')?.map((ref) => ref.id) ?? []);
    return patched(next, { layout: patched(next.layout, { organisation, workflows }) });
  };
}

/** Changes an id, and what refers to it. A taken id changes nothing. */
export function changeId(ref: Ref, id: string): Edit {
  return (model) => {
    if (id === '' || find(model, ref.kind, id) || !find(model, ref.kind, ref.id)) return model;
    const renamed = sequence([update(ref.kind, ref.id, { id }), renameInConditions(ref.kind, ref.id, id)])(
      model,
    );
    const next = rewriteReferences(renamed, (kind, old) => (kind === ref.kind && old === ref.id ? id : old));
    const { organisation, workflows } = next.layout;
    const layout =
      ref.kind === 'workflow'
        ? { organisation, workflows: renameKey(workflows, ref.id, id) }
        : { organisation: renameKey(organisation, nodeKey(ref), nodeKey({ ...ref, id })), workflows };
    const threats = mapList(next.threats, (threat) =>
      ref.kind === 'workflow' && 'workflow' in threat.goal && threat.goal.workflow === ref.id
        ? { ...threat, goal: { ...threat.goal, workflow: id } }
        : threat,
    );
    return renameInLessons(ref.kind, ref.id, id)({ ...next, layout, threats });
  };
}

/** The id that goes with a name. Only the first name sets it: after that, scripts may rely on the id. */
export function idAfterNaming(
  item: Named,
  kind: string,
  name: string,
  ...lists: (readonly Named[])[]
): string {
  const wanted = slug(name);
  return wanted && wanted !== item.id && isUnnamed(item, kind)
    ? new IdSource(...lists).like(wanted)
    : item.id;
}

export type NamedKind = Exclude<Kind, 'entry' | 'delegation' | 'rule'>;

/** Names an entity. Returns the edit, and the id that the entity has after it. */
export function naming(model: Model, ref: Ref<NamedKind>, name: string): { edit: Edit; id: string } {
  const id = idAfterNaming(find(model, ref.kind, ref.id) ?? ref, ref.kind, name, listOf(model, ref.kind));
  return {
    id,
    edit: sequence([update(ref.kind, ref.id, { name: name.trim() || undefined }), changeId(ref, id)]),
  };
}
