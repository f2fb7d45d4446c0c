import { MiniMap, useReactFlow, useReactFlowStoreApi, ViewportPortal } from '@xyflow/react';
import {
  createContext,
  memo,
  useContext,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useState,
  type ReactElement,
} from 'react';
import { contains } from '../../drawing/geometry';
import { sameItems } from '../../model/memo';
import type { Point } from '../../model/model';
import { select, useLocation } from '../state/location';
import { boxAround, divide, mayCross, touches, type Box, type Parts } from './detail';
import type { DrawnNode } from './drawing';
import { EXTENT, flowNode, MINIMAP_SIZE, type Detail, type FlowEdge, type FlowNode } from './flow';
import { outlineOf, paintSketch } from './sketch';

interface Props {
  drawn: readonly DrawnNode[];
  /** The drawing as it stands when nothing is being dragged. */
  restingNodes: readonly FlowNode[];
  restingEdges: readonly FlowEdge[];
  nodes: readonly FlowNode[];
  edges: readonly FlowEdge[];
  moving: ReadonlyMap<string, unknown>;
  minimap: boolean;
  onActivate?: (node: DrawnNode) => void;
  /** Says which nodes and edges React Flow is to have, and gives the unseen node that spans them all. */
  onDetail: (shown: { detail: Detail; extent: FlowNode }) => void;
}

interface Sight {
  box: Box;
  zoom: number;
}

/** How far the view can be panned before the drawing is divided and painted again, in pixels. */
const SLACK = 100;
/** How near a click must be to something that is only painted, in pixels. */
const REACH = 4;
const BATCH = 60;

/**
 * A drawing with too many parts to give each an element. Those in sight get one if they are few. Otherwise they are
 * painted, and a node gets its element when the pointer, the keyboard or the selection reaches it.
 */
export function LargeDrawing({
  drawn,
  restingNodes,
  restingEdges,
  nodes,
  edges,
  moving,
  minimap,
  onActivate,
  onDetail,
}: Props): ReactElement {
  const sight = useSight();
  const held = useHeld(restingNodes, restingEdges, onActivate);
  useBoxSelection(restingNodes, restingEdges);
  const movingKeys = useSteady([...moving.keys()]);
  const atRest = useMemo(
    () => sight && divide(restingNodes, restingEdges, sight.box, held, new Set(movingKeys)),
    [restingNodes, restingEdges, sight, held, movingKeys],
  );
  const division = atRest?.follows ? divide(nodes, edges, sight!.box, held, new Set(movingKeys)) : atRest;
  const { extent, plan } = useMemo(() => overviewOf(drawn), [drawn]);

  const wanted = useSteady(division?.live ?? []);
  const detail = useGradually(wanted);
  useLayoutEffect(() => onDetail({ detail, extent }), [detail, extent, onDetail]);
  // Until all have their elements, all are painted.
  const painted = detail.size < wanted.length ? division?.seen : division?.sketched;
  const [paintedNodes, paintedEdges] = [useSteady(painted?.nodes ?? []), useSteady(painted?.edges ?? [])];
  return (
    <>
      {sight && paintedNodes.length + paintedEdges.length > 0 && (
        <Sketch nodes={paintedNodes} edges={paintedEdges} sight={sight} />
      )}
      {minimap && (
        <PlanContext value={plan}>
          <MiniMap pannable zoomable nodeComponent={Plan} style={MINIMAP_SIZE} />
        </PlanContext>
      )}
    </>
  );
}

/** The same array for as long as it has the same items. */
function useSteady<Item>(items: Item[]): Item[] {
  const [kept, keep] = useState(items);
  if (sameItems(kept, items)) return kept;
  keep(items);
  return items;
}

