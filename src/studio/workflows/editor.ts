import { freeSpot, ridersOf, STEP } from '../../drawing/placement';
import { arcRefusal, netNodeKind, type NetNodeKind } from '../../model/arcs';
import { copyNet, pastingNet, type NetClip } from '../../model/edits/clipboard';
import { forgetPositions } from '../../model/edits/drawing';
import { sequence } from '../../model/edits/entities';
import { addPart, drawArc, namingNode, newPartId, placeNodes, removeParts } from '../../model/edits/workflow';
import type { Edit } from '../../model/history';
import { nodeKey } from '../../model/links';
import { byId, find, label } from '../../model/lookup';
import {
  PARTS,
  type Constraint,
  type PartKind,
  type Point,
  type Ref,
  type Workflow,
} from '../../model/model';
import type { Editor } from '../canvas/drawing';
import { deleting } from '../state/deleting';
import { amend, currentModel, edit, useDocument } from '../state/document';
import { idIn, select } from '../state/location';
import { KIND_ICONS } from '../ui/icons';
import { constraining } from './constraints';

/** What dragging from one node to another draws. */
export type Pen = 'arc' | Constraint['kind'];

export function partIn(key: string | undefined): Ref<PartKind> | undefined {
  const kind = (Object.keys(PARTS) as PartKind[]).find((each) => idIn(key, each) !== undefined);
  return kind && { kind, id: idIn(key, kind)! };
}

const TOOLS = (['place', 'transition'] as const).map((kind) => ({
  kind,
  icon: KIND_ICONS[kind],
  key: kind[0]!.toUpperCase(),
}));

const idOf = (key: string): string => partIn(key)!.id;

export function netEditor(id: string, centres: ReadonlyMap<string, Point>, pen: Pen): Editor {
  const workflow = (): Workflow => find(currentModel(), 'workflow', id)!;
  // Nodes without a stored place would jump when the net changes, so an edit stores them all.
  const change = (title: string, ...edits: Edit[]): void =>
    edit(title, sequence([placeNodes(id, centres), ...edits]));
  const rightmost = (): Point =>
    [...centres.values()].reduce((best, point) => (point[0] > best[0] ? point : best), [-STEP[0], 0]);

  return {
    tools: TOOLS,
    add(tool, at, from) {
      const kind = tool as NetNodeKind;
      const added = newPartId(workflow(), kind);
      const [x, y] = from === undefined ? rightmost() : centres.get(idOf(from))!;
      // A drop that is nearly level with its source is made level.
      const centre: Point = at
        ? [at[0], from !== undefined && Math.abs(at[1] - y) < 24 ? y : at[1]]
        : freeSpot(centres, [x + STEP[0], y]);
      // The first place of a workflow is where its case starts.
      const part =
        kind === 'place' ? { id: added, tokens: workflow().places.length === 0 ? 1 : 0 } : { id: added };
      const arcs = from === undefined ? [] : [drawArc(id, idOf(from), added)];
      change(`Add ${kind}`, addPart(id, kind, part), placeNodes(id, [[added, centre]]), ...arcs);
      return nodeKey({ kind, id: added });
    },
    appendKind: (from) =>
      pen !== 'arc' ? undefined : partIn(from)!.kind === 'place' ? 'transition' : 'place',
    refusal(from, to) {
      if (pen === 'arc') return arcRefusal(workflow(), idOf(from), idOf(to));
      const ends = [from, to].map((key) => byId(workflow().transitions, idIn(key, 'transition') ?? ''));
      const unbound = ends.find((end) => end?.operation === undefined);
      if (ends.includes(undefined)) return 'A constraint joins two tasks, never a place.';
      if (unbound) return `${label(unbound)} is not a task yet. Bind it to an operation first.`;
      const twin = workflow().constraints.some(
        ({ kind, tasks }) => kind === pen && tasks.includes(idOf(from)) && tasks.includes(idOf(to)),
      );
      return twin ? 'These tasks have that constraint already.' : undefined;
    },
    connect(from, to) {
      if (pen === 'arc') return change('Add arc', drawArc(id, idOf(from), idOf(to)));
      const added = constraining(workflow(), pen, [idOf(from), idOf(to)]);
      change('Add constraint', added.edit);
      select([added.key]);
    },
    move: (moved) =>
      change(
        'Move',
        placeNodes(
          id,
          [...moved].map(([key, centre]) => [idOf(key), centre]),
        ),
      ),
    riders: (keys) =>
      ridersOf(
        workflow(),
        centres,
        keys.flatMap((key) => partIn(key)?.id ?? []),
      ).map((rider) => `${netNodeKind(workflow(), rider)}:${rider}`),
    rename(key, name, fresh) {
      const ref = partIn(key) as Ref<NetNodeKind>;
      const named = namingNode(workflow(), ref, name);
      if (fresh) amend(named.edit);
      else change('Rename', named.edit);
      return nodeKey({ ...ref, id: named.id });
    },
    remove: (keys) =>
      deleting(
        'Delete',
        keys,
        sequence([
          placeNodes(id, centres),
          removeParts(
            id,
            keys.flatMap((key) => partIn(key) ?? []),
          ),
        ]),
      ),
    copy: (keys) => ({
      kind: 'net',
      content: copyNet(workflow(), Object.fromEntries(centres), keys.map(idOf)),
    }),
    paste({ kind, content }) {
      if (kind !== 'net') return undefined;
      const clip = content as NetClip;
      const points = [...clip.net.places, ...clip.net.transitions].map((node) => clip.centres[node.id]!);
      let drop = 0;
      while (points.some(([x, y]) => freeSpot(centres, [x, y + drop])[1] !== y + drop)) drop += STEP[1];
      const pasted = pastingNet(workflow(), clip, [0, drop]);
      change('Paste', pasted.edit);
      return pasted.added.map((added) =>
        nodeKey({ kind: byId(workflow().places, added) ? 'place' : 'transition', id: added }),
      );
    },
    async autoLayout() {
      const [before, document] = [workflow(), useDocument.getState().id];
      const placed = await (await import('./auto-layout')).layOutNet(before);
      if (useDocument.getState().id !== document || workflow() !== before)
        throw new Error('The workflow changed while it was being laid out');
      edit('Auto-layout', sequence([placeNodes(id, placed), forgetPositions(id)]));
    },
  };
}
