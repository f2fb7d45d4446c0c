import { wordsOf } from '../../engine/decision/regulations';
import { nodeKey, type NodeRef } from '../../model/links';
import { memo, obtain } from '../../model/memo';
import type { Model, PartRef, Ref } from '../../model/model';
import { rewriteReferences } from '../../model/references';

export type Owner = Ref | PartRef;

const conditionsOf = memo((model: Model): { owner: Owner; source: string }[] => {
  return [
    ...model.regulations.map((each) => [{ kind: 'regulation', id: each.id }, wordsOf(each)] as const),
    ...model.filters.map(({ id, condition }) => [{ kind: 'filter', id }, condition] as const),
    ...(['filter', 'validator'] as const).flatMap((kind) =>
      model[`${kind}s`].map(
        ({ id, parameters }) => [{ kind, id }, String(parameters.condition ?? '')] as const,
      ),
    ),
    ...model.threats.map(({ id, condition }) => [{ kind: 'threat', id }, condition] as const),
    ...model.workflows.flatMap(({ id: workflow, transitions }) =>
      transitions.map(({ id, guard }) => [{ kind: 'transition', id, workflow }, guard] as const),
    ),
  ].flatMap(([owner, source]) => (source ? [{ owner, source }] : []));
});

export function spellingsOf(id: string): string[] {
  return [JSON.stringify(id), `'${id}'`];
}

const referencesOf = memo((model: Model): Map<string, Owner[]> => {
  const owners = new Map<string, Owner[]>();
  rewriteReferences({ ...model, users: [], positions: [], roles: [] }, (kind, id, owner) => {
    obtain(owners, nodeKey({ kind, id }), () => []).push(owner);
    return id;
  });
  return owners;
});

/** What refers to a node, apart from the organisation's own links. */
export function referrersOf(model: Model, node: NodeRef): Owner[] {
  return referencesOf(model).get(nodeKey(node)) ?? [];
}

/** The rules that refer to a node, or quote its id in a condition. */
export function rulesNaming(model: Model, node: NodeRef): Owner[] {
  const quoting = conditionsOf(model).filter(({ source }) =>
    spellingsOf(node.id).some((spelling) => source.includes(spelling)),
  );
  return [...referrersOf(model, node), ...quoting.map(({ owner }) => owner)];
}
