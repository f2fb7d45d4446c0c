import type { BpmnElement } from 'bpmn-moddle';
import type { Backdrop, NodeLook } from '../../model/looks';
import { memo } from '../../model/memo';
import type { Point } from '../../model/model';

export interface Box {
  centre: Point;
  size: Point;
}

export type NodeKind =
  | 'activity'
  | 'start'
  | 'catch'
  | 'throw'
  | 'boundary'
  | 'end'
  | 'exclusive'
  | 'parallel'
  | 'inclusive'
  | 'complex'
  | 'event-based';

/** A lane, or a pool. */
export interface Lane {
  name: string;
  parent?: Lane;
  isPool: boolean;
  isDivided: boolean;
  box?: Box;
}

export interface FlowNode {
  id: string;
  name: string;
  kind: NodeKind;
  element: BpmnElement;
  line?: number;
  scope: Scope;
  lane?: Lane;
  /** The kind of task, or what an event catches or throws. */
  icon: NodeLook['icon'];
  definitions: BpmnElement[];
  /** Which message, signal, error, escalation or link. An error's handler without one catches any. */
  topic?: string;
  /** Who may do it, if the file names them apart from its lanes. */
  performers: string[];
  interrupting: boolean;
  incoming: Flow[];
  outgoing: Flow[];
  /** Messages and signals from and to other nodes. */
  received: Flow[];
  sent: Flow[];
  /** A message may also come from a party whose process is not shown. */
  hearsOutside: boolean;
  host?: FlowNode;
  boundaries: FlowNode[];
  /** What a subprocess holds, or a call activity calls. */
  inner?: Scope;
  /** The inner nodes are drawn within its box. */
  expanded: boolean;
  recursive: boolean;
  box: Box;
  label?: Point;
  /** The page of the file's drawing that has it. */
  sheet?: string;
}

export interface Flow {
  id: string;
  name: string;
  from: FlowNode;
  to: FlowNode;
  /** Empty until it is laid out. */
  points: Point[];
  label?: Point;
  /** It has a condition, or is the default among those that have. */
  choice?: 'conditional' | 'default';
  /** BPMN draws no line for it, as between link events. */
  unseen?: boolean;
}

/** A process, or the inside of a subprocess. */
export interface Scope {
  name: string;
  nodes: FlowNode[];
  owner?: FlowNode;
  pool?: Lane;
  lanes: Lane[];
}

/** A BPMN file as a plain graph. A process that is called twice is in it twice. */
export interface Diagram {
  id: string;
  name: string;
  scopes: Scope[];
  nodes: FlowNode[];
  backdrops: Backdrop[];
  lines: Point[][];
}

export function isEventSubprocess({ element, inner }: FlowNode): boolean {
  return !!element.triggeredByEvent && !!inner;
}

/** These are asked for each node, and are kept. So the scope must have all its nodes by then. */
export const startsOf = memo(({ nodes }: Scope): readonly FlowNode[] =>
  nodes.filter(({ kind }) => kind === 'start'),
);
export const eventSubprocessesOf = memo(({ nodes }: Scope): readonly FlowNode[] =>
  nodes.filter(isEventSubprocess),
);

/** Whether it cannot go on until another node has sent it something. */
export function waits({ received, hearsOutside }: FlowNode): boolean {
  return received.length > 0 && !hearsOutside;
}

const KINDS = new Map<string, NodeKind>([
  ['bpmn:StartEvent', 'start'],
  ['bpmn:IntermediateCatchEvent', 'catch'],
  ['bpmn:IntermediateThrowEvent', 'throw'],
  ['bpmn:BoundaryEvent', 'boundary'],
  ['bpmn:EndEvent', 'end'],
  ['bpmn:ExclusiveGateway', 'exclusive'],
  ['bpmn:ParallelGateway', 'parallel'],
  ['bpmn:InclusiveGateway', 'inclusive'],
  ['bpmn:ComplexGateway', 'complex'],
  ['bpmn:EventBasedGateway', 'event-based'],
]);

export function kindOf({ $type }: BpmnElement): NodeKind {
  return KINDS.get($type) ?? 'activity';
}

const ICONS = new Map<string, NodeLook['icon']>([
  ['UserTask', 'user'],
  ['ManualTask', 'manual'],
  ['ServiceTask', 'service'],
  ['ScriptTask', 'script'],
  ['BusinessRuleTask', 'rule'],
  ['SendTask', 'send'],
  ['ReceiveTask', 'message'],
  ['SubProcess', 'subprocess'],
  ['AdHocSubProcess', 'subprocess'],
  ['Transaction', 'subprocess'],
  ['CallActivity', 'subprocess'],
  ['Message', 'message'],
  ['Timer', 'timer'],
  ['Signal', 'signal'],
  ['Conditional', 'conditional'],
  ['Error', 'error'],
  ['Escalation', 'escalation'],
  ['Cancel', 'cancel'],
  ['Compensate', 'compensate'],
  ['Link', 'link'],
  ['Terminate', 'terminate'],
]);

/** For an activity, or an event's definition. */
export function iconOf({ $type }: BpmnElement): NodeLook['icon'] {
  return ICONS.get($type.replace(/^bpmn:|EventDefinition$/g, ''));
}

export function shapeOf({ kind }: Pick<FlowNode, 'kind'>): NodeLook['shape'] {
  if (kind === 'activity') return 'task';
  return kind === 'catch' || kind === 'throw' || kind === 'boundary' ? 'event' : kind;
}

/** What to call a node, also one that its author left unnamed. */
export function titleOf({ name, kind, icon, id, incoming }: FlowNode): string {
  if (name) return name;
  if (kind === 'activity') return id;
  if (kind === 'end' && incoming.length === 1 && incoming[0]!.from.name)
    return `End after ${incoming[0]!.from.name}`;
  const shape = shapeOf({ kind });
  const words = ['start', 'event', 'end'].includes(shape) ? `${icon ?? ''} ${shape}` : `${kind} gateway`;
  return words.trim().replace(/^./, (first) => first.toUpperCase());
}
