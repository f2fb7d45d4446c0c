import { arcEnds, netNodeKind, netNodeName } from '../model/arcs';
import type { Depth, Layer } from '../model/layers';
import { arcLook, nodeLook, type NodeLook } from '../model/looks';
import { byId, label } from '../model/lookup';
import { groupBy, keeper } from '../model/memo';
import type { Place, Point, Transition, Workflow } from '../model/model';
import { counted, formatNumber } from '../model/words';
import { initialTokens } from '../model/workflow-ends';
import { bracketRises } from './brackets';
import { CONSTRAINT_KINDS, constraintSign } from './constraints';
import type { Choice, DrawnEdge, Figure, PlaceFace, Shape, TransitionFace } from './diagram';
import { figureShape, PLACE_SIZE, TASK_SIZE, transitionSize } from './placement';

export interface Scene {
  depth: Depth;
  layers?: ReadonlyMap<string, Layer[]>;
  /** During a run. Otherwise the initial marking is shown. */
  tokens?: ReadonlyMap<string, number>;
  choices?: ReadonlyMap<string, Choice>;
  /** The transition whose tokens are on their way. */
  firing?: { transition: string; id: string; duration: number };
}

const OUTCOME_CLASSES = {
  fired: 'ready',
  refused: 'refused',
  'guard-fails': 'guarded',
  'effect-fails': 'guarded',
  'not-enabled': '',
};

function stateOf(choice: Choice | undefined): string | undefined {
  if (!choice) return undefined;
  return choice.layer
    ? `denied at layer ${choice.layer}`
    : choice.outcome === 'fired'
      ? 'can fire'
      : 'held back';
}

function transitionFigure(
  transition: Transition,
  look: NodeLook | undefined,
  centre: Point,
  { depth, layers, choices, firing }: Scene,
): Figure<TransitionFace> {
  const { id, operation, guard, effects, unsupported } = transition;
  const [name, choice] = [label(transition), choices?.get(id)];
  return {
    key: `transition:${id}`,
    kind: 'transition',
    name,
    state: [stateOf(choice), unsupported !== undefined && 'only approximated'].filter(Boolean).join(', '),
    centre,
    ...(look ? figureShape(look, false) : transitionSize(transition)),
    className: `${choice ? OUTCOME_CLASSES[choice.outcome] : ''} ${firing?.transition === id ? 'firing' : ''}`,
    face: {
      type: 'transition',
      look,
      task: operation !== undefined,
      routing: !!transition.silent,
      guard,
      effects: !!effects?.length,
      unsupported,
      layers: (layers?.get(id) ?? []).map((layer) => ({ layer, off: layer > depth })),
      choice,
    },
  };
}

// A step changes a few nodes and edges. The others stay the same objects, so the canvas leaves them alone.
const keptPlace = keeper<Place, Figure<PlaceFace>>();
const keptTransition = keeper<Transition, Figure<TransitionFace>>();
const keptEdges = keeper<Workflow, DrawnEdge[]>();

export function netFigures(
  workflow: Workflow,
  centres: ReadonlyMap<string, Point>,
  scene: Scene,
): Figure<PlaceFace | TransitionFace>[] {
  // The marking changes at once. Only the picture holds back the tokens that are still travelling.
  const arriving = groupBy(
    workflow.arcs.filter((arc) => arc.kind === 'output' && arc.transition === scene.firing?.transition),
    (arc) => arc.place,
  );
  const finals = new Set(
    workflow.finalMarkings?.flat().map(({ place }) => place) ??
      workflow.places.flatMap(({ id, end }) => (end ? id : [])),
  );
  const places = workflow.places.map((place): Figure<PlaceFace> => {
    const look = nodeLook(workflow, place.id);
    const count = scene.tokens?.get(place.id) ?? initialTokens(workflow).get(place.id)!;
    const shown = (arriving.get(place.id) ?? []).reduce(
      (left, { weight }) => Math.max(0, left - weight),
      count,
    );
    const [centre, final] = [centres.get(place.id)!, finals.has(place.id)];
    return keptPlace(place, [look, ...centre, count, shown, final], () => ({
      key: `place:${place.id}`,
      kind: 'place',
      name: label(place),
      state: counted(count, 'token'),
      centre,
      ...(look ? figureShape(look, true) : { ...PLACE_SIZE, round: true }),
      face: { type: 'place', look, tokens: shown, final },
    }));
  });
  const transitions = workflow.transitions.map((transition) => {
    const { id } = transition;
    const [look, centre, choice] = [nodeLook(workflow, id), centres.get(id)!, scene.choices?.get(id)];
    const state = [scene.depth, scene.layers?.get(id)?.join(), scene.firing?.transition === id];
    return keptTransition(
      transition,
      [look, ...centre, ...state, choice?.outcome, choice?.layer, choice?.text],
      () => transitionFigure(transition, look, centre, scene),
    );
  });
  return [...places, ...transitions];
}

