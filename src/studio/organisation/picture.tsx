import { Ban } from 'lucide-react';
import type { ReactNode } from 'react';
import { COLUMN_PITCH } from '../../drawing/columns';
import type { Band, Scenery } from '../../drawing/diagram';
import type { OrganisationPicture } from '../../drawing/organisation';
import { NODE_KINDS, nodeKey, parseNodeKey, type Link } from '../../model/links';
import { label, listOf } from '../../model/lookup';
import type { Model, Point } from '../../model/model';
import { formatNumber } from '../../model/words';
import type { DrawnEdge, DrawnNode } from '../canvas/drawing';
import { pairIn } from '../state/location';
import { KIND_ICONS } from '../ui/icons';
import type { Option } from '../ui/Picker';

export function linkIn(key: string | undefined): Link | undefined {
  const [from, to] = pairIn(key, 'link')?.map(parseNodeKey) ?? [];
  return from && to && { from, to };
}

/** Gives each figure the element that shows it on the canvas. */
export function withContent({ nodes, edges }: OrganisationPicture): {
  nodes: DrawnNode[];
  edges: DrawnEdge[];
} {
  return {
    edges,
    nodes: nodes.map((figure) => {
      const { of, disabled, members } = figure.face;
      const Icon = disabled ? Ban : KIND_ICONS[of];
      const content = (
        <div
          className={`org-node ${disabled ? 'disabled' : ''} ${members ? 'bundle' : ''}`}
          title={figure.name}
        >
          <Icon size={15} aria-hidden />
          <span>{figure.name}</span>
          {members !== undefined && <b>{formatNumber(members)}</b>}
        </div>
      );
      return { ...figure, inColumn: members === undefined, content };
    }),
  };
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

/** The four columns' headings and bands, as the canvas takes them. */
export function columnsBackdrop(bands: Band[]): { backdrop: ReactNode; scenery: Scenery } {
  const backdrop = bands.map(({ title, count, box }) => (
    <div key={title} className="column" style={box}>
      {title} <span>{count}</span>
    </div>
  ));
  return { backdrop, scenery: { bands } };
}
