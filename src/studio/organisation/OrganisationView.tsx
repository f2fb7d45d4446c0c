import { Network } from 'lucide-react';
import { useContext, useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { allNodes, heightsOf } from '../../drawing/columns';
import { bandsOf, MOST_DRAWN, pictureOf, sizeOf, type Lighting } from '../../drawing/organisation';
import { NODE_KINDS, nodeKey, parseNodeKey, type NodeRef } from '../../model/links';
import { find, listOf, nameOf } from '../../model/lookup';
import { Canvas } from '../canvas/Canvas';
import { useAnswer } from '../asking/answers';
import { RunCopyContext, useModel } from '../state/document';
import { go, useLocation, useSelection } from '../state/location';
import { EmptyState, ViewFrame } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { organisationEditor } from './editor';
import { GroupsPage } from './GroupsPage';
import { OrganisationInspector } from './OrganisationInspector';
import { COLUMN_FRAME, columnsBackdrop, findableIn, linkIn, withContent } from './picture';

/** Up to this many, there is no call to draw it any other way. */
const FEW = 24;
const MOST_PER_COLUMN = 10;

const MODES = [
  { value: 'whole', content: 'Whole' },
  { value: 'groups', content: 'Groups' },
  { value: 'focus', content: 'Focus' },
];

export function OrganisationView(): ReactElement {
  const [size, tab, [first = '']] = [
    sizeOf(useModel()),
    useLocation((location) => location.tab),
    useSelection(),
  ];
  const options = MODES.filter(({ value }) => value !== 'whole' || size <= MOST_DRAWN);
  const wanted = (size > FEW && options.find(({ value }) => value === tab)?.value) || options[0]!.value;
  // A single node cannot be shown among groups.
  const mode = wanted === 'groups' && (parseNodeKey(first) || linkIn(first)) ? 'focus' : wanted;
  const modes = size > FEW && (
    <Segmented
      label="Draw"
      value={mode}
      options={options}
      onChange={(next) => go({ tab: next, ...([mode, next].includes('groups') && { selection: [] }) })}
    />
  );
  useEffect(() => void (mode === 'focus' && tab !== mode && go({ tab: mode }, 'replace')), [mode, tab]);
  return mode === 'groups' ? (
    <GroupsPage modes={modes} />
  ) : (
    <NodesPage key={mode} big={mode === 'focus'} modes={modes} />
  );
}

/** With `big`, only the neighbourhood of one node is drawn. */
function NodesPage({ big, modes }: { big: boolean; modes: ReactNode }): ReactElement {
  const [model, selection] = [useModel(), useSelection()];
  const exists = (node: NodeRef | undefined): node is NodeRef => !!node && !!find(model, node.kind, node.id);
  const selected = selection.map(parseNodeKey).filter(exists);
  const copy = useContext(RunCopyContext);
  const size = sizeOf(model);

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
    return withContent(pictureOf(model, heights, lighting, copy?.changes));
  }, [model, heights, around, lightsOn, copy]);
  const editor = useMemo(() => organisationEditor(big ? undefined : heights), [big, heights]);

  const caption = focus && (
    <p className="hint">
      This is what lies round <b>{nameOf(model, focus.kind, focus.id)}</b>. Click a node to move there, or
      press / to find one.
    </p>
  );
  return (
    <ViewFrame
      header={
        modes && (
          <>
            {modes}
            {caption}
          </>
        )
      }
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
        findable={() => findableIn(model)}
        {...columnsBackdrop(bandsOf(model, picture.nodes, size < 12 ? 260 : 0))}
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