/** Lets the wanted ids in a batch a frame, since making hundreds of elements at once would block the page. */
function useGradually(wanted: readonly string[]): Detail {
  const admit = (before?: Detail): { wanted: readonly string[]; admitted: Detail } => {
    let room = BATCH;
    return { wanted, admitted: new Set(wanted.filter((id) => before?.has(id) || room-- > 0)) };
  };
  const [state, setState] = useState(admit);
  const current = state.wanted === wanted ? state : admit(state.admitted);
  if (current !== state) setState(current);
  const { admitted } = current;
  const admitMore = useEffectEvent(() => setState(admit(admitted)));
  useEffect(() => {
    if (admitted.size === wanted.length) return undefined;
    const frame = requestAnimationFrame(() => admitMore());
    return () => cancelAnimationFrame(frame);
  }, [admitted, wanted]);
  return admitted;
}

function useSight(): Sight | undefined {
  const { viewportStore } = useReactFlowStoreApi();
  const [sight, setSight] = useState<Sight>();
  useEffect(() => {
    let last: number[] = [];
    const look = (): void => {
      const { transform, width, height } = viewportStore.getState();
      const [[x, y, zoom], [lastX = 0, lastY = 0, ...rest]] = [transform, last];
      const near = Math.max(Math.abs(x - lastX), Math.abs(y - lastY)) < SLACK;
      if (near && sameItems(rest, [zoom, width, height])) return;
      last = [x, y, zoom, width, height];
      const corners: Point[] = [
        [-x / zoom, -y / zoom],
        [(width - x) / zoom, (height - y) / zoom],
      ];
      setSight({ box: boxAround(corners, SLACK / zoom), zoom });
    };
    // Not before the camera has fitted the drawing, which it does on the next frame.
    let frame = requestAnimationFrame(() => (frame = requestAnimationFrame(look)));
    const stop = viewportStore.subscribe(({ transform }, before) => {
      if (last.length > 0 || transform !== before.transform) look();
    });
    return () => {
      cancelAnimationFrame(frame);
      stop();
    };
  }, [viewportStore]);
  return sight;
}

/** The nodes that need an element wherever the view is: those pointed at, pressed or focused, and where Tab leads. */
function useHeld(nodes: Props['nodes'], edges: Props['edges'], onActivate: Props['onActivate']): string[] {
  const [flow, { optionsStore }] = [useReactFlow(), useReactFlowStoreApi()];
  const [pointed, setPointed] = useState<string>();
  const [pressed, setPressed] = useState<string>();
  const [focused, setFocused] = useState<string>();

  const handle = useEffectEvent((event: Event): void => {
    const target = event.target as Element;
    const id = target.closest<HTMLElement>('.react-flow__node')?.dataset.id;
    if (!(event instanceof MouseEvent)) return setFocused((before) => id ?? before);
    if (event.type === 'pointerdown') return setPressed(id);
    const { x, y } = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    const reach = REACH / flow.getZoom();
    const node = nodes.findLast(({ data }) => contains(data.drawn, [x, y], reach));
    if (event.type === 'pointermove') return setPointed(id ?? node?.id);

    // A finger points at nothing before it taps, and an edge that is only painted has no element to click.
    if (!target.matches('.react-flow__pane') || optionsStore.getState().nodesSelectionActive) return;
    if (onActivate) return node && onActivate(node.data.drawn);
    const key = (node ?? edgeAt(edges, [x, y], reach))?.data!.drawn.key;
    if (key !== undefined) select([key]);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['pointermove', 'pointerdown', 'click', 'focusin']) {
      optionsStore.getState().domNode?.addEventListener(type, (event) => handle(event), listening);
    }
    return () => listening.abort();
  }, [optionsStore]);

  const at = nodes.findIndex(({ id }) => id === focused);
  const tabStops = [0, -1, ...(at < 0 ? [] : [at - 1, at, at + 1])].map((index) => nodes.at(index)?.id);
  return useSteady([pointed, pressed, ...tabStops].filter((id) => id !== undefined));
}

