import type { Edit } from '../history';
import { IdSource } from '../ids';
import { NODE_KINDS, nodeKey, type NodeRef } from '../links';
import { blankDrawing } from '../looks';
import { find, listOf, own } from '../lookup';
import { BLANK, emptyModel, type Model, type Named, type Point, type Workflow } from '../model';
import { rewriteReferences } from '../references';
import { replace, sequence, withList } from './entities';
import { placeNodes } from './workflow';

function copyOf<Item extends Named>(item: Item, id: string): Item {
  return id === item.id || item.name === undefined
    ? { ...item, id }
    : { ...item, id, name: `${item.name} copy` };
}

/** The chosen nodes, as a model of their own. */
export function copyNodes(model: Model, refs: readonly NodeRef[]): Model {
  const chosen = new Set(refs.map(nodeKey));
  return NODE_KINDS.reduce(
    (clip, kind) =>
      withList(
        clip,
        kind,
        listOf(model, kind).filter(({ id }) => chosen.has(nodeKey({ kind, id }))),
      ),
    emptyModel(),
  );
}

/** Links among the copied nodes join the copies. Their other links are kept where the target exists. */
export function pastingNodes(model: Model, clip: Model): { edit: Edit; added: NodeRef[] } {
  const copies = new Map<string, NodeRef>();
  for (const kind of NODE_KINDS) {
    const ids = new IdSource(listOf(model, kind));
    for (const { id } of listOf(clip, kind)) copies.set(nodeKey({ kind, id }), { kind, id: ids.like(id) });
  }
  const linked = rewriteReferences(
    clip,
    (kind, id) => copies.get(nodeKey({ kind, id }))?.id ?? find(model, kind, id)?.id,
  );
  const edits = NODE_KINDS.map((kind): Edit => {
    const added = listOf(linked, kind).map((item) =>
      copyOf(item, copies.get(nodeKey({ kind, id: item.id }))!.id),
    );
    return (current) =>
      added.length === 0 ? current : withList(current, kind, [...listOf(current, kind), ...added]);
  });
  return { edit: sequence(edits), added: [...copies.values()] };
}

export interface NetClip {
  net: Workflow;
  centres: Record<string, Point>;
}

/** The chosen places and transitions, with the arcs and constraints among them. */
export function copyNet(workflow: Workflow, centres: Record<string, Point>, ids: readonly string[]): NetClip {
  const chosen = new Set(ids);
  const net: Workflow = {
    ...BLANK.workflow(workflow.id),
    drawing: workflow.drawing,
    places: workflow.places.filter(({ id }) => chosen.has(id)),
    transitions: workflow.transitions.filter(({ id }) => chosen.has(id)),
    arcs: workflow.arcs.filter((arc) => chosen.has(arc.place) && chosen.has(arc.transition)),
    constraints: workflow.constraints.filter(({ tasks }) => tasks.every((task) => chosen.has(task))),
  };
  return { net, centres };
}

export function pastingNet(
  workflow: Workflow,
  { net, centres }: NetClip,
  [dx, dy]: Point,
): { edit: Edit; added: string[] } {
  const nodeIds = new IdSource(workflow.places, workflow.transitions);
  const [arcIds, constraintIds] = [new IdSource(workflow.arcs), new IdSource(workflow.constraints)];
  const copies = new Map([...net.places, ...net.transitions].map(({ id }) => [id, nodeIds.like(id)]));
  const copy = (id: string): string => copies.get(id)!;

  const arcCopies = new Map(net.arcs.map(({ id }) => [id, arcIds.numbered('arc')]));
  const withCopies = <Look>(
    looks: Record<string, Look>,
    from: Record<string, Look>,
    ids: Map<string, string>,
  ): Record<string, Look> => ({
    ...looks,
    ...Object.fromEntries([...ids].flatMap(([old, id]) => (own(from, old) ? [[id, own(from, old)!]] : []))),
  });
  const drawing = workflow.drawing ?? blankDrawing();

  const pasted: Workflow = {
    ...workflow,
    ...(net.drawing && {
      drawing: {
        ...drawing,
        nodes: withCopies(drawing.nodes, net.drawing.nodes, copies),
        arcs: withCopies(drawing.arcs, net.drawing.arcs, arcCopies),
      },
    }),
    places: [...workflow.places, ...net.places.map((place) => copyOf(place, copy(place.id)))],
    transitions: [...workflow.transitions, ...net.transitions.map((each) => copyOf(each, copy(each.id)))],
    arcs: workflow.arcs.concat(
      net.arcs.map((arc) => ({
        ...arc,
        id: arcCopies.get(arc.id)!,
        place: copy(arc.place),
        transition: copy(arc.transition),
      })),
    ),
    constraints: workflow.constraints.concat(
      net.constraints.map((each) => ({
        ...each,
        id: constraintIds.like(each.id),
        tasks: each.tasks.map(copy),
      })),
    ),
  };
  const moved = [...copies].map(([old, id]): [string, Point] => {
    const [x, y] = own(centres, old) ?? [0, 0];
    return [id, [x + dx, y + dy]];
  });
  const edit = sequence([replace('workflow', workflow.id, () => pasted), placeNodes(workflow.id, moved)]);
  return { edit, added: [...copies.values()] };
}
