import type { BpmnElement } from 'bpmn-moddle';
import { IdSource, slug } from '../../model/ids';
import { LIMITS } from '../../model/limits';
import { usualSize, type Backdrop } from '../../model/looks';
import { formatNumber } from '../../model/words';
import type { Remarks } from '../remarks';
import {
  iconOf,
  kindOf,
  shapeOf,
  type Box,
  type Diagram,
  type Flow,
  type FlowNode,
  type Lane,
  type Scope,
} from './diagram';
import { joinByTopic } from './messages';
import type { Parsed } from './parse';
import { encloses, type Sheets } from './sheets';

/** Calls multiply, so a small file could otherwise ask for billions. */
const MOST_NODES = 200_000;

/** One use of a process: the call activities that lead to it, and its nodes. */
interface Copy {
  prefix: string;
  callers: BpmnElement[];
  nodes: Map<BpmnElement | undefined, FlowNode>;
}

/** Gathers all the processes of a file into one graph. */
export class Collector {
  readonly diagram: Diagram;
  private readonly ids = new IdSource();
  private readonly processes: Map<string | undefined, BpmnElement>;

  /** @throws InputError */
  constructor(
    private readonly parsed: Parsed,
    private readonly sheets: Sheets,
    private readonly remarks: Remarks,
  ) {
    const { definitions, text } = parsed;
    const roots = (type: string): BpmnElement[] =>
      (definitions.rootElements ?? []).filter(({ $type }) => $type === type);
    const collaborations = roots('bpmn:Collaboration');
    const participants = collaborations.flatMap((each) => each.participants ?? []);
    const processes = roots('bpmn:Process').filter(hasNodes);
    if (processes.length === 0) {
      const only = roots('bpmn:Choreography').length > 0 ? ', only a choreography' : '';
      throw remarks.fault(`the file holds no process with anything in it${only}`);
    }
    for (const each of roots('bpmn:Choreography')) remarks.leftOut('a choreography', parsed.lineOf(each));

    const named = [...(processes.length === 1 ? processes : []), definitions, ...collaborations];
    const name = named.map((each) => text(each.name)).find(Boolean) ?? remarks.title;
    this.diagram = { id: slug(name) || 'process', name, scopes: [], nodes: [], backdrops: [], lines: [] };

    const pools = new Map(participants.map((each) => [each.processRef, this.pool(each)]));
    // A process with a pool runs by itself. Any other does so only if nothing calls it.
    this.processes = new Map(processes.filter((each) => !pools.has(each)).map((each) => [each.id, each]));
    const called = new Set(processes.flatMap((each) => this.callsIn(each).filter((other) => other !== each)));
    const main = processes.filter((each) => !called.has(each));
    const copy: Copy = { prefix: '', callers: [], nodes: new Map() };
    for (const process of main.length > 0 ? main : processes.slice(0, 1))
      this.scope(process, { ...copy, callers: [process] }, { pool: pools.get(process) });
    const read = new Set(this.diagram.nodes.map(({ element }) => element));
    for (const process of processes) {
      if (!process.flowElements!.some((each) => read.has(each)))
        remarks.leftOut(
          'a process that nothing starts, since its callers only call each other',
          parsed.lineOf(process),
        );
    }
    for (const collaboration of collaborations) {
      for (const flow of collaboration.messageFlows ?? []) this.message(flow, copy);
      this.artifacts(collaboration, copy);
    }
    joinByTopic(this.diagram);
  }

  private calledBy({ calledElement }: BpmnElement): BpmnElement | undefined {
    return calledElement === undefined ? undefined : this.processes.get(calledElement.replace(/^[^:]*:/, ''));
  }

  private callsIn({ flowElements = [] }: BpmnElement): BpmnElement[] {
    return flowElements.flatMap((each) => this.calledBy(each) ?? this.callsIn(each));
  }

  private pool(participant: BpmnElement): Lane {
    const name = this.parsed.text(participant.name);
    if (participant.participantMultiplicity)
      this.remarks.leftOut('the multiplicity of a pool, which runs once', this.parsed.lineOf(participant));
    return { name, isPool: true, isDivided: false, box: this.backdrop('pool', participant, name, '') };
  }

  private backdrop(
    kind: Backdrop['kind'],
    element: BpmnElement,
    name: string,
    copy: string,
  ): Box | undefined {
    const { box, upright } = this.sheets.figure(element, copy) ?? {};
    if (box)
      this.diagram.backdrops.push({ kind, ...(name && { name }), ...box, ...(upright && { upright }) });
    return box;
  }

