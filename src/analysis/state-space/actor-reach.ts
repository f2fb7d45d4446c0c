import { mentions } from '../../engine/condition/condition';
import { conditionOf } from '../../engine/decision/policy';
import { isEnabled, type Net } from '../../engine/net/net';
import { guardOf } from '../../engine/workflow/guards';
import {
  attempt,
  authorise,
  progressOf,
  startInstance,
  type Attempt,
  type Instance,
  type Move,
} from '../../engine/workflow/instance';
import { reportAttempt, type AttemptReport } from '../../engine/workflow/report';
import { World } from '../../engine/workflow/world';
import { InputError } from '../../model/input-error';
import type { Depth } from '../../model/layers';
import { indexOfId } from '../../model/lookup';
import type { Attributes, Credentials, Model, Workflow } from '../../model/model';
import { describeStop, type Budget, type Search, type StopReason } from '../search';
import { Approximation } from './approximation';
import { verdictOf, wholeNet, type Verdict } from './bare-net';
import { explore } from './explore';

/** Can this actor take the step that marks a place or performs an operation, in one instance with this data? */
export interface ActorQuestion {
  target: { kind: 'place' | 'operation'; id: string };
  user: string;
  credentials: Credentials;
  at: number;
  data: Attributes;
  depth: Depth;
  /** Whether other users do the tasks on the way that they are permitted to. */
  colleagues: boolean;
}

export type ActorAnswer = Verdict<Move> & {
  /** For each transition that the net enabled and that could not be passed, why the actor was refused. */
  obstacles: (AttemptReport & { transition: string })[];
};

export function* reachAsActor(
  model: Model,
  workflow: Workflow,
  question: ActorQuestion,
  budget: Budget,
): Search<ActorAnswer> {
  const search = new ActorSearch(World.of(model), workflow, question, budget);
  const verdict = yield* search.run();
  const approximation = new Approximation(workflow, wholeNet(workflow));
  const doubt = approximation.doubt();
  const exact =
    verdict.verdict === 'reachable' &&
    approximation.isExact(
      verdict.witness.map(({ transition }) => indexOfId(workflow.transitions, transition)!),
    );
  if (doubt && !exact) return { verdict: 'unknown', reason: doubt, states: verdict.states, obstacles: [] };
  return { ...verdict, obstacles: verdict.verdict === 'unreachable' ? search.obstacles() : [] };
}

interface Visit {
  instance: Instance;
  world: World;
  before?: Visit;
  move?: Move;
}

class ActorSearch {
  private readonly net: Net;
  private readonly start: Instance;
  private readonly finishers: Set<number>;
  private readonly refusals = new Map<number, { instance: Instance; result: Attempt }>();
  private readonly passable = new Set<number>();

  constructor(
    private readonly world: World,
    private readonly workflow: Workflow,
    private readonly question: ActorQuestion,
    private readonly budget: Budget,
  ) {
    this.net = wholeNet(workflow);
    this.start = startInstance(workflow, question.data);
    const { kind, id } = question.target;
    const finishes = (index: number): boolean =>
      kind === 'operation'
        ? workflow.transitions[index]!.operation === id
        : this.net.transitions[index]!.outputs.some(({ place }) => this.net.places[place] === id);
    this.finishers = new Set([...workflow.transitions.keys()].filter(finishes));
  }

  *run(): Search<Verdict<Move>> {
    const { kind, id } = this.question.target;
    if (kind === 'place') {
      const place = indexOfId(this.workflow.places, id);
      if (place === undefined) throw new InputError(`there is no place “${id}”`);
      if (this.net.initial[place]! > 0) return { verdict: 'reachable', witness: [], states: 1 };
    }
    const remembered = this.rememberedTasks();
    const hasEffects = this.workflow.transitions.some(({ effects }) => effects?.length);
    return yield* remembered.size === 0 && !hasEffects ? this.overMarkings() : this.overHistories(remembered);
  }

  obstacles(): ActorAnswer['obstacles'] {
    return [...this.refusals]
      .filter(([index]) => !this.passable.has(index))
      .map(([index, { instance, result }]) => {
        const [move] = this.movesFor(index);
        return {
          ...reportAttempt(instance, move!, result, this.question.depth),
          transition: move!.transition,
        };
      });
  }

  /** The tasks whose performers can affect a later step. */
  private rememberedTasks(): Set<string> {
    const model = this.world.document;
    const { transitions, constraints } = this.workflow;
    const conditions = [
      ...transitions.flatMap((each) => guardOf(each) ?? []),
      ...model.regulations.map(conditionOf),
    ];
    const anyMayMatter =
      model.exclusions.some(({ kind }) => kind === 'dynamic') ||
      conditions.some((each) => mentions(each, 'instance'));
    return new Set(
      anyMayMatter ? transitions.map(({ id }) => id) : constraints.flatMap(({ tasks }) => tasks),
    );
  }

