import {
  describeLink,
  linksFrom,
  NODE_KINDS,
  nodeKey,
  parseNodeKey,
  type Link,
  type NodeKind,
} from '../model/links';
import { find, listOf, nameOf } from '../model/lookup';
import { groupBy } from '../model/memo';
import { COLLECTIONS, type Model } from '../model/model';
import type { OrgChange } from '../model/org-changes';
import { counted, formatNumber } from '../model/words';
import { columnX, NODE_SIZE } from './columns';
import type { Band, DrawnEdge, Figure, MemberFace } from './diagram';

/** Above this many nodes, the organisation is not drawn whole. */
export const MOST_DRAWN = 200;
const GROUP_PITCH = 56;

export function sizeOf(model: Model): number {
  return NODE_KINDS.reduce((sum, kind) => sum + listOf(model, kind).length, 0);
}

/** The form of the studio's `pairKey`. */
function linkKey({ from, to }: Link): string {
  return `link:${JSON.stringify([nodeKey(from), nodeKey(to)])}`;
}

/** Which nodes and links stand out. The rest fade. */
export interface Lighting {
  node: (key: string) => boolean;
  link: (from: string, to: string) => boolean;
}

export interface OrganisationPicture {
  nodes: Figure<MemberFace>[];
  edges: DrawnEdge[];
}

/** The nodes that have a height, and the links among them. Links that a run gave or took are marked. */
export function pictureOf(
  model: Model,
  heights: ReadonlyMap<string, number>,
  lighting?: Lighting,
  changes: readonly OrgChange[] = [],
): OrganisationPicture {
  const glow = (lit: boolean | undefined): string => (lit === undefined ? '' : lit ? 'lit' : 'faded');
  const refs = [...heights.keys()].flatMap((key) => parseNodeKey(key) ?? []);
  const nodes = refs.map((ref): Figure<MemberFace> => {
    const key = nodeKey(ref);
    const name = nameOf(model, ref.kind, ref.id);
    const disabled = ref.kind === 'user' && find(model, 'user', ref.id)?.status === 'disabled';
    return {
      key,
      kind: ref.kind,
      name,
      state: disabled ? 'disabled' : undefined,
      centre: [columnX(ref.kind), heights.get(key)!],
      ...NODE_SIZE,
      className: glow(lighting?.node(key)),
      face: { type: 'member', of: ref.kind, disabled },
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

interface Groups {
  groups: { key: string; kind: NodeKind; name: string; members: number[] }[];
  links: { from: string; to: string; count: number }[];
}

/** A few groups to a column. The links of the `chosen` one are lit and counted. */
export function groupsPicture({ groups, links }: Groups, chosen?: string): OrganisationPicture {
  const touching = links.filter(({ from, to }) => [from, to].includes(chosen ?? ''));
  const glow = (lit: boolean): string => (!chosen ? '' : lit ? 'lit' : 'faded');
  const nodes = [...groupBy(groups, ({ kind }) => kind).values()].flatMap((column) =>
    column.map(({ key, kind, name, members }, row): Figure<MemberFace> => {
      return {
        key,
        name,
        kind: `${kind} group`,
        state: counted(members.length, kind),
        centre: [columnX(kind), 30 + row * GROUP_PITCH],
        ...NODE_SIZE,
        className: glow(key === chosen || touching.some(({ from, to }) => from === key || to === key)),
        face: { type: 'member', of: kind, members: members.length },
      };
    }),
  );
  const nameOf = (key: string): string =>
    nodes
      .filter((node) => node.key === key)
      .map(({ kind, name }) => `${kind} ${name}`)
      .join();
  const isMinor = ({ from, count }: (typeof links)[number]): boolean =>
    links.some((other) => other.from === from && other.count > 3 * count);
  const edges = links.map((link): DrawnEdge => ({
    ...link,
    key: JSON.stringify([link.from, link.to]),
    description: `${counted(link.count, 'link')} from ${nameOf(link.from)} to ${nameOf(link.to)}`,
    route: 'across',
    head: 'arrow',
    label: touching.includes(link) ? formatNumber(link.count) : undefined,
    className: chosen ? glow(touching.includes(link)) : isMinor(link) ? 'faded' : '',
  }));
  return { nodes, edges };
}

/** The columns behind these nodes. They reach at least `least` down. */
export function bandsOf(model: Model, nodes: readonly Figure[], least = 0): Band[] {
  const bottom = Math.max(least, ...nodes.map(({ centre }) => centre[1])) + 34;
  return NODE_KINDS.map((kind) => {
    const total = listOf(model, kind).length;
    const shown = nodes.reduce(
      (sum, { face }) => sum + (face.type === 'member' && face.of === kind ? (face.members ?? 1) : 0),
      0,
    );
    return {
      title: COLLECTIONS[kind],
      count: `${shown < total ? `${shown} of ` : ''}${formatNumber(total)}`,
      box: { left: columnX(kind) - 96, top: -30, width: 192, height: bottom + 30 },
    };
  });
}
