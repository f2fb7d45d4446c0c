import { arcRefusal, netNodeKind, type NetNodeKind } from '../arcs';
import type { Edit } from '../history';
import { IdSource } from '../ids';
import { renameInLessons } from '../lesson-references';
import { byId, find, own, without } from '../lookup';
import {
  PARTS,
  type Arc,
  type Effect,
  type Model,
  type Part,
  type PartKind,
  type Point,
  type Ref,
  type Workflow,
} from '../model';
import { mapList, patched } from '../references';
import { renameCaseData, renameInConditions } from './conditions';
import { changeLook, redrawn } from './drawing';
import { idAfterNaming, renameKey, replace, replaceIn, sequence } from './entities';

export function partsOf<K extends PartKind>(workflow: Workflow, kind: K): Part<K>[] {
  return workflow[PARTS[kind]] as Part<K>[];
}

/** The lists among which a part's id must be unique. Places and transitions share theirs. */
function namespaceOf(workflow: Workflow, kind: PartKind): Part<PartKind>[][] {
  return kind === 'place' || kind === 'transition'
    ? [workflow.places, workflow.transitions]
    : [partsOf(workflow, kind)];
}

export function newPartId(workflow: Workflow, kind: PartKind, stem: string = kind): string {
  return new IdSource(...namespaceOf(workflow, kind)).numbered(stem);
}

function isTaken(workflow: Workflow, kind: PartKind, id: string): boolean {
  return namespaceOf(workflow, kind).some((list) => byId(list, id));
}

export function addPart<K extends PartKind>(workflowId: string, kind: K, part: Part<K>): Edit {
  return replace('workflow', workflowId, (workflow) =>
    isTaken(workflow, kind, part.id)
      ? workflow
      : { ...workflow, [PARTS[kind]]: [...partsOf(workflow, kind), part] },
  );
}

export function replacePart<K extends PartKind>(
  workflowId: string,
  kind: K,
  id: string,
  change: (part: Part<K>) => Part<K>,
): Edit {
  return replace('workflow', workflowId, (workflow) =>
    patched(workflow, { [PARTS[kind]]: replaceIn(partsOf(workflow, kind), id, change) }),
  );
}

export function updatePart<K extends PartKind>(
  workflow: string,
  kind: K,
  id: string,
  patch: Partial<Part<K>>,
): Edit {
  return replacePart(workflow, kind, id, (part) => patched(part, patch));
}

/** Draws an ordinary arc. One that the rules refuse changes nothing. */
export function drawArc(workflowId: string, from: string, to: string): Edit {
  return replace('workflow', workflowId, (workflow) => {
    if (arcRefusal(workflow, from, to)) return workflow;
    const id = newPartId(workflow, 'arc');
    const arc: Arc =
      netNodeKind(workflow, from) === 'place'
        ? { id, place: from, transition: to, kind: 'input', weight: 1 }
        : { id, place: to, transition: from, kind: 'output', weight: 1 };
    return { ...workflow, arcs: [...workflow.arcs, arc] };
  });
}

export function centresOf(model: Model, workflowId: string): Record<string, Point> {
  return own(model.layout.workflows, workflowId) ?? {};
}

function changeCentres(
  workflowId: string,
  change: (centres: Record<string, Point>) => Record<string, Point>,
): Edit {
  return (model) => {
    const before = centresOf(model, workflowId);
    const after = change(before);
    if (after === before || !find(model, 'workflow', workflowId)) return model;
    return {
      ...model,
      layout: { ...model.layout, workflows: { ...model.layout.workflows, [workflowId]: after } },
    };
  };
}

export function placeNodes(workflowId: string, centres: Iterable<readonly [string, Point]>): Edit {
  const rounded = [...centres].map(([id, [x, y]]): [string, Point] => [
    id,
    [Math.round(x) || 0, Math.round(y) || 0],
  ]);
  return changeCentres(workflowId, (before) => ({ ...before, ...Object.fromEntries(rounded) }));
}