  /** The actor's move comes first. */
  private *movesFor(index: number): Generator<Move> {
    const { user, credentials, at, colleagues } = this.question;
    const { id: transition, operation } = this.workflow.transitions[index]!;
    yield { transition, user, credentials, at };
    if (!colleagues || operation === undefined) return;
    for (const { id } of this.world.document.users) {
      if (id !== user) yield { transition, user: id, credentials: { kind: 'valid' }, at };
    }
  }

  /** When nothing depends on who did what, each transition is always or never allowed, and markings are enough. */
  private *overMarkings(): Search<Verdict<Move>> {
    const allowed = new Map<number, Move>();
    const refusals = new Map<number, Attempt>();
    let tried = 0;
    for (const index of this.workflow.transitions.keys()) {
      for (const move of this.movesFor(index)) {
        const result = authorise(this.world, this.start, move, this.question.depth);
        if (result.outcome === 'fired') {
          allowed.set(index, move);
          break;
        }
        if (move.user === this.question.user) refusals.set(index, result);
        const stop = ++tried % 1000 === 0 && (yield 0);
        if (stop) return this.unknown(stop, 0);
      }
    }
    const finishers = new Set([...this.finishers].filter((index) => !refusals.has(index)));
    const barred = new Set([...refusals.keys()].filter((index) => !allowed.has(index)));
    const { ending, states, everEnabled } = yield* explore(this.net, this.budget, { finishers, barred });
    for (const [index, result] of refusals) {
      if (everEnabled[index] && (barred.has(index) || this.finishers.has(index))) {
        this.refusals.set(index, { instance: this.start, result });
      }
    }
    return verdictOf(ending, states, this.budget, (index) => allowed.get(index)!);
  }

  /** Rules see a history as a set, so the states of a bounded net stay finite even through loops. */
  private *overHistories(remembered: ReadonlySet<string>): Search<Verdict<Move>> {
    const reduce = (instance: Instance, world: World): { key: string; instance: Instance } => {
      const relevant = instance.history.filter(({ task }) => remembered.has(task));
      const facts = new Map(relevant.map((execution) => [JSON.stringify(execution), execution]));
      const key = `${instance.marking.join()}|${[...facts.keys()].sort().join()}|${world.key}`;
      return { key, instance: { ...instance, history: [...facts.values()] } };
    };
    const visits = new Map<string, Visit>([
      [reduce(this.start, this.world).key, { instance: this.start, world: this.world }],
    ]);
    let [tried, bytes] = [0, 0];

    for (const before of visits.values()) {
      for (const [index, arcs] of this.net.transitions.entries()) {
        if (!isEnabled(arcs, before.instance.marking)) continue;
        for (const move of this.movesFor(index)) {
          const stop = ++tried % 500 === 0 && (yield visits.size);
          if (stop) return this.unknown(stop, visits.size);
          const result = attempt(before.world, before.instance, move, this.question.depth);
          const byActor = move.user === this.question.user;
          if (result.outcome !== 'fired') {
            // Of all the runs, the refusal in the one that got furthest is kept.
            if (byActor && progressOf(result) > progressOf(this.refusals.get(index)?.result))
              this.refusals.set(index, { instance: before.instance, result });
            continue;
          }
          const { key, instance } = reduce(result.instance, result.world);
          const visit = { instance, world: result.world, before, move };
          if (byActor && this.finishers.has(index)) {
            return { verdict: 'reachable', witness: movesTo(visit), states: visits.size };
          }
          if (byActor || !this.finishers.has(index)) this.passable.add(index);
          if (visits.has(key)) continue;
          if (visits.size >= this.budget.maxStates) return this.unknown('states', visits.size);
          // These states live on the JavaScript heap, whose own limit is far below that of typed arrays.
          bytes += 4 * (400 + 2 * key.length + 8 * (this.net.places.length + instance.history.length));
          if (bytes > this.budget.maxBytes) return this.unknown('memory', visits.size);
          visits.set(key, visit);
        }
      }
    }
    return { verdict: 'unreachable', states: visits.size };
  }

  private unknown(reason: StopReason, states: number): Verdict<Move> {
    return { verdict: 'unknown', reason: describeStop(reason, this.budget, states), states };
  }
}

function movesTo(last: Visit): Move[] {
  const moves = [];
  for (let visit: Visit | undefined = last; visit?.move; visit = visit.before) moves.push(visit.move);
  return moves.reverse();
}
