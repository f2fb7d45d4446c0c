import {
  Background,
  MiniMap,
  ReactFlow,
  ReactFlowProvider,
  SelectionMode,
  useReactFlow,
  useReactFlowStoreApi,
  ViewportPortal,
  type EdgeChange,
  type NodeChange,
} from '@xyflow/react';
import {
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react';
import type { Scenery } from '../../drawing/diagram';
import type { Point } from '../../model/model';
import { select, useLocation, useSelection } from '../state/location';
import { notify } from '../state/notices';
import { onDemand } from '../ui/on-demand';
import type { Option } from '../ui/Picker';
import { LEAST_ZOOM, outliers, useCamera, type Margins } from './camera';
import { ConnectionLine, dropAt } from './ConnectionLine';
import type { DrawnEdge, DrawnNode, Editor } from './drawing';
import { EdgeView } from './EdgeView';
import {
  CanvasContext,
  flowEdgesOf,
  flowId,
  flowNodesOf,
  keyOf,
  MINIMAP_SIZE,
  MOST_AT_ONCE,
  withMoves,
  type Detail,
  type FlowEdge,
  type FlowNode,
  type Renaming,
} from './flow';
import { NodeView } from './NodeView';
import { EditTools, EnlargeTool, PictureTool, TOOL_TYPE, ViewTools } from './Toolbars';

interface Props {
  label: string;
  nodes: readonly DrawnNode[];
  edges: readonly DrawnEdge[];
  /** Without one, the drawing can only be looked at. */
  editor?: Editor;
  /** Makes a click, Enter or Space on a node do this, and not select it. */
  onActivate?: (node: DrawnNode) => void;
  /** What Find offers, by key, when that is more than is drawn. */
  findable?: () => readonly Option[];
  /** The drawing is fitted to the window whenever this changes. */
  scene?: string;
  /** Corners that fitting keeps in sight, besides the nodes. */
  frame?: readonly Point[];
  /** A small picture, with no tools. */
  bare?: boolean;
  /** Drawn behind the nodes, in their coordinates. */
  backdrop?: ReactNode;
  /** The backdrop as data, for a picture. */
  scenery?: Scenery;
  paletteExtra?: ReactNode;
  children?: ReactNode;
}

const LargeDrawing = onDemand(async () => (await import('./LargeDrawing')).LargeDrawing);

const NODE_TYPES = { node: NodeView };
const EDGE_TYPES = { edge: EdgeView };
const NOTHING_MOVED: ReadonlyMap<string, Point> = new Map();
const NoLine = (): null => null;
const NO_KEYS: string[] = [];
const ADDING_KEYS = ['Shift', 'Meta', 'Control'];
const PANNING_BUTTONS = [1, 2];
const PRO_OPTIONS = { hideAttribution: true };
const MARGINS: Record<'bare' | 'editing' | 'watching', Margins> = {
  bare: { top: 8, bottom: 8, side: 12, corners: [0, 0] },
  editing: { top: 60, bottom: 60, side: 24, corners: [140, 84] },
  watching: { top: 44, bottom: 16, side: 24, corners: [140, 84] },
};

export function Canvas(props: Props): ReactElement {
  return (
    <ReactFlowProvider>
      <Surface {...props} />
    </ReactFlowProvider>
  );
}

function Surface({
  label,
  nodes,
  edges,
  editor,
  onActivate,
  scene,
  frame,
  bare,
  backdrop,
  scenery,
  paletteExtra,
  children,
  ...props
}: Props): ReactElement {
  const [flow, { optionsStore, selectionStore }] = [useReactFlow<FlowNode>(), useReactFlowStoreApi()];
  const container = useRef<HTMLDivElement>(null);
  const located = useSelection();
  const selection = onActivate ? NO_KEYS : located;
  const [moved, setMoved] = useState(NOTHING_MOVED);
  const [enlarged, setEnlarged] = useState(false);
  const [renaming, setRenaming] = useState<Renaming>();
  const corners = useMemo(() => [...(frame ?? []), ...outliers(nodes, edges)], [nodes, edges, frame]);
  const camera = useCamera(
    container,
    nodes,
    corners,
    MARGINS[bare ? 'bare' : editor ? 'editing' : 'watching'],
    scene,
  );

  const large = nodes.length + edges.length > MOST_AT_ONCE;
  const chosen = useMemo(() => new Set(selection), [selection]);
  const resting = useMemo(() => flowNodesOf(nodes, chosen), [nodes, chosen]);
  const restingEdges = useMemo(
    () => flowEdgesOf(edges, resting, chosen, large),
    [edges, resting, chosen, large],
  );
  const [flowNodes, flowEdges] = useMemo(
    () => withMoves(resting, restingEdges, moved),
    [resting, restingEdges, moved],
  );
  const [shown, setShown] = useState<{ detail: Detail; extent: FlowNode }>();
  const [liveNodes, liveEdges] = useMemo(() => {
    if (!large) return [flowNodes, flowEdges];
    if (!shown) return [[], []];
    const isLive = ({ id, data }: FlowNode | FlowEdge): boolean =>
      shown.detail.has(id) || data!.drawn.key === renaming?.key;
    return [[shown.extent, ...flowNodes.filter(isLive)], flowEdges.filter(isLive)];
  }, [large, shown, flowNodes, flowEdges, renaming]);

  // Every node is handed these two, and would render again if they changed.
  const latest = useRef({ editor, onActivate });
  useLayoutEffect(() => {
    latest.current = { editor, onActivate };
  });
  const activate = useCallback(
    (_: unknown, { data }: FlowNode) => latest.current.onActivate?.(data.drawn),
    [],
  );
  const rename = useCallback(
    (_: unknown, { data }: FlowNode) =>
      latest.current.editor && setRenaming({ key: data.drawn.key, fresh: false }),
    [],
  );

  // Escape calls off the drag in progress. React Flow goes on reporting it until the button is let go.
  const [calledOff, setCalledOff] = useState(false);
  useEffect(() => {
    const listener = ({ key }: KeyboardEvent): void => {
      setCalledOff(key === 'Escape');
      if (key === 'Escape') setMoved(NOTHING_MOVED);
    };
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);

  const sole = selection.length === 1 ? selection[0] : undefined;
  const { bringIntoView } = camera;
  useEffect(() => {
    if (sole !== undefined) bringIntoView(sole);
  }, [sole, bringIntoView]);

  const applySelection = (changes: (NodeChange<FlowNode> | EdgeChange<FlowEdge>)[]): void => {
    const picks = changes.filter((change) => change.type === 'select');
    // A large drawing works out for itself what a box selects.
    if (picks.length === 0 || (large && selectionStore.getState().userSelectionRect?.width)) return;
    // React Flow lets go only of what it was given, so all else goes here, unless the user is adding to the selection.
    const staying = optionsStore.getState().multiSelectionActive
      ? [...flowNodes, ...flowEdges]
      : [...liveNodes, ...liveEdges];
    const drawnKeys = new Set(staying.map(({ data }) => data!.drawn.key));
    const keys = new Set(useLocation.getState().selection.filter((key) => drawnKeys.has(key)));
    for (const { id, selected } of picks.toSorted((a, b) => Number(a.selected) - Number(b.selected))) {
      keys[selected ? 'add' : 'delete'](keyOf(id.replace(/^\d+\//, '')));
    }
    select([...keys]);
  };
  const applyMoves = (changes: NodeChange<FlowNode>[]): void => {
    const moves = changes.filter((change) => change.type === 'position');
    if (moves.length === 0 || calledOff) return;
    const { id, position } = moves[0]!;
    const led = resting.find((node) => node.id === id)?.position;
    if (!led || !position) return;
    // The whole selection goes along, even the nodes that React Flow was not given, and so does what rides on it.
    const leaders = [...moves.map((move) => keyOf(move.id)), ...(chosen.has(keyOf(id)) ? selection : [])];
    const going = new Set([...leaders, ...(editor?.riders?.(leaders) ?? [])]);
    const centres = new Map<string, Point>();
    for (const { key, centre, inColumn } of nodes) {
      if (going.has(key))
        centres.set(key, [centre[0] + (inColumn ? 0 : position.x - led.x), centre[1] + position.y - led.y]);
    }
    // The model hears of a drag only when it ends, so the whole drag is one undo step.
    const dragging = moves.some((move) => move.dragging);
    setMoved(dragging ? centres : NOTHING_MOVED);
    if (!dragging) editor?.move?.(centres);
  };

  const add = (kind: string, at: Point | undefined, from?: string): void => {
    const key = editor!.add(kind, at, from);
    select([key]);
    setRenaming({ key, fresh: true });
  };
  const pointOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Point => {
    const { x, y } = flow.screenToFlowPosition({ x: clientX, y: clientY }, { snapToGrid: false });
    return [x, y];
  };
  const context = useMemo(
    () => ({
      editor,
      renaming,
      finishRenaming(name: string | undefined) {
        setRenaming(undefined);
        if (!renaming || !editor) return;
        const key = name === undefined ? renaming.key : editor.rename(renaming.key, name, renaming.fresh);
        requestAnimationFrame(() => {
          // Unless the user has clicked on something else, the keyboard stays with the node.
          if (document.activeElement === document.body) focusNode(container.current, key);
        });
      },
    }),
    [editor, renaming],
  );
  const findable =
    props.findable ?? (() => nodes.map(({ key, name, kind }) => ({ id: key, name, detail: kind })));

  return (
    <div
      ref={container}
      className={`canvas ${onActivate ? 'clickable' : ''} ${enlarged ? 'enlarged' : ''}`}
      onPointerDownCapture={() => setCalledOff(false)}
      onDragOver={(event) => event.dataTransfer.types.includes(TOOL_TYPE) && event.preventDefault()}
      onDrop={(event) => {
        const kind = event.dataTransfer.getData(TOOL_TYPE);
        if (editor?.tools.some((tool) => tool.kind === kind)) add(kind, pointOf(event));
      }}
      onKeyDown={(event) => {
        const node = flow.getNode((event.target as HTMLElement).dataset.id ?? '');
        if (!node || !onActivate || (event.key !== 'Enter' && event.key !== ' ')) return;
        event.stopPropagation();
        onActivate(node.data.drawn);
      }}
    >
      <CanvasContext value={context}>
        <ReactFlow<FlowNode, FlowEdge>
          aria-label={label}
          nodes={liveNodes}
          edges={liveEdges}
          nodeTypes={NODE_TYPES}
          edgeTypes={EDGE_TYPES}
          onInit={camera.fit}
          onMoveStart={(event) => event && camera.release()}
          onNodesChange={(changes) =>
            [applySelection, applyMoves].forEach((apply) => apply(changes.toArray()))
          }
          onEdgesChange={(changes) => applySelection(changes.toArray())}
          onPaneClick={() => selection.length > 0 && select([])}
          onNodeClick={onActivate && activate}
          onNodeDoubleClick={rename}
          onConnectEnd={(event, { fromNode }) => {
            const from = flow.getNode(fromNode?.id ?? '')?.data.drawn;
            if (!editor || !from || calledOff) return;
            const point = pointOf('changedTouches' in event ? event.changedTouches[0]! : event);
            const drop = dropAt(editor, flowNodes, from, point);
            if (drop.kind === 'connect') editor.connect(from.key, drop.target.key);
            else if (drop.kind === 'append') add(drop.node, point, from.key);
            else if (drop.kind === 'refused') notify(drop.reason);
          }}
          connectionLineComponent={calledOff ? NoLine : ConnectionLine}
          connectionRadius={0}
          connectOnClick={false}
          isValidConnection={() => false}
          nodesDraggable={!!editor?.move}
          elementsSelectable={!onActivate}
          edgesFocusable={!!editor}
          deleteKeyCode={null}
          multiSelectionKeyCode={ADDING_KEYS}
          selectionKeyCode={null}
          panActivationKeyCode={editor ? 'Space' : null}
          selectionOnDrag={!!editor}
          selectionMode={SelectionMode.Partial}
          panOnDrag={editor ? PANNING_BUTTONS : true}
          panOnScroll={!bare}
          zoomOnDoubleClick={false}
          minZoom={LEAST_ZOOM}
          maxZoom={2.5}
          proOptions={PRO_OPTIONS}
        >
          {!bare && <Background gap={20} size={1.2} />}
          {backdrop && <ViewportPortal>{backdrop}</ViewportPortal>}
          {large ? (
            <LargeDrawing
              drawn={nodes}
              restingNodes={resting}
              restingEdges={restingEdges}
              nodes={flowNodes}
              edges={flowEdges}
              moving={moved}
              minimap={!bare}
              onActivate={onActivate}
              onDetail={setShown}
            />
          ) : (
            !bare &&
            nodes.length > 0 && <MiniMap pannable zoomable nodeBorderRadius={8} style={MINIMAP_SIZE} />
          )}
          {!bare && (
            <ViewTools
              findable={findable}
              fit={camera.fit}
              onFind={(key) => {
                if (onActivate || large) bringIntoView(key, true);
                if (!onActivate) select([key]);
              }}
            />
          )}
          {nodes.length > 0 && <PictureTool title={label} {...{ nodes, edges, scenery, selection, bare }} />}
          {bare && nodes.length > 0 && (
            <EnlargeTool enlarged={enlarged} toggle={() => setEnlarged(!enlarged)} />
          )}
          {editor && (
            <EditTools
              {...{ editor, nodes, selection, findable }}
              add={(kind, from) => add(kind, undefined, from)}
              rename={(key) => setRenaming({ key, fresh: false })}
              fit={camera.fit}
            >
              {paletteExtra}
            </EditTools>
          )}
        </ReactFlow>
      </CanvasContext>
      {children}
    </div>
  );
}

function focusNode(container: HTMLElement | null, key: string): void {
  container
    ?.querySelector<HTMLElement>(`.react-flow__node[data-id="${flowId(key)}"]`)
    ?.focus({ preventScroll: true });
}
