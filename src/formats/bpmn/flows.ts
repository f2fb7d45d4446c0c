import type { ArcLook } from '../../model/looks';
import { groupBy, obtain } from '../../model/memo';
import type { Place } from '../../model/model';
import { beside, isStartedByMessage, labelled, part, type Bodies } from './bodies';
import { isEventSubprocess, startsOf, titleOf, waits, type Flow, type FlowNode, type Scope } from './diagram';
import { HELPER, isPlace, pointAlong, type Figure, type NetNode, type Sketch } from './sketch';

/** Joins a scope's nodes by its sequence flows, and gives it somewhere to start and to end. */
export function joinSequence(sketch: Sketch, bodies: Bodies, scope: Scope): void {
  const hasStarts = startsOf(scope).length > 0;
  const { starts } = bodies.room(scope);
  // Start events are alternatives, so they share one token.
  let ready: Place | undefined;
  for (const node of scope.nodes) {
    const body = bodies.of(node);
    const title = titleOf(node);
    const optional =
      node.kind === 'activity' && node.outgoing.length > 1
        ? node.outgoing.filter(({ choice }) => choice)
        : [];
    const fork =
      optional.length > 1
        ? bodies.place(scope, part(node, 'choice', `After ${title}`, optional[0]!.points[0]!))
        : undefined;
    if (fork) sketch.hidden('output', fork, body.tail);
    for (const flow of node.outgoing) joinFlow(sketch, bodies, flow, fork && flow.choice ? fork : body.tail);

    const isHandler = node.host ?? (node.kind === 'start' && scope.owner && isEventSubprocess(scope.owner));
    if (node.incoming.length > 0 || isHandler || isEventSubprocess(node) || isStartedByMessage(node))
      continue;
    let entry = body.head;
    if (!isPlace(entry)) {
      const before = (): Place =>
        bodies.place(scope, part(node, 'before', `Before ${title}`, beside(node, -1, 0, 20)));
      const isShared = node.kind === 'start' && !!ready;
      entry = body.entry = node.kind === 'start' ? (ready ??= before()) : before();
      sketch.join(entry, body.head, [], isShared ? { line: 'hidden' } : {});
    }
    // With no start event, all that nothing leads to starts at once. Otherwise it is never reached.
    const opens =
      (!hasStarts || node.element.instantiate) && !node.element.isForCompensation && node.icon !== 'link';
    if ((node.kind === 'start' || opens) && !starts.includes(entry as Place)) starts.push(entry as Place);
    if (node.kind === 'event-based' && !scope.owner && node.outgoing.every(({ to }) => waits(to)))
      Object.assign(entry, { end: true });
  }
  for (const node of scope.nodes)
    if (ready && isStartedByMessage(node)) sketch.hidden('reset', ready, bodies.of(node).first!);
}

function joinFlow(sketch: Sketch, bodies: Bodies, flow: Flow, source: NetNode): void {
  const { from, to, points } = flow;
  const target = bodies.of(to);
  const isMerge = to.incoming.length > 1 && to.kind !== 'parallel';
  // An exclusive gateway commits to a branch whether or not that can go on. An event-based one lets the events race.
  const isChoice = from.outgoing.length > 1 && from.kind !== 'event-based';
  const needsStep = isPlace(source) && (isChoice || isMerge || isPlace(target.head));
  const needsPlace = !isPlace(target.head) && (needsStep || !isPlace(source));
  const steps = 1 + Number(needsStep) + Number(needsPlace);
  const chain = [source];
  const station = (suffix: string, name: string): Figure => {
    const at = flow.unseen ? beside(to, -1, 0, 20) : pointAlong(points, chain.length / steps);
    const isNamed = chain.length === 1 && flow.name !== '';
    const look = isNamed ? { shape: HELPER.shape, ...labelled(flow.name, at, flow.label) } : HELPER;
    return { id: flow.id + suffix, name: isNamed ? flow.name : name, at, look };
  };
  const look: ArcLook = flow.unseen ? { line: 'hidden' } : {};

  if (needsStep) chain.push(sketch.transition(station('.take', `To ${titleOf(to)}`)));
  if (needsPlace && isMerge && target.entry)
    return sketch.along(points, [...chain, target.entry], { ...look, loose: true }, steps);
  if (needsPlace) chain.push(bodies.place(to.scope, station('', `Before ${titleOf(to)}`)));
  if (!isPlace(target.head)) target.entry = chain.at(-1) as Place;
  sketch.along(points, [...chain, target.head], look);
}