  private scope(container: BpmnElement, copy: Copy, { owner, pool }: Pick<Scope, 'owner' | 'pool'>): Scope {
    const scope: Scope = { name: this.parsed.text(container.name), nodes: [], lanes: [], owner, pool };
    this.diagram.scopes.push(scope);
    const laneOf = new Map<BpmnElement, Lane>();
    const divide = (sets: BpmnElement[], parent: Lane | undefined): void => {
      for (const element of sets.flatMap(({ lanes = [] }) => lanes)) {
        const name = this.parsed.text(element.name);
        const box = this.backdrop('lane', element, name, copy.prefix);
        const lane: Lane = {
          name,
          parent,
          isPool: false,
          isDivided: !!element.childLaneSet?.lanes?.length,
          box,
        };
        scope.lanes.push(lane);
        for (const member of element.flowNodeRef ?? []) laneOf.set(member, lane);
        if (element.childLaneSet) divide([element.childLaneSet], lane);
      }
    };
    divide(container.laneSets ?? [], owner?.lane ?? pool);

    const elements = container.flowElements ?? [];
    for (const element of elements) {
      if (element.$instanceOf('bpmn:FlowNode')) {
        const node = this.node(element, scope, copy);
        const listed = laneOf.get(element);
        // Some editors say only by the drawing which lane a node is in.
        const drawnIn = (): Lane | undefined =>
          scope.lanes.findLast(({ box }) => node.sheet && box && encloses(box, node.box.centre));
        node.lane = (listed?.isDivided === false ? listed : drawnIn()) ?? listed ?? owner?.lane ?? pool;
        this.descend(node, copy);
      } else if (/Reference$/.test(element.$type))
        this.remarks.leftOut('data objects and stores', this.parsed.lineOf(element));
    }
    for (const element of elements)
      if (element.$type === 'bpmn:SequenceFlow') this.sequence(element, scope, copy);
    for (const node of scope.nodes) {
      if (node.kind !== 'boundary') continue;
      node.host = copy.nodes.get(node.element.attachedToRef);
      if (node.host?.kind !== 'activity' || node.host.scope !== scope)
        throw this.remarks.fault('this boundary event is attached to no activity beside it', node.line);
      node.host.boundaries.push(node);
    }
    this.artifacts(container, copy);
    return scope;
  }

  private node(element: BpmnElement, scope: Scope, copy: Copy): FlowNode {
    const { text, lineOf } = this.parsed;
    const [kind, line] = [kindOf(element), lineOf(element)];
    if (this.diagram.nodes.length >= MOST_NODES)
      throw this.remarks.fault(`there are more nodes than the limit of ${formatNumber(MOST_NODES)}`, line);
    if (element.documentation?.some((each) => each.text?.trim())) this.remarks.leftOut('documentation', line);
    if (element.extensionElements?.values?.length) this.remarks.leftOut("other tools' extensions", line);

    const definitions = [...(element.eventDefinitions ?? []), ...(element.eventDefinitionRef ?? [])];
    const [cause = element] = definitions;
    const about = cause.messageRef ?? cause.signalRef ?? cause.errorRef ?? cause.escalationRef;
    const link =
      iconOf(cause) === 'link' ? text((cause.target ?? cause).name) || text(element.name) : undefined;
    const { box, label, sheet } = this.sheets.figure(element, copy.prefix) ?? {};
    const node: FlowNode = {
      ...{ kind, element, line, scope, definitions, label },
      id: this.ids.like(copy.prefix + (text(element.id) || kind)),
      name: text(element.name),
      icon: iconOf(cause),
      topic: link ?? (about && (about.errorCode || about.escalationCode || text(about.name) || about.id)),
      performers: this.performers(element),
      interrupting: element.cancelActivity !== false && element.isInterrupting !== false,
      ...{ incoming: [], outgoing: [], received: [], sent: [], boundaries: [] },
      ...{ hearsOutside: false, expanded: false, recursive: false },
      box: box ?? { centre: [0, 0], size: usualSize(shapeOf({ kind })) },
      sheet: box && sheet,
    };
    for (const list of [scope.nodes, this.diagram.nodes]) list.push(node);
    copy.nodes.set(element, node);
    return node;
  }

  private performers({ resources = [], $attrs = {} }: BpmnElement): string[] {
    const groups = Object.entries($attrs).find(([key]) => key.endsWith(':candidateGroups'))?.[1];
    return resources
      .map((each) => each.resourceRef?.name ?? each.resourceAssignmentExpression?.expression?.body)
      .concat(groups?.split(','))
      .map(this.parsed.text)
      .filter((name) => name && !/[${}()=]/.test(name));
  }