const HEADS = { input: 'arrow', output: 'arrow', inhibitor: 'ring', reset: 'double' } as const;

export function netEdges(
  workflow: Workflow,
  centres: ReadonlyMap<string, Point>,
  firing: Scene['firing'],
): DrawnEdge[] {
  const resting = keptEdges(workflow, [centres], () => restingEdges(workflow, centres));
  if (!firing) return resting;
  const [fired, duration] = [`transition:${firing.transition}`, firing.duration / 2];
  return resting.map((edge) =>
    edge.head === 'arrow' && (edge.from === fired || edge.to === fired)
      ? { ...edge, pulse: { id: firing.id, duration, delay: edge.to === fired ? 0 : duration } }
      : edge,
  );
}

function restingEdges(workflow: Workflow, centres: ReadonlyMap<string, Point>): DrawnEdge[] {
  const keyOf = (id: string): string => `${netNodeKind(workflow, id)}:${id}`;
  const bundles = groupBy(workflow.arcs, ({ place, transition }) => JSON.stringify([place, transition]));
  const arcs = [...bundles.values()].flatMap((bundle) =>
    bundle.map((arc, index): DrawnEdge => {
      const { from, to } = arcEnds(arc);
      const { line, path, loose } = arcLook(workflow, arc.id) ?? {};
      // Arcs between the same two nodes fan out, whichever way each runs.
      const fan = (index - (bundle.length - 1) / 2) * 36 * (arc.kind === 'output' ? -1 : 1);
      return {
        key: `arc:${arc.id}`,
        from: keyOf(from),
        to: keyOf(to),
        description: `${arc.kind} arc from ${netNodeName(workflow, from)} to ${netNodeName(workflow, to)}`,
        route: 'direct',
        path,
        loose,
        hidden: line === 'hidden',
        bow: fan || (workflow.arcs.length < 150 && !path ? detour(centres, from, to) : 0),
        head: HEADS[arc.kind],
        label: arc.weight > 1 && arc.kind !== 'reset' ? formatNumber(arc.weight) : undefined,
        className: `${arc.kind} ${line === 'hidden' ? 'bookkeeping' : (line ?? '')}`,
      };
    }),
  );

  const pairs = workflow.constraints.flatMap((constraint) => {
    const tasks = constraint.tasks
      .filter((id) => centres.has(id))
      .sort((a, b) => centres.get(a)![0] - centres.get(b)![0]);
    return tasks.slice(1).map((to, index) => ({ constraint, from: tasks[index]!, to }));
  });
  const rooms = pairs.length > 0 ? roomsOf(workflow, centres) : new Map<string, Shape>();
  const rises = bracketRises(
    pairs.map(({ from, to }) => [rooms.get(from)!, rooms.get(to)!]),
    [...rooms.values()],
  );
  const constraints = pairs.map(({ constraint, from, to }, index): DrawnEdge => ({
    key: `constraint:${constraint.id}`,
    from: keyOf(from),
    to: keyOf(to),
    description: `${CONSTRAINT_KINDS[constraint.kind].name} of ${netNodeName(workflow, from)} and ${netNodeName(workflow, to)}`,
    route: 'over',
    bow: rises[index],
    head: 'none',
    label: constraintSign(constraint),
    className: 'constraint',
  }));
  return [...arcs, ...constraints];
}

/** The room that each node takes. A small one has its name beneath it. */
function roomsOf(workflow: Workflow, centres: ReadonlyMap<string, Point>): Map<string, Shape> {
  return new Map(
    [...centres].map(([id, [x, y]]): [string, Shape] => {
      const [look, transition] = [nodeLook(workflow, id), byId(workflow.transitions, id)];
      const size = look
        ? figureShape(look, !transition)
        : transition
          ? transitionSize(transition)
          : PLACE_SIZE;
      const isSmall = size.width < TASK_SIZE.width / 2 && transition?.operation === undefined;
      return [
        id,
        isSmall
          ? { centre: [x, y + 9], width: size.width + 30, height: size.height + 18 }
          : { centre: [x, y], ...size },
      ];
    }),
  );
}

/** How far an arc must bow to pass the nodes that lie on its straight line. */
function detour(centres: ReadonlyMap<string, Point>, from: string, to: string): number {
  const [start, end] = [centres.get(from), centres.get(to)];
  if (!start || !end) return 0;
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const length = Math.hypot(dx, dy);
  const blocked = [...centres].some(([id, [x, y]]) => {
    const [along, aside] = [
      ((x - start[0]) * dx + (y - start[1]) * dy) / length,
      ((x - start[0]) * dy - (y - start[1]) * dx) / length,
    ];
    return id !== from && id !== to && along > 30 && along < length - 30 && Math.abs(aside) < 20;
  });
  return blocked ? 70 + length / 6 : 0;
}
