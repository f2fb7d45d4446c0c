import { find, listOf, nameOf } from './lookup';
import type { Entity, Model, Ref } from './model';
import { listed, withArticle } from './words';

/** The columns of the organisation graph, in the direction that authority flows. */
export const NODE_KINDS = ['user', 'position', 'role', 'operation'] as const;

export type NodeKind = (typeof NODE_KINDS)[number];
export type NodeRef = Ref<NodeKind>;

export interface Link {
  from: NodeRef;
  to: NodeRef;
}

export interface Relation {
  from: NodeKind;
  to: NodeKind;
  /** The list on the `from` entity that stores it. */
  field: 'positions' | 'roles' | 'inherits' | 'operations';
  verb: string;
}

/** Every kind of edge that the organisation graph has. What is not listed may not be drawn. */
export const RELATIONS: readonly Relation[] = [
  { from: 'user', to: 'position', field: 'positions', verb: 'holds' },
  { from: 'user', to: 'role', field: 'roles', verb: 'holds' },
  { from: 'position', to: 'role', field: 'roles', verb: 'carries' },
  { from: 'position', to: 'position', field: 'inherits', verb: 'inherits' },
  { from: 'role', to: 'operation', field: 'operations', verb: 'permits' },
  { from: 'role', to: 'role', field: 'inherits', verb: 'inherits' },
];

export function relationBetween(from: NodeKind, to: NodeKind): Relation | undefined {
  return RELATIONS.find((relation) => relation.from === from && relation.to === to);
}

export function targetsOf(entity: Entity<NodeKind>, relation: Relation): string[] {
  return (entity as Partial<Record<Relation['field'], string[]>>)[relation.field] ?? [];
}

export function nodeKey({ kind, id }: Ref<string>): string {
  return `${kind}:${id}`;
}

export function parseNodeKey(key: string): NodeRef | undefined {
  const kind = NODE_KINDS.find((each) => key.startsWith(`${each}:`));
  return kind && { kind, id: key.slice(kind.length + 1) };
}

/** The links that leave a node, broken ones included. */
export function linksFrom(model: Model, from: NodeRef): Link[] {
  const entity = find(model, from.kind, from.id);
  if (!entity) return [];
  return RELATIONS.filter((relation) => relation.from === from.kind).flatMap((relation) =>
    targetsOf(entity, relation).map((id) => ({ from, to: { kind: relation.to, id } })),
  );
}

export function sourcesOf(model: Model, relation: Relation, target: string): string[] {
  return listOf(model, relation.from)
    .filter((entity) => targetsOf(entity, relation).includes(target))
    .map((entity) => entity.id);
}

export function hasLink(model: Model, { from, to }: Link): boolean {
  const relation = relationBetween(from.kind, to.kind);
  const entity = find(model, from.kind, from.id);
  return !!relation && !!entity && targetsOf(entity, relation).includes(to.id);
}

export function describeLink(model: Model, { from, to }: Link): string {
  const verb = relationBetween(from.kind, to.kind)?.verb ?? 'links to';
  return `${nameOf(model, from.kind, from.id)} ${verb} ${nameOf(model, to.kind, to.id)}`;
}

/** Why this link may not be drawn, or nothing if it may. */
export function linkRefusal(model: Model, link: Link): string | undefined {
  const { from, to } = link;
  if (!relationBetween(from.kind, to.kind)) {
    const legal = RELATIONS.filter((each) => each.from === from.kind).map((each) => withArticle(each.to));
    if (legal.length === 0) return 'An operation ends a path. Draw from a role to it.';
    return `A ${from.kind} links to ${listed(legal, 'or')}, not to ${withArticle(to.kind)}.`;
  }
  const missing = [from, to].find((end) => !find(model, end.kind, end.id));
  if (missing) return `There is no ${missing.kind} “${missing.id}”.`;
  if (hasLink(model, link)) return `${describeLink(model, link)} already.`;
  if (from.kind !== to.kind) return undefined;
  if (from.id === to.id) return `A ${from.kind} cannot inherit from itself.`;
  if (!inheritsFrom(model, to, from.id)) return undefined;
  return `That would make a cycle: ${describeLink(model, { from: to, to: from })} already.`;
}

function inheritsFrom(model: Model, heir: NodeRef, ancestor: string): boolean {
  const seen = new Set([heir.id]);
  for (const id of seen) {
    for (const { to } of linksFrom(model, { kind: heir.kind, id }))
      if (to.kind === heir.kind) seen.add(to.id);
  }
  return seen.has(ancestor);
}
