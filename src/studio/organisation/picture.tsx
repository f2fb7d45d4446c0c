import { Ban } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeLink, linksFrom, NODE_KINDS, nodeKey, parseNodeKey, type Link } from '../../model/links';
import { find, label, listOf, nameOf } from '../../model/lookup';
import { COLLECTIONS, type Model, type Point } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import { formatNumber } from '../../model/words';
import type { DrawnEdge, DrawnNode } from '../canvas/drawing';
import { pairIn, pairKey } from '../state/location';
import { KIND_ICONS } from '../ui/icons';
import type { Option } from '../ui/Picker';
import { COLUMN_PITCH, columnX, NODE_SIZE } from './columns';

export function linkKey({ from, to }: Link): string {
  return pairKey('link', nodeKey(from), nodeKey(to));
}

export function linkIn(key: string | undefined): Link | undefined {
  const [from, to] = pairIn(key, 'link')?.map(parseNodeKey) ?? [];
  return from && to && { from, to };
}

/** Which nodes and links stand out. The rest fade. */
export interface Lighting {
  node: (key: string) => boolean;
  link: (from: string, to: string) => boolean;
}

export interface Picture {
  nodes: DrawnNode[];
  edges: DrawnEdge[];
}

/** The nodes that have a height, and the links among them. Links that a run gave or took are marked. */
export function pictureOf(
  model: Model,
  heights: ReadonlyMap<string, number>,
  lighting?: Lighting,
  changes: readonly OrgChange[] = [],
): Picture {
  const glow = (lit: boolean | undefined): string => (lit === undefined ? '' : lit ? 'lit' : 'faded');
  const refs = [...heights.keys()].flatMap((key) => parseNodeKey(key) ?? []);
  const nodes = refs.map((ref): DrawnNode => {
    const key = nodeKey(ref);
    const [name, Icon] = [nameOf(model, ref.kind, ref.id), KIND_ICONS[ref.kind]];
    const disabled = ref.kind === 'user' && find(model, 'user', ref.id)?.status === 'disabled';
    return {
      key,
      kind: ref.kind,
      name,
      state: disabled ? 'disabled' : undefined,
      centre: [columnX(ref.kind), heights.get(key)!],
      ...NODE_SIZE,
      inColumn: true,
      className: glow(lighting?.node(key)),
      content: (
        <div className={`org-node ${disabled ? 'disabled' : ''}`} title={name}>
          {disabled ? <Ban size={15} aria-hidden /> : <Icon size={15} aria-hidden />}
          <span>{name}</span>
        </div>
      ),
    };
  });
  const changed = new Map(
    changes.flatMap((change) => {
      if (change.kind !== 'give' && change.kind !== 'take') return [];
      const link: Link = {
        from: { kind: 'user', id: change.user },
        to: { kind: change.what, id: change.target },
      };
      return [[linkKey(link), { link, word: change.kind === 'give' ? 'given' : 'taken' }] as const];
    }),
  );
  const taken = [...changed.values()].filter(({ word }) => word === 'taken').map(({ link }) => link);
  const edges = [...refs.flatMap((ref) => linksFrom(model, ref)), ...taken]
    .filter(({ to }) => heights.has(nodeKey(to)))
    .map((link): DrawnEdge => {
      const [from, to, inherits] = [nodeKey(link.from), nodeKey(link.to), link.from.kind === link.to.kind];
      const word = changed.get(linkKey(link))?.word;
      return {
        key: linkKey(link),
        label: word,
        from,
        to,
        description: describeLink(model, link) + (word ? ` (${word} in the run)` : ''),
        route: inherits ? 'beside' : 'across',
        head: 'arrow',
        className: word ?? `${inherits ? 'inherits' : ''} ${glow(lighting?.link(from, to))}`,
      };
    });
  return { nodes, edges };
}

export function findableIn(model: Model): Option[] {
  return NODE_KINDS.flatMap((kind) =>
    listOf(model, kind).map((item) => ({
      id: nodeKey({ kind, id: item.id }),
      name: label(item),
      detail: kind,
    })),
  );
}

export const COLUMN_FRAME: readonly Point[] = [
  [-COLUMN_PITCH / 2, -34],
  [3.5 * COLUMN_PITCH, 0],
];

/** The four columns' headings and bands, behind the nodes. */
export function Columns({
  model,
  heights,
  least = 0,
}: {
  model: Model;
  /** Absent if the nodes are drawn in groups. */
  heights?: ReadonlyMap<string, number>;
  least?: number;
}): ReactElement {
  const bottom = Math.max(least, ...(heights?.values() ?? [])) + 34;
  const drawn = [...(heights?.keys() ?? [])].flatMap((key) => parseNodeKey(key) ?? []);
  return (
    <>
      {NODE_KINDS.map((kind) => {
        const [shown, total] = [
          drawn.filter((node) => node.kind === kind).length,
          listOf(model, kind).length,
        ];
        return (
          <div
            key={kind}
            className="column"
            style={{ left: columnX(kind) - 96, top: -30, width: 192, height: bottom + 30 }}
          >
            {COLLECTIONS[kind]}{' '}
            <span>
              {heights && shown < total && `${shown} of `}
              {formatNumber(total)}
            </span>
          </div>
        );
      })}
    </>
  );
}