  private descend(node: FlowNode, copy: Copy): void {
    const { element } = node;
    const called = this.calledBy(element);
    if (called && copy.callers.includes(called)) node.recursive = true;
    else if (called) {
      let depth = 0;
      for (let each = node.scope.owner; each; each = each.scope.owner) depth++;
      if (depth >= LIMITS.nesting)
        throw this.remarks.fault(`calls are nested deeper than the limit of ${LIMITS.nesting}`, node.line);
      const callers = [...copy.callers, called];
      node.inner = this.scope(called, { prefix: `${node.id}.`, callers, nodes: new Map() }, { owner: node });
    } else if (hasNodes(element)) {
      node.inner = this.scope(element, copy, { owner: node });
      node.expanded =
        !!node.sheet &&
        node.inner.nodes.some(({ sheet, box }) => sheet === node.sheet && encloses(node.box, box.centre));
    } else if (element.$type === 'bpmn:CallActivity')
      this.remarks.leftOut('what a call activity calls, so that it is one step', node.line);
  }

  private flow(element: BpmnElement, from: FlowNode, to: FlowNode, copy: Copy): Flow {
    const { points = [], label, sheet } = this.sheets.figure(element, copy.prefix) ?? {};
    const fits = points.length > 1 && from.sheet === sheet && to.sheet === sheet;
    const id = this.ids.like(copy.prefix + (this.parsed.text(element.id) || 'flow'));
    return {
      id,
      name: this.parsed.text(element.name),
      from,
      to,
      ...(fits ? { points, label } : { points: [] }),
    };
  }

  private sequence(element: BpmnElement, scope: Scope, copy: Copy): void {
    const [from, to] = [copy.nodes.get(element.sourceRef), copy.nodes.get(element.targetRef)];
    const line = this.parsed.lineOf(element);
    const fault = (reason: string): Error => this.remarks.fault(`this sequence flow ${reason}`, line);
    if (!from || !to) throw fault(`has no ${from ? 'target' : 'source'} among the nodes of its process`);
    if (from.scope !== scope || to.scope !== scope) throw fault('crosses the border of a pool or subprocess');
    if (to.kind === 'start' || to.kind === 'boundary') throw fault(`leads into a ${to.kind} event`);
    if (from.kind === 'end') throw fault('leaves an end event');
    if (from.element.triggeredByEvent || to.element.triggeredByEvent)
      throw fault('touches an event subprocess');

    const flow = this.flow(element, from, to, copy);
    if (from.element.default === element) flow.choice = 'default';
    else if (element.conditionExpression) flow.choice = 'conditional';
    if (element.conditionExpression?.body?.trim())
      this.remarks.leftOut('the condition of a flow, so that any branch may be taken', line);
    from.outgoing.push(flow);
    to.incoming.push(flow);
  }

  private message(element: BpmnElement, copy: Copy): void {
    if (!element.sourceRef || !element.targetRef) {
      const lacking = element.sourceRef ? 'target' : 'source';
      throw this.remarks.fault(
        `this message flow has no ${lacking} in the file`,
        this.parsed.lineOf(element),
      );
    }
    const among = (end: BpmnElement, kinds: string[]): FlowNode | undefined =>
      kinds.includes(kindOf(end)) ? copy.nodes.get(end) : undefined;
    const from = among(element.sourceRef, ['activity', 'throw', 'end']);
    const to = among(element.targetRef, ['activity', 'start', 'catch', 'boundary']);
    if (from && to) {
      const flow = this.flow(element, from, to, copy);
      from.sent.push(flow);
      to.received.push(flow);
      return;
    }
    if (to) to.hearsOutside = true;
    const { points = [] } = this.sheets.figure(element, copy.prefix) ?? {};
    if (points.length > 1) this.diagram.lines.push(points);
  }

  private artifacts({ artifacts = [] }: BpmnElement, { prefix }: Copy): void {
    for (const each of artifacts) {
      const name = this.parsed.text(each.text ?? each.categoryValueRef?.value);
      if (each.$type === 'bpmn:Association') this.remarks.leftOut('associations', this.parsed.lineOf(each));
      else this.backdrop(each.$type === 'bpmn:Group' ? 'group' : 'note', each, name, prefix);
    }
  }
}

function hasNodes({ flowElements = [] }: BpmnElement): boolean {
  return flowElements.some((each) => each.$instanceOf('bpmn:FlowNode'));
}