function edgeAt(edges: Props['edges'], point: Point, reach: number): FlowEdge | undefined {
  const [pen, box] = [document.createElement('canvas').getContext('2d')!, boxAround([point], reach)];
  pen.lineWidth = 2 * reach;
  return edges.find((edge) => mayCross(box, edge) && pen.isPointInStroke(outlineOf(edge).line, ...point));
}

/** React Flow draws the box, but knows only of the nodes that have an element. */
function useBoxSelection(nodes: Props['nodes'], edges: Props['edges']): void {
  const { selectionStore, viewportStore } = useReactFlowStoreApi();
  const selectIn = useEffectEvent((box: Box): void => {
    const keys = new Set(nodes.flatMap(({ data: { drawn } }) => (touches(box, drawn) ? drawn.key : [])));
    const joined = edges.filter(({ data }) => keys.has(data!.from.key) || keys.has(data!.to.key));
    const all = [...new Set([...keys, ...joined.map(({ data }) => data!.drawn.key)])];
    if (!sameItems(all, useLocation.getState().selection)) select(all);
  });
  useEffect(
    () =>
      selectionStore.subscribe(({ userSelectionRect: rect }) => {
        if (!rect || rect.width + rect.height === 0) return;
        const [x, y, zoom] = viewportStore.getState().transform;
        const [left, top] = [(rect.x - x) / zoom, (rect.y - y) / zoom];
        selectIn({ left, top, right: left + rect.width / zoom, bottom: top + rect.height / zoom });
      }),
    [selectionStore, viewportStore],
  );
}

const Sketch = memo(function Sketch({
  nodes,
  edges,
  sight: { box, zoom },
}: Parts & { sight: Sight }): ReactElement {
  const { optionsStore } = useReactFlowStoreApi();
  const [canvas, setCanvas] = useState<HTMLCanvasElement | null>(null);
  useLayoutEffect(() => {
    if (!canvas) return undefined;
    const paint = (): void => paintSketch(canvas, { nodes, edges }, box, zoom);
    paint();
    const [scheme, theme] = [matchMedia('(prefers-color-scheme: dark)'), new MutationObserver(paint)];
    scheme.addEventListener('change', paint);
    theme.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    return () => {
      scheme.removeEventListener('change', paint);
      theme.disconnect();
    };
  }, [canvas, nodes, edges, box, zoom]);
  useLayoutEffect(() => {
    const style = optionsStore.getState().domNode?.style;
    style?.setProperty('--pixel', `${1 / zoom}px`);
    return () => void style?.removeProperty('--pixel');
  }, [optionsStore, zoom]);
  const { left, top, right, bottom } = box;
  return (
    <ViewportPortal>
      <canvas
        ref={setCanvas}
        className="sketch"
        aria-hidden
        style={{ left, top, width: right - left, height: bottom - top }}
      />
    </ViewportPortal>
  );
});

/** The node that spans the drawing, and one path that shows every node in the minimap. */
function overviewOf(nodes: readonly DrawnNode[]): { extent: FlowNode; plan: string } {
  const { left, top, right, bottom } = boxAround(
    nodes.map(({ centre }) => centre),
    60,
  );
  const centre: Point = [(left + right) / 2, (top + bottom) / 2];
  const whole = {
    key: EXTENT,
    kind: '',
    name: '',
    content: null,
    face: { type: 'place', tokens: 0, final: false } as const,
    centre,
  };
  return {
    extent: {
      ...flowNode({ ...whole, width: right - left, height: bottom - top }, false),
      selectable: false,
      style: { display: 'none' },
    },
    plan: nodes
      .map(({ centre: [x, y], width: w, height: h }) => `M${x - w / 2},${y - h / 2}h${w}v${h}h${-w}z`)
      .join(''),
  };
}

const PlanContext = createContext('');

function Plan({ id }: { id: string }): ReactElement | null {
  const plan = useContext(PlanContext);
  return id === EXTENT ? <path d={plan} className="plan" /> : null;
}
