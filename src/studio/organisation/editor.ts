import { columnAt, freeHeight, untangledHeights } from '../../drawing/columns';
import { copyNodes, pastingNodes } from '../../model/edits/clipboard';
import { add, naming, newId, sequence } from '../../model/edits/entities';
import { connect, placeInColumns } from '../../model/edits/organisation';
import {
  linkRefusal,
  NODE_KINDS,
  nodeKey,
  parseNodeKey,
  relationBetween,
  type NodeKind,
  type NodeRef,
} from '../../model/links';
import type { Edit } from '../../model/history';
import { BLANK, type Model } from '../../model/model';
import type { Editor } from '../canvas/drawing';
import { removeFromOrganisation } from '../state/deleting';
import { amend, currentModel, edit } from '../state/document';
import { KIND_ICONS } from '../ui/icons';
import { linkIn } from './picture';

const TOOLS = NODE_KINDS.map((kind) => ({ kind, icon: KIND_ICONS[kind], key: kind[0]!.toUpperCase() }));

const node = (key: string): NodeRef => parseNodeKey(key)!;
const nodesIn = (keys: readonly string[]): NodeRef[] => keys.flatMap((key) => parseNodeKey(key) ?? []);

/** `heights` is absent for a model too big to draw whole, whose nodes cannot be placed by hand. */
export function organisationEditor(heights: ReadonlyMap<string, number> | undefined): Editor {
  // Nodes without a stored height would close up behind one that moves, so an edit stores them all.
  const pin = (more: Iterable<readonly [string, number]> = []): Edit =>
    placeInColumns(heights ? [...heights, ...more] : []);
  const column = (kind: NodeKind): number[] =>
    [...(heights ?? [])].filter(([key]) => node(key).kind === kind).map(([, y]) => y);

  return {
    tools: TOOLS,
    add(tool, at, from) {
      const kind = tool as NodeKind;
      const added = { kind, id: newId(currentModel(), kind) };
      const height = freeHeight(column(kind), at?.[1] ?? heights?.get(from ?? ''));
      const links = from === undefined ? [] : [connect({ from: node(from), to: added })];
      edit(
        `Add ${kind}`,
        sequence([add(kind, BLANK[kind](added.id)), pin([[nodeKey(added), height]]), ...links]),
      );
      return nodeKey(added);
    },
    appendKind(from, at) {
      const { kind } = node(from);
      const under = at && columnAt(at[0]);
      return under && relationBetween(kind, under) ? under : NODE_KINDS[NODE_KINDS.indexOf(kind) + 1];
    },
    refusal: (from, to) => linkRefusal(currentModel(), { from: node(from), to: node(to) }),
    connect: (from, to) => edit('Connect', connect({ from: node(from), to: node(to) })),
    move: heights && ((centres) => edit('Move', pin([...centres].map(([key, [, y]]) => [key, y])))),
    rename(key, name, fresh) {
      const named = naming(currentModel(), node(key), name);
      if (fresh) amend(named.edit);
      else edit('Rename', named.edit);
      return nodeKey({ ...node(key), id: named.id });
    },
    remove: (keys) =>
      removeFromOrganisation(
        nodesIn(keys),
        keys.flatMap((key) => linkIn(key) ?? []),
        pin(),
      ),
    copy: (keys) => ({ kind: 'organisation', content: copyNodes(currentModel(), nodesIn(keys)) }),
    paste({ kind, content }) {
      if (kind !== 'organisation') return undefined;
      const pasted = pastingNodes(currentModel(), content as Model);
      edit('Paste', sequence([pin(), pasted.edit]));
      return pasted.added.map(nodeKey);
    },
    autoLayout:
      heights && (async () => edit('Auto-layout', placeInColumns(untangledHeights(currentModel())))),
  };
}
