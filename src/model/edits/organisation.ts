import type { Edit } from '../history';
import { linkRefusal, relationBetween, targetsOf, type Link } from '../links';
import { replace } from './entities';

function changeTargets({ from, to }: Link, change: (ids: string[]) => string[]): Edit {
  const relation = relationBetween(from.kind, to.kind);
  if (!relation) return (model) => model;
  return replace(from.kind, from.id, (entity) => ({
    ...entity,
    [relation.field]: change(targetsOf(entity, relation)),
  }));
}

/** Draws a link. One that the rules refuse changes nothing. */
export function connect(link: Link): Edit {
  return (model) =>
    linkRefusal(model, link) ? model : changeTargets(link, (ids) => [...ids, link.to.id])(model);
}

export function disconnect(link: Link): Edit {
  return changeTargets(link, (ids) => ids.filter((id) => id !== link.to.id));
}

/** Puts nodes at heights in their columns, by node key. */
export function placeInColumns(heights: Iterable<readonly [string, number]>): Edit {
  const rounded = Object.fromEntries([...heights].map(([key, y]) => [key, Math.round(y)]));
  return (model) => ({
    ...model,
    layout: { ...model.layout, organisation: { ...model.layout.organisation, ...rounded } },
  });
}
