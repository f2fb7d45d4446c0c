import { mentions } from '../../engine/condition/condition';
import { conditionOf } from '../../engine/decision/policy';
import { netOf } from '../../engine/net/net';
import { guardOf } from '../../engine/workflow/guards';
import {
  authorise,
  progressOf,
  startInstance,
  type Attempt,
  type Instance,
} from '../../engine/workflow/instance';
import { reportAttempt } from '../../engine/workflow/report';
import { World } from '../../engine/workflow/world';
import type { Depth } from '../../model/layers';
import type { Attributes, Constraint, Model, Transition, Workflow } from '../../model/model';
import { classify } from '../attack/cast';
import { describeStop, type Budget, type Search, type StopReason } from '../search';
import { describeDependence } from '../state-space/approximation';
import { dependenciesOf } from '../state-space/dependencies';
import { assignUsers, type Duty } from './patterns';

export interface StaffingQuestion {
  depth: Depth;
  at: number;
  data: Attributes;
}

export type Staffing = {
  /** Tasks whose guard lets nobody through with this case data. */ skipped: string[];
} & (
  | { verdict: 'staffable'; plan: [task: string, user: string][] }
  /** With a task that nobody may do, `vacancy` says why. Otherwise the constraints conflict. */
  | { verdict: 'unstaffable'; vacancy?: { task: string; reason: string } }
  | { verdict: 'unknown'; reason: string }
);

type Plan = string[];

/** The case data that the workflow's fields suggest. */
export function sampleData({ fields }: Workflow): Attributes {
  return Object.fromEntries(fields.flatMap(({ id, sample }) => (sample === undefined ? [] : [[id, sample]])));
}

/** The tasks by their distance from the initial marking, which is the order in which their effects apply. */
function tasksInOrder(workflow: Workflow): Transition[] {
  const net = netOf(workflow);
  const places = new Set([...net.initial.keys()].filter((place) => net.initial[place]! > 0));
  const reached = new Set<Transition>();
  for (const place of places) {
    for (const index of dependenciesOf(net).takers[place]!) {
      reached.add(workflow.transitions[index]!);
      for (const arc of net.transitions[index]!.outputs) places.add(arc.place);
    }
  }
  return [...new Set([...reached, ...workflow.transitions])].filter(
    ({ operation }) => operation !== undefined,
  );
}

/** Can each task of a workflow be given to someone, so that the engine permits them all in one instance? */
export class Staffer {
  /** The conflicts spent so far, which says how hard the workflow is. */
  readonly effort = { conflicts: 0 };
  private readonly users: string[];
  private tasks: Transition[] = [];
  private allowed: number[][] = [];
  /** Whether what one may do depends on earlier steps in ways that the duties do not express. */
  private readonly entangled: boolean;

  constructor(
    private readonly model: Model,
    private readonly workflow: Workflow,
    private readonly question: StaffingQuestion,
    private readonly budget: Budget,
  ) {
    const { transitions, fields } = workflow;
    const conditions = [
      ...transitions.flatMap((each) => guardOf(each) ?? []),
      ...model.regulations.map(conditionOf),
    ];
    const named = new Set(fields.map(({ id }) => question.data[id]));
    // No plan needs more users of a class than there are tasks, and one more can stand in for someone absent.
    this.users = classify(model, conditions).flatMap(({ members }) =>
      members
        .filter(({ id }, index) => index <= transitions.length + fields.length || named.has(id))
        .map(({ id }) => id),
    );
    this.entangled =
      conditions.some((each) => mentions(each, 'instance')) ||
      transitions.some(({ effects = [] }) => effects.some(({ user }) => user.from === 'actor'));
  }

  *staff(): Search<Staffing> {
    const result = yield* this.staffAsDrawn();
    if (result.verdict === 'unknown') return result;
    // The flow between the tasks matters only in that it orders their effects.
    const { transitions } = this.workflow;
    const vacant = result.verdict === 'unstaffable' ? result.vacancy?.task : undefined;
    const isOrdered = transitions.some(({ effects }) => effects?.length);
    const doubtful = transitions.find(
      ({ id, operation, unsupported }) =>
        unsupported !== undefined &&
        (isOrdered || (vacant === undefined ? operation !== undefined : id === vacant)),
    );
    return doubtful
      ? { verdict: 'unknown', skipped: result.skipped, reason: describeDependence(doubtful) }
      : result;
  }

