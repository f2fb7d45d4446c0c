import { usualSize, type NodeLook } from '../../model/looks';
import { obtain } from '../../model/memo';
import type { Place, Point, Transition } from '../../model/model';
import { isEventSubprocess, shapeOf, startsOf, titleOf, waits, type FlowNode, type Scope } from './diagram';
import { HELPER, rounded, type Figure, type NetNode, type Sketch } from './sketch';

/** The part of the net that stands for one node. */
export interface Body {
  /** Where flows arrive, and where they leave. */
  head: NetNode;
  tail: NetNode;
  /** The transitions with which its work begins and ends. They are one, unless there is a `running` place. */
  first?: Transition;
  last?: Transition;
  running?: Place;
  /** Where a token waits for `first`. */
  entry?: Place;
}

/** The places of a process or subprocess. */
export interface Room {
  /** It is not over while one of these has a token. */
  live: Place[];
  /** Ends, and notes of what has happened. They are emptied when it is over. */
  spent: Place[];
  /** Those that get a token when it starts. */
  starts: Place[];
}

/** Makes the places and transitions of each node, not yet joined to those of any other. */
export class Bodies {
  private readonly bodies = new Map<FlowNode, Body>();
  private readonly rooms = new Map<Scope, Room>();

  constructor(
    private readonly sketch: Sketch,
    private readonly askers: ReadonlySet<FlowNode>,
  ) {}

  of(node: FlowNode): Body {
    return obtain(this.bodies, node, () => this.make(node));
  }

  room(scope: Scope): Room {
    return obtain(this.rooms, scope, () => ({ live: [], spent: [], starts: [] }));
  }

  /** All the places that cancelling a scope empties. */
  interior(scope: Scope): Place[] {
    const { live, spent } = this.room(scope);
    return [...live, ...spent, ...scope.nodes.flatMap(({ inner }) => (inner ? this.interior(inner) : []))];
  }

  place(scope: Scope, figure: Figure, list: 'live' | 'spent' = 'live'): Place {
    const place = this.sketch.place(figure);
    this.room(scope)[list].push(place);
    return place;
  }

  end(scope: Scope, figure: Figure): Place {
    return scope.owner
      ? this.place(scope, figure, 'spent')
      : Object.assign(this.sketch.place(figure), { end: true });
  }

  private make(node: FlowNode): Body {
    const { kind, scope, outgoing } = node;
    const figure = figureOf(node);
    const only = (place: Place): Body => ({ head: place, tail: place });
    if (kind === 'activity') return this.activity(node, figure);
    if (kind === 'exclusive' || kind === 'event-based')
      return only(outgoing.length > 0 ? this.place(scope, figure) : this.end(scope, figure));
    const acts =
      node.sent.length > 0 ||
      node.definitions.length > 1 ||
      ![undefined, 'message', 'signal'].includes(node.icon);
    if (kind === 'end' && !acts) return only(this.end(scope, figure));
    if (kind === 'start' && isPlainStart(node)) return only(this.place(scope, figure));
    const step = this.sketch.transition(figure);
    return { head: step, tail: step, first: step, last: step };
  }

  private activity(node: FlowNode, figure: Figure): Body {
    const { sketch } = this;
    const { scope, inner, expanded, incoming, outgoing } = node;
    const title = titleOf(node);
    const door = {
      id: node.id,
      name: `Start ${title}`,
      at: incoming[0]?.points.at(-1) ?? beside(node, -1, 0),
    };
    if (isEventSubprocess(node)) {
      // Its own start events open it.
      const running = this.place(scope, part(node, 'running', `In ${title}`, beside(node, 1, -1, -12)));
      const last = sketch.transition(
        expanded ? part(node, 'finish', `Finish ${title}`, beside(node, 1, 0)) : figure,
      );
      sketch.hidden('input', running, last);
      return { head: last, tail: last, first: last, last, running };
    }
    const first = sketch.transition(expanded ? door : figure, !!inner);
    const body: Body = { head: first, tail: first, first, last: first };
    if (inner || this.askers.has(node)) {
      const at = outgoing[0]?.points[0] ?? beside(node, 1, 0);
      body.running = this.place(scope, part(node, 'running', `In ${title}`, beside(node, 1, -1, -12)));
      body.tail = body.last = sketch.transition(part(node, 'finish', `Finish ${title}`, at));
      sketch.hidden('output', body.running, first);
      sketch.hidden('input', body.running, body.last);
    }
    if (node.element.loopCharacteristics?.$type === 'bpmn:StandardLoopCharacteristics') {
      const [x, y] = beside(node, 0, 1);
      const between = this.place(scope, part(node, 'between', `After a round of ${title}`, [x, y]));
      const again = sketch.transition(part(node, 'again', `Repeat ${title}`, [x - 24, y]));
      body.tail = sketch.transition(part(node, 'enough', `Leave ${title}`, [x + 24, y]));
      body.entry = this.place(scope, part(node, 'due', `Before ${title}`, beside(node, -1, 1)));
      // A loop that tests first may run no round at all.
      body.head = node.element.loopCharacteristics.testBefore ? between : body.entry;
      sketch.hidden('output', between, body.last!);
      sketch.hidden('input', body.entry, first);
      for (const [from, to] of [
        [between, again],
        [between, body.tail],
        [again, body.entry],
      ] as const)
        sketch.join(from, to);
    }
    return body;
  }
}

/** A start event that can be a marked place: the only one, with nothing to wait for and one way to go. */
function isPlainStart(node: FlowNode): boolean {
  const { scope, received, outgoing, definitions } = node;
  const isHandler = !!scope.owner && isEventSubprocess(scope.owner);
  return (
    !isHandler &&
    received.length === 0 &&
    outgoing.length === 1 &&
    definitions.length < 2 &&
    startsOf(scope).length === 1
  );
}

/** Whether a message, and nothing else, starts its process here. */
export function isStartedByMessage(node: FlowNode): boolean {
  const opens =
    node.kind === 'start' ||
    (node.kind !== 'boundary' &&
      !node.element.loopCharacteristics &&
      (node.element.instantiate || startsOf(node.scope).length === 0));
  return !node.scope.owner && node.incoming.length === 0 && waits(node) && opens;
}

function figureOf(node: FlowNode): Figure {
  const { id, name, icon, box, label, interrupting } = node;
  const shape = shapeOf(node);
  const look: NodeLook = {
    shape,
    ...(String(box.size) !== String(usualSize(shape)) && { size: box.size }),
    ...(icon && { icon }),
    ...((!interrupting || node.element.triggeredByEvent) && { dashed: true }),
    ...(shape !== 'task' && labelled(name, box.centre, label)),
  };
  return { id, name: titleOf(node), at: box.centre, look };
}

export function labelled(name: string, [x, y]: Point, label: Point | undefined): Pick<NodeLook, 'label'> {
  if (!name) return { label: false };
  return label ? { label: rounded([label[0] - x, label[1] - y]) } : {};
}

/** A helper that belongs to a node. */
export function part({ id }: FlowNode, suffix: string, name: string, at: Point): Figure {
  return { id: `${id}.${suffix}`, name, at, look: HELPER };
}

/** A point on a side or corner of a node, or `gap` outside it. */
export function beside({ box: { centre, size } }: FlowNode, dx: number, dy: number, gap = 0): Point {
  return [centre[0] + dx * (size[0] / 2 + gap), centre[1] + dy * (size[1] / 2 + gap)];
}