/** Deletes parts, with the arcs that touch them and the constraints that are left with fewer than two tasks. */
export function removeParts(workflowId: string, refs: readonly Ref<PartKind>[]): Edit {
  const idsOf = (kind: PartKind): Set<string> =>
    new Set(refs.filter((ref) => ref.kind === kind).map((ref) => ref.id));
  const [places, transitions] = [idsOf('place'), idsOf('transition')];
  return sequence([
    replace('workflow', workflowId, (workflow) => {
      const left = <K extends PartKind>(kind: K): Part<K>[] => {
        const gone = idsOf(kind);
        return mapList(partsOf(workflow, kind), (part) => (gone.has(part.id) ? undefined : part));
      };
      const arcs = mapList(left('arc'), (arc) =>
        places.has(arc.place) || transitions.has(arc.transition) ? undefined : arc,
      );
      // A final marking that loses its last place would say that an empty net is complete.
      const finalMarkings = mapList(workflow.finalMarkings ?? [], (marking) => {
        const rest = mapList(marking, (entry) => (places.has(entry.place) ? undefined : entry));
        return rest !== marking && rest.length === 0 ? undefined : rest;
      });
      const isEmptied = finalMarkings.length === 0 && finalMarkings !== workflow.finalMarkings;
      return patched(workflow, {
        finalMarkings: isEmptied ? undefined : finalMarkings,
        drawing: redrawn(workflow, (drawing) => ({
          nodes: without(drawing.nodes, [...places, ...transitions]),
          arcs: without(
            drawing.arcs,
            workflow.arcs.flatMap(({ id }) => (byId(arcs, id) ? [] : id)),
          ),
        })),
        resource: idsOf('field').has(workflow.resource ?? '') ? undefined : workflow.resource,
        fields: left('field'),
        places: left('place'),
        transitions: left('transition'),
        arcs,
        constraints: mapList(left('constraint'), (constraint) => {
          const tasks = mapList(constraint.tasks, (task) => (transitions.has(task) ? undefined : task));
          // A team still restricts who may do a single task.
          const fewest = constraint.kind === 'one-team' ? 1 : 2;
          return tasks !== constraint.tasks && tasks.length < fewest
            ? undefined
            : patched(constraint, { tasks });
        }),
      });
    }),
    changeCentres(workflowId, (centres) => without(centres, [...places, ...transitions])),
  ]);
}

export function changeNodeId(workflowId: string, ref: Ref<NetNodeKind>, id: string): Edit {
  const swap = (old: string): string => (old === ref.id ? id : old);
  return (model) => {
    const before = find(model, 'workflow', workflowId);
    if (!before || id === '' || isTaken(before, ref.kind, id) || netNodeKind(before, ref.id) !== ref.kind)
      return model;
    return sequence([
      updatePart(workflowId, ref.kind, ref.id, { id }),
      renameInConditions(ref.kind, ref.id, id, workflowId),
      replace('workflow', workflowId, (workflow) =>
        patched(workflow, {
          finalMarkings:
            workflow.finalMarkings &&
            mapList(workflow.finalMarkings, (marking) =>
              mapList(marking, (entry) => patched(entry, { place: swap(entry.place) })),
            ),
          drawing: redrawn(workflow, ({ nodes }) => ({ nodes: renameKey(nodes, ref.id, id) })),
          arcs: mapList(workflow.arcs, (arc) =>
            patched(arc, { place: swap(arc.place), transition: swap(arc.transition) }),
          ),
          constraints: mapList(workflow.constraints, (each) =>
            patched(each, { tasks: mapList(each.tasks, swap) }),
          ),
        }),
      ),
      (current) =>
        patched(current, {
          threats: mapList(current.threats, (threat) => {
            const { goal } = threat;
            if (!('workflow' in goal) || goal.workflow !== workflowId) return threat;
            return patched(threat, {
              goal:
                goal.kind === 'place'
                  ? patched(goal, { place: swap(goal.place) })
                  : patched(goal, { tasks: mapList(goal.tasks, swap) }),
            });
          }),
        }),
      changeCentres(workflowId, (centres) => renameKey(centres, ref.id, id)),
      renameInLessons(ref.kind, ref.id, id, workflowId),
    ])(model);
  };
}

/** Names a place or transition. Returns the edit, and the id that the node has after it. */
export function namingNode(
  workflow: Workflow,
  ref: Ref<NetNodeKind>,
  name: string,
): { edit: Edit; id: string } {
  const node = byId(partsOf(workflow, ref.kind), ref.id) ?? ref;
  const id = idAfterNaming(node, ref.kind, name, workflow.places, workflow.transitions);
  const named = updatePart(workflow.id, ref.kind, ref.id, { name: name.trim() || undefined });
  const shown = changeLook(workflow.id, ref.id, (look) =>
    look.label === false ? patched(look, { label: undefined }) : look,
  );
  return { id, edit: sequence([named, shown, changeNodeId(workflow.id, ref, id)]) };
}

export function changeFieldId(workflowId: string, old: string, id: string): Edit {
  const swap = <Operand extends { from: string; id?: string } | undefined>(operand: Operand): Operand =>
    operand?.from === 'field' && operand.id === old ? { ...operand, id } : operand;
  const swapIn = (effect: Effect): Effect =>
    effect.kind === 'disable'
      ? patched(effect, { user: swap(effect.user) })
      : patched(effect, { user: swap(effect.user), target: swap(effect.target), until: swap(effect.until) });
  const rename = replace('workflow', workflowId, (workflow) =>
    byId(workflow.fields, id)
      ? workflow
      : patched(workflow, {
          resource: workflow.resource === old ? id : workflow.resource,
          fields: replaceIn(workflow.fields, old, (field) => ({ ...field, id })),
          transitions: mapList(workflow.transitions, (each) =>
            patched(each, { effects: each.effects && mapList(each.effects, swapIn) }),
          ),
        }),
  );
  return (model) => {
    const next = rename(model);
    return next === model
      ? model
      : sequence([renameCaseData(workflowId, old, id), renameInLessons('field', old, id, workflowId)])(next);
  };
}