/** Gives an end to a node that no flow leaves. */
export function addEnd(sketch: Sketch, bodies: Bodies, node: FlowNode, scope: Scope): void {
  const { tail } = bodies.of(node);
  if (node.outgoing.length > 0 || isPlace(tail) || isEventSubprocess(node)) return;
  const name = node.kind === 'end' ? titleOf(node) : `After ${titleOf(node)}`;
  sketch.join(tail, bodies.end(scope, part(node, 'done', name, beside(node, 1, 0, 22))));
}

/** Gives each receiver one place for its messages, any one of which lets it go on. */
export function joinMessages(
  sketch: Sketch,
  bodies: Bodies,
  nodes: FlowNode[],
  askers: ReadonlySet<FlowNode>,
): Map<FlowNode, Place> {
  const inboxes = new Map<FlowNode, Place>();
  for (const flow of nodes.flatMap(({ received }) => received)) {
    const { from, to, points, unseen } = flow;
    const sender = bodies.of(from)[askers.has(from) ? 'first' : 'last']!;
    const receiver = bodies.of(to)[askers.has(to) ? 'last' : 'first']!;
    const line = unseen ? 'hidden' : 'message';
    const isFirst = !inboxes.has(to);
    const inbox = obtain(inboxes, to, () => {
      const at = unseen ? beside(to, 0, -1, 14) : pointAlong(points, 0.5);
      const look = { shape: HELPER.shape, ...labelled(flow.name, at, flow.label) };
      const name = flow.name || `${to.icon === 'signal' ? 'Signal' : 'Message'} for ${titleOf(to)}`;
      const place = sketch.place({ id: flow.id, name, at, look });
      // A message that nobody reads keeps no case open, unless it is about to start a process.
      return isStartedByMessage(to) ? place : Object.assign(place, { end: true });
    });
    // Signals do not queue.
    if (to.icon === 'signal' && !isStartedByMessage(to)) sketch.hidden('reset', inbox, sender);
    if (isFirst && waits(to)) sketch.along(points, [sender, inbox, receiver], { line });
    else sketch.along(points, [sender, inbox], { line, loose: true });
    if (isFirst && !waits(to)) sketch.hidden('reset', inbox, receiver);
  }
  return inboxes;
}

/** An inclusive join takes all that has arrived, once nothing more can. */
export function joinInclusively(sketch: Sketch, bodies: Bodies, scope: Scope): void {
  const joins = scope.nodes.filter(
    ({ kind, incoming }) => (kind === 'inclusive' || kind === 'complex') && incoming.length > 1,
  );
  if (joins.length === 0) return;
  const live = new Map(bodies.room(scope).live.map((place) => [place.id, place]));
  const ofKind = (kind: string): typeof sketch.arcs =>
    sketch.arcs.filter((arc) => arc.kind === kind && live.has(arc.place));
  const givers = groupBy(ofKind('output'), ({ place }) => place);
  const inputs = groupBy(ofKind('input'), ({ transition }) => transition);
  for (const { entry, first } of joins.map((node) => bodies.of(node))) {
    const upstream = new Set([entry!.id]);
    for (const place of upstream) {
      for (const { transition } of givers.get(place) ?? [])
        if (transition !== first!.id) for (const arc of inputs.get(transition) ?? []) upstream.add(arc.place);
    }
    for (const id of upstream) sketch.hidden(id === entry!.id ? 'reset' : 'inhibitor', live.get(id)!, first!);
  }
}
