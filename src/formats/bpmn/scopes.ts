import { groupBy, obtain } from '../../model/memo';
import type { Place, Transition } from '../../model/model';
import type { Remarks } from '../remarks';
import { REPEATS } from './approximations';
import { beside, isStartedByMessage, part, type Bodies } from './bodies';
import {
  eventSubprocessesOf,
  isEventSubprocess,
  startsOf,
  titleOf,
  waits,
  type Diagram,
  type FlowNode,
  type Scope,
} from './diagram';
import { addEnd } from './flows';
import { handlerOf, processOf } from './messages';
import type { Sketch } from './sketch';

/** How processes and subprocesses start, finish and are cut short, and the events that watch over them. */
export class Scopes {
  /** These wait until every place is made. */
  private readonly cancellations: [Transition, Scope][] = [];
  private readonly raised = new Map<FlowNode, Place>();
  private readonly running = new Map<Scope, Place>();
  private readonly interrupted = new Map<Scope, Place>();
  /** For each event that listens for something, the place that is marked while it does. */
  private readonly listening = new Map<FlowNode, Place>();

  constructor(
    private readonly sketch: Sketch,
    private readonly bodies: Bodies,
    private readonly remarks: Remarks,
  ) {}

  join({ nodes, scopes }: Diagram, inboxes: ReadonlyMap<FlowNode, Place>): void {
    for (const node of nodes) this.raise(node);
    for (const node of nodes) {
      if (node.host) this.watchActivity(node, node.host);
      else if (isEventSubprocess(node)) this.watchScope(node);
    }
    for (const scope of scopes) this.enclose(scope);
    for (const [transition, scope] of this.cancellations)
      for (const place of this.bodies.interior(scope)) this.sketch.hidden('reset', place, transition);
    this.forgetSignals(inboxes);
  }

  private raise(node: FlowNode): void {
    const { handler, guarded } = handlerOf(node) ?? {};
    const { last } = this.bodies.of(node);
    if (handler && guarded) {
      const figure = part(handler, 'raised', `${titleOf(handler)} is raised`, beside(handler, -1, -1));
      this.sketch.hidden(
        'output',
        obtain(this.raised, handler, () => this.bodies.place(guarded, figure)),
        last!,
      );
      if (handler.interrupting) this.cancellations.push([last!, guarded]);
    }
    if (handler?.interrupting) return;
    // An error that nothing catches ends the whole process.
    const ended =
      node.icon === 'error' && !handler && node.kind === 'end' ? processOf(node.scope) : node.scope;
    if (node.kind === 'end' && !handler && ['error', 'terminate', 'cancel'].includes(node.icon ?? ''))
      this.cancellations.push([last!, ended]);
    addEnd(this.sketch, this.bodies, node, ended);
  }

  private watchActivity(event: FlowNode, host: FlowNode): void {
    const { sketch, bodies } = this;
    const [step, { running, entry, last }] = [bodies.of(event).first!, bodies.of(host)];
    const active = running ?? entry;
    if (!active || event.icon === 'compensate') return this.disable(event);
    sketch.hidden(event.interrupting ? 'input' : 'read', active, step);
    if (event.interrupting && host.inner) this.cancellations.push([step, host.inner]);
    const once = this.listen(event, active, event.scope);
    const enders = host.boundaries
      .filter(({ interrupting }) => interrupting)
      .map((each) => bodies.of(each).first!);
    if (once) for (const ender of [last!, ...enders]) sketch.hidden('reset', once, ender);
  }

  private watchScope(subprocess: FlowNode): void {
    const { sketch, bodies } = this;
    const { scope } = subprocess;
    const { running } = bodies.of(subprocess);
    const active = this.runningIn(scope);
    const figure = part(
      subprocess,
      'interrupted',
      `${titleOf(subprocess)} has taken over`,
      beside(subprocess, -1, 1, -12),
    );
    for (const event of startsOf(subprocess.inner!)) {
      const step = bodies.of(event).first!;
      if (event.icon === 'compensate') {
        this.disable(event);
        continue;
      }
      const interrupted = obtain(this.interrupted, scope, () => bodies.place(scope, figure, 'spent'));
      sketch.hidden('read', active, step);
      if (!this.raised.has(event)) sketch.hidden('inhibitor', interrupted, step);
      if (event.interrupting) {
        this.cancellations.push([step, scope]);
        sketch.hidden('output', interrupted, step);
      } else sketch.hidden('inhibitor', running!, step);
      sketch.hidden('output', running!, step);
      this.listen(event, active, scope);
    }
  }