  private *staffAsDrawn(): Search<Staffing> {
    const skipped: string[] = [];
    const [instance, { depth }] = [
      startInstance({ ...this.workflow, constraints: [] }, this.question.data),
      this.question,
    ];
    let world = World.of(this.model);
    for (const task of tasksInOrder(this.workflow)) {
      const results = this.users.map((user) => this.tryTask(world, instance, task, user));
      const able = [...results.keys()].filter((user) => this.entangled || results[user]!.outcome === 'fired');
      if (results.length > 0 && results.every(({ outcome }) => outcome === 'guard-fails') && !this.entangled)
        skipped.push(task.id);
      else if (able.length === 0) {
        const user = [...results.keys()].reduce(
          (best, each) => (progressOf(results[each]) > progressOf(results[best]) ? each : best),
          0,
        );
        const reason = results[user]
          ? reportAttempt(instance, this.move(task, this.users[user]!), results[user], depth).text
          : 'The model has no users.';
        return { verdict: 'unstaffable', skipped, vacancy: { task: task.id, reason } };
      } else {
        this.tasks.push(task);
        this.allowed.push(able);
        world = results.find((result) => result.outcome === 'fired')?.world ?? world;
      }
      const stop = yield 0;
      if (stop) return this.unknown(stop, skipped);
    }

    const plan = yield* this.solve(this.workflow.constraints);
    if (typeof plan === 'string') return this.unknown(plan, skipped);
    return plan
      ? { verdict: 'staffable', skipped, plan: plan.map((user, index) => [this.tasks[index]!.id, user]) }
      : { verdict: 'unstaffable', skipped };
  }

  /** After "unstaffable": constraints that conflict, of which none can be dropped. If stopped, some could be. */
  *conflict(): Search<{ constraints: string[]; minimal: boolean }> {
    let needed = this.workflow.constraints;
    let minimal = true;
    // Dropping them by halves first finds a small conflict among many constraints in few tries.
    for (
      let size = Math.ceil(needed.length / 2);
      size > 0 && minimal;
      size = size === 1 ? 0 : Math.ceil(size / 2)
    ) {
      for (let start = 0; start < needed.length && minimal;) {
        const fewer = needed.toSpliced(start, size);
        const plan = yield* this.solve(fewer);
        if (typeof plan === 'string') minimal = false;
        else if (plan) start += size;
        else needed = fewer;
      }
    }
    return { constraints: needed.map(({ id }) => id), minimal };
  }

  /** After "staffable": the people without whom there is no plan. Only those in every plan can be. */
  *indispensable(
    plan: readonly (readonly [string, string])[],
  ): Search<{ users: string[]; complete: boolean }> {
    const suspects = new Set(plan.map(([, user]) => user));
    const users: string[] = [];
    for (const user of suspects) {
      const other = yield* this.solve(this.workflow.constraints, user);
      if (typeof other === 'string') return { users, complete: false };
      if (!other) users.push(user);
      else for (const each of suspects) if (!other.includes(each)) suspects.delete(each);
    }
    return { users, complete: true };
  }

  private *solve(constraints: readonly Constraint[], absent?: string): Search<Plan | undefined | StopReason> {
    const allowed = this.allowed.map((users) => users.filter((user) => this.users[user] !== absent));
    const numbers = new Map(this.tasks.map(({ id }, index) => [id, index]));
    const rules = (this.question.depth >= 3 ? constraints : []).map((constraint): Duty => {
      const tasks = constraint.tasks.flatMap((id) => numbers.get(id) ?? []);
      if (constraint.kind !== 'one-team') return { ...constraint, tasks };
      return {
        ...constraint,
        tasks,
        teams: constraint.teams.map((team) => team.map((user) => this.users.indexOf(user))),
      };
    });
    const stop = yield this.effort.conflicts;
    const found = stop ?? (yield* assignUsers({ users: this.users.length, allowed, rules }, this.effort));
    if (!found || typeof found === 'string') return found;

    // The duties leave out the givers of delegations, dynamic exclusions and conditions on history, so the engine has
    // the last word. It is given the found plan first, and nearly always takes it.
    const preferring = allowed.map((users, task) => [
      found[task]!,
      ...users.filter((user) => user !== found[task]),
    ]);
    return yield* this.backtrack(
      World.of(this.model),
      startInstance({ ...this.workflow, constraints: [...constraints] }, this.question.data),
      preferring,
      0,
    );
  }

  private *backtrack(
    world: World,
    instance: Instance,
    allowed: number[][],
    index: number,
  ): Search<Plan | undefined | StopReason> {
    const task = this.tasks[index];
    if (!task) return [];
    for (const number of allowed[index]!) {
      const user = this.users[number]!;
      const result = this.tryTask(world, instance, task, user);
      const rest =
        result.outcome === 'fired'
          ? yield* this.backtrack(result.world, result.instance, allowed, index + 1)
          : undefined;
      if (rest) return typeof rest === 'string' ? rest : [user, ...rest];
      if (++this.effort.conflicts > this.budget.maxStates) return 'states';
      const stop = this.effort.conflicts % 200 === 0 && (yield this.effort.conflicts);
      if (stop) return stop;
    }
    return undefined;
  }

  private move({ id }: Transition, user: string): Parameters<typeof authorise>[2] {
    return { transition: id, user, at: this.question.at, credentials: { kind: 'valid' } };
  }

  private tryTask(world: World, instance: Instance, task: Transition, user: string): Attempt {
    return authorise(world, instance, this.move(task, user), this.question.depth);
  }

  private unknown(reason: StopReason, skipped: string[]): Staffing {
    return { verdict: 'unknown', skipped, reason: describeStop(reason, this.budget, this.effort.conflicts) };
  }
}
