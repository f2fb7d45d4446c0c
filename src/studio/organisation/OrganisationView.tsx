import { Network } from 'lucide-react';
import { useContext, useMemo, useState, type ReactElement } from 'react';
import { NODE_KINDS, nodeKey, parseNodeKey, type NodeRef } from '../../model/links';
import { find, label, listOf, nameOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { formatNumber } from '../../model/words';
import { Canvas } from '../canvas/Canvas';
import { useAnswer } from '../asking/answers';
import { RunCopyContext, useModel } from '../state/document';
import { useSelection } from '../state/location';
import { EmptyState, ViewFrame } from '../ui/layout';
import { allNodes, heightsOf } from './columns';
import { organisationEditor } from './editor';
import { OrganisationInspector } from './OrganisationInspector';
import { COLUMN_FRAME, Columns, pictureOf, type Lighting } from './picture';

/** Above this many nodes, only the neighbourhood of one node is drawn. */
const MOST_DRAWN = 200;
const MOST_PER_COLUMN = 10;

function sizeOf(model: Model): number {
  return NODE_KINDS.reduce((sum, kind) => sum + listOf(model, kind).length, 0);
}

export function OrganisationView(): ReactElement {
  const [model, selection] = [useModel(), useSelection()];
  const exists = (node: NodeRef | undefined): node is NodeRef => !!node && !!find(model, node.kind, node.id);
  const selected = selection.map(parseNodeKey).filter(exists);
  const copy = useContext(RunCopyContext);
  const size = sizeOf(model);
  const big = size > MOST_DRAWN;

  const [lastSole, setLastSole] = useState('');
  if (selected.length === 1 && nodeKey(selected[0]!) !== lastSole) setLastSole(nodeKey(selected[0]!));
  const firsts = NODE_KINDS.flatMap((kind) =>
    listOf(model, kind)
      .slice(0, 1)
      .map(({ id }) => ({ kind, id })),
  );
  const focus = big ? [parseNodeKey(lastSole), ...firsts].find(exists) : undefined;
  const focusKey = focus && nodeKey(focus);

  const question = focus ? { nodes: [focus], most: MOST_PER_COLUMN } : { nodes: selected };
  const { value: around, stale } = useAnswer('neighbourhood', question, question.nodes.length > 0);

  const heights = useMemo(() => {
    if (focusKey === undefined) return heightsOf(allNodes(model), model.layout.organisation);
    const keys = new Set([focusKey, ...(around?.downstream ?? []), ...(around?.upstream ?? [])]);
    return heightsOf(
      [...keys].map((key) => parseNodeKey(key)!).filter(({ kind, id }) => find(model, kind, id)),
      {},
    );
  }, [model, focusKey, around]);

  const lightsOn = selected.length > 0;
  const picture = useMemo(() => {
    const sides = around && lightsOn ? [around.downstream, around.upstream] : undefined;
    const lighting: Lighting | undefined = sides && {
      node: (key) => sides.some((side) => side.has(key)),
      link: (from, to) => sides.some((side) => side.has(from) && side.has(to)),
    };
    return pictureOf(model, heights, lighting, copy?.changes);
  }, [model, heights, around, lightsOn, copy]);
  const editor = useMemo(() => organisationEditor(big ? undefined : heights), [big, heights]);

  const caption = focus && (
    <p className="hint">
      {formatNumber(size)} nodes are too many to draw, so this is what lies round{' '}
      <b>{nameOf(model, focus.kind, focus.id)}</b>. Click a node to move there, or press / to find one.
    </p>
  );
  return (
    <ViewFrame
      header={caption}
      inspector={
        <fieldset disabled={!!copy}>
          <OrganisationInspector selection={selection} reach={stale ? undefined : around?.counts} />
        </fieldset>
      }
    >
      <Canvas
        label="Organisation"
        {...picture}
        editor={copy ? undefined : editor}
        scene={focusKey && `${focusKey} ${stale}`}
        frame={size < 12 ? [...COLUMN_FRAME, [0, 300]] : COLUMN_FRAME}
        findable={() =>
          NODE_KINDS.flatMap((kind) =>
            listOf(model, kind).map((item) => ({
              id: nodeKey({ kind, id: item.id }),
              name: label(item),
              detail: kind,
            })),
          )
        }
        backdrop={<Columns model={model} heights={heights} least={size < 12 ? 260 : 0} />}
      >
        {size === 0 && (
          <EmptyState icon={Network} title="Draw the organisation">
            Add a user from the palette above, then drag from its + to give it a position, a role and an
            operation. Or drop CSV files here.
          </EmptyState>
        )}
      </Canvas>
    </ViewFrame>
  );
}