  private disable(event: FlowNode): void {
    const never = this.bodies.place(
      event.scope,
      part(event, 'due', `Before ${titleOf(event)}`, beside(event, -1, -1)),
    );
    this.sketch.hidden('input', never, this.bodies.of(event).first!);
  }

  /** Returns the place that keeps it from occurring twice, if it needs one. */
  private listen(event: FlowNode, active: Place, scope: Scope): Place | undefined {
    const step = this.bodies.of(event).first!;
    const raised = this.raised.get(event);
    this.listening.set(event, active);
    if (raised) this.sketch.hidden('input', raised, step);
    if (raised || event.interrupting || waits(event)) return undefined;
    const figure = part(event, 'occurred', `${titleOf(event)} has occurred`, beside(event, 1, 1));
    const once = this.bodies.place(scope, figure, 'spent');
    this.sketch.hidden('inhibitor', once, step);
    this.sketch.hidden('output', once, step);
    if (event.icon !== 'timer' || event.definitions[0]!.timeCycle)
      this.remarks.approximate(step, REPEATS, event.line);
    return once;
  }

  /** A process needs such a place only if an event subprocess watches it. */
  private runningIn(scope: Scope): Place {
    if (scope.owner) return this.bodies.of(scope.owner).running!;
    const watcher = eventSubprocessesOf(scope)[0]!;
    return obtain(this.running, scope, () =>
      this.sketch.place(
        part(watcher, 'watching', `In ${scope.name || 'the process'}`, beside(watcher, 1, -1, 14)),
      ),
    );
  }

  private enclose(scope: Scope): void {
    const { sketch, bodies } = this;
    const { live, spent, starts } = bodies.room(scope);
    const running = this.running.get(scope);
    let finish: Transition | undefined;
    if (scope.owner) {
      const body = bodies.of(scope.owner);
      finish = body.last;
      // Two runs at once would mix their tokens, so a second waits for the first.
      if (!isEventSubprocess(scope.owner)) {
        sketch.hidden('inhibitor', body.running!, body.first!);
        for (const place of starts) sketch.hidden('output', place, body.first!);
      }
    } else for (const place of starts) place.tokens = 1;
    if (running) {
      const [x, y] = sketch.centres.get(running.id)!;
      running.tokens = Math.min(1, starts.length);
      for (const node of scope.nodes.filter(isStartedByMessage))
        for (const kind of ['reset', 'output'] as const) sketch.hidden(kind, running, bodies.of(node).first!);
      const title = scope.name || 'the process';
      finish = sketch.transition({ id: `${running.id}.finish`, name: `Finish ${title}`, at: [x + 28, y] });
      sketch.join(running, finish);
      sketch.join(
        finish,
        bodies.end(scope, { id: `${running.id}.done`, name: `After ${title}`, at: [x + 56, y] }),
      );
    }
    if (!finish) return;
    for (const place of live) sketch.hidden('inhibitor', place, finish);
    for (const place of spent) sketch.hidden('reset', place, finish);
  }

  /** A signal is lost on whoever is not yet listening, so beginning to listen empties its place. */
  private forgetSignals(inboxes: ReadonlyMap<FlowNode, Place>): void {
    const { arcs, transitions } = this.sketch;
    const byId = new Map(transitions.map((each) => [each.id, each]));
    const byPlace = groupBy(arcs, ({ place }) => place);
    for (const [node, inbox] of inboxes) {
      const active = node.icon === 'signal' && (this.listening.get(node) ?? this.bodies.of(node).entry);
      const around = active ? byPlace.get(active.id)! : [];
      const readers = new Set(
        around.filter(({ kind }) => kind === 'input').map(({ transition }) => transition),
      );
      for (const { kind, transition } of around)
        if (kind === 'output' && !readers.has(transition))
          this.sketch.hidden('reset', inbox, byId.get(transition)!);
    }
  }
}
