import { groupBy } from '../../model/memo';
import {
  eventSubprocessesOf,
  isEventSubprocess,
  startsOf,
  waits,
  type Diagram,
  type Flow,
  type FlowNode,
  type Scope,
} from './diagram';

export function processOf(scope: Scope): Scope {
  return scope.owner ? processOf(scope.owner.scope) : scope;
}

function isThrower({ kind, icon }: FlowNode): boolean {
  return kind === 'throw' || kind === 'end' || icon === 'send';
}

/** Adds the flows that BPMN does not draw: between link events, and to whatever awaits a named signal or message. */
export function joinByTopic({ nodes }: Diagram): void {
  const keyOf = ({ icon, topic }: FlowNode): string => `${icon === 'send' ? 'message' : icon} ${topic}`;
  const named = nodes.filter(({ topic }) => topic !== undefined);
  const catchers = groupBy(
    named.filter((node) => !isThrower(node) && node.received.length === 0 && !node.hearsOutside),
    keyOf,
  );
  for (const from of named.filter(isThrower)) {
    const all = catchers.get(keyOf(from)) ?? [];
    const flowTo = (to: FlowNode): Flow => ({
      id: `${from.id}.${to.id}`,
      name: '',
      from,
      to,
      points: [],
      unseen: true,
    });
    if (from.icon === 'link') {
      for (const flow of all
        .filter(({ scope }) => scope === from.scope)
        .slice(0, 1)
        .map(flowTo)) {
        from.outgoing.push(flow);
        flow.to.incoming.push(flow);
      }
    } else if (from.icon === 'signal' || (keyOf(from).startsWith('message') && from.sent.length === 0)) {
      const hears = (to: FlowNode): boolean =>
        from.icon === 'signal' || processOf(to.scope) !== processOf(from.scope);
      for (const flow of all.filter(hears).map(flowTo)) {
        from.sent.push(flow);
        flow.to.received.push(flow);
      }
    }
  }
}

/**
 * The activities that send before they receive. BPMN leaves the order open, so an activity that does both is taken
 * to answer a message, unless that message can only come in reply to its own.
 */
export function askers({ nodes }: Diagram): Set<FlowNode> {
  const twoWay = nodes.filter((node) => node.sent.length > 0 && waits(node) && node.icon !== 'message');
  const asking = new Set(twoWay.filter(({ icon }) => icon === 'send'));
  const [entered, heard, passed] = [new Set<FlowNode>(), new Set<FlowNode>(), new Set<FlowNode>()];
  const queue: FlowNode[] = [];
  const mark = (set: Set<FlowNode>, node: FlowNode): void => {
    if (set.has(node)) return;
    set.add(node);
    queue.push(node);
  };
  const spread = (): void => {
    for (let node = queue.pop(); node; node = queue.pop()) {
      if (!entered.has(node) || passed.has(node)) continue;
      const passes = !waits(node) || heard.has(node);
      if (passes || asking.has(node)) for (const { to } of node.sent) mark(heard, to);
      if (!passes) continue;
      passed.add(node);
      for (const { to } of node.outgoing) mark(entered, to);
    }
  };
  for (const node of nodes) if (node.incoming.length === 0) mark(entered, node);
  spread();
  const isStuck = (node: FlowNode): boolean => entered.has(node) && !passed.has(node) && !asking.has(node);
  for (let node = twoWay.find(isStuck); node; node = twoWay.find(isStuck)) {
    asking.add(node);
    queue.push(node);
    spread();
  }
  return asking;
}

/** The nearest handler of the error, escalation or cancellation that a node throws, and the scope that it guards. */
export function handlerOf(thrower: FlowNode): { handler: FlowNode; guarded: Scope } | undefined {
  if (!isThrower(thrower) || !['error', 'escalation', 'cancel'].includes(thrower.icon ?? ''))
    return undefined;
  let left: FlowNode | undefined;
  for (let scope: Scope | undefined = thrower.scope; scope; left = scope.owner, scope = left?.scope) {
    // What an event subprocess throws is not for the handlers beside it.
    const inside = left && isEventSubprocess(left) ? [] : eventSubprocessesOf(scope);
    for (const events of [inside.flatMap(({ inner }) => startsOf(inner!)), scope.owner?.boundaries ?? []]) {
      const alike = events.filter(({ icon }) => icon === thrower.icon);
      const handler =
        alike.find(({ topic }) => topic === thrower.topic) ?? alike.find(({ topic }) => topic === undefined);
      if (handler) return { handler, guarded: scope };
    }
  }
  return undefined;
}
