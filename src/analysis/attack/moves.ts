import { testCondition } from '../../engine/condition/condition';
import { rolesHeld } from '../../engine/decision/delegation';
import type { Policy } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import { rule } from '../../engine/decision/rule';
import { requestScope } from '../../engine/decision/scope';
import { isEnabled, netOf } from '../../engine/net/net';
import { administer, lendableRoles, type Administration } from '../../engine/workflow/administration';
import {
  attempt,
  startInstance,
  type Attempt,
  type Instance,
  type Move,
} from '../../engine/workflow/instance';
import { LONG_AGO, type World } from '../../engine/workflow/world';
import { memo, obtain } from '../../model/memo';
import type { Attributes, Credentials, Transition, Workflow } from '../../model/model';
import { expiryOf, type OrgChange } from '../../model/org-changes';
import { Doubts } from './doubts';
import { Observations } from './observations';
import { effectsOf, servesGoal, type AttackProblem } from './problem';

/** All of a state but the instances that were started for their effects. */
export interface Core {
  world: World;
  /** Which stretch of time it is. */
  stretch: number;
  recruited: readonly string[];
  /** The instance in which the goal is pursued, once started, and the goal's tasks that attackers did in it. */
  main?: Instance;
  deeds: readonly string[];
}

export type Deed =
  | { kind: 'fire'; before: Instance; after: Instance; isMain: boolean; starts: boolean; move: Move }
  | { kind: 'perform'; user: string; operation: string; data: Attributes }
  | Administration
  /** These two cost no step. */
  | { kind: 'wait' }
  | { kind: 'expire'; change: OrgChange };

export interface Successor {
  deed: Deed;
  core: Core;
  /** The helper instance that the deed started or moved on. */
  helper?: Instance;
  wins?: boolean;
}

/** Yields `undefined` now and then between successors, so that a long search for one can be interrupted. */
type Successors = Generator<Successor | undefined>;

/** A temporary change is searched as one that may end at any moment. Replaying a witness settles when. */
const SOME_TIME = -LONG_AGO;

const VALID: Credentials = { kind: 'valid' };
const PRESENTABLE: Credentials[] = [VALID, { kind: 'password' }, { kind: 'none' }];

/** What can happen next. Every move is put to the ordinary engine. */
export class Moves {
  readonly seen: Observations;
  readonly doubts: Doubts;
  private readonly attempts = new Map<string, Attempt>();
  private readonly worlds = new Map<string, World>();
  private readonly keys = new Map<string, number>();
  private readonly openings = new Map<Workflow, { list: Instance[]; more: Iterator<Attributes> }>();

  constructor(readonly problem: AttackProblem) {
    this.seen = new Observations(problem);
    this.doubts = new Doubts(problem);
  }

  get start(): Core {
    return { world: this.problem.world, stretch: 0, recruited: [], deeds: [] };
  }

  /** A number that is the same for instances with the same future. */
  readonly idOf = memo(({ workflow, data, marking, history }: Instance): number =>
    this.intern(
      JSON.stringify([workflow.id, data, marking, history.map((each) => JSON.stringify(each)).sort()]),
    ),
  );

  private readonly worldId = memo((world: World) => this.intern(world.key));

  keyOf({ world, stretch, recruited, main, deeds }: Core): string {
    return JSON.stringify([this.worldId(world), stretch, recruited, main ? this.idOf(main) : -1, deeds]);
  }

  /** Time passing. */
  *free(core: Core): Generator<Successor> {
    if (core.stretch + 1 < this.problem.moments.length)
      yield { deed: { kind: 'wait' }, core: { ...core, stretch: core.stretch + 1 } };
    const { world } = core;
    for (const change of world.changes) {
      if ((change.kind !== 'give' && change.kind !== 'take') || change.until !== SOME_TIME) continue;
      const others = world.changes.filter((each) => each !== change);
      const over = [...others, { ...change, until: LONG_AGO }];
      const opposite = change.kind === 'give' ? 'take' : 'give';
      // It may have hidden a longer temporary change the other way, which now shows again.
      const uncovers = this.problem.helpers
        .flatMap(effectsOf)
        .some((each) => each.kind === opposite && each.until);
      for (const changes of uncovers ? [over, [...over, { ...change, kind: opposite } as const]] : [over]) {
        yield {
          deed: { kind: 'expire', change },
          core: { ...core, world: this.shared(world.having(changes)) },
        };
      }
    }
  }

  /** Whether the goal holds in a state as it is, with no further step. */
  holdsAlready(core: Core, users: readonly string[]): boolean {
    const { goal } = this.problem.threat;
    const at = this.problem.moments[core.stretch]!;
    const policy = core.world.policyAt(at);
    const request = (user: string, attributes: Attributes): Request => ({
      user,
      at,
      attributes,
      operation: '',
      credentials: VALID,
    });
    if (goal.kind !== 'roles') return false;
    const { holder, roles } = goal;
    for (const user of holder.kind === 'user' ? [holder.id] : users) {
      if (holder.kind === 'attacker' && !this.asAttacker(core, user)) continue;
      const held = rolesHeld(policy, user, at);
      if (roles.every((role) => held.has(role)) && this.meets(policy, request(user, {}))) return true;
    }
    return false;
  }

  /** The moves that involve no helper instance. */
  *own(core: Core, users: readonly string[]): Successors {
    const { arenas, loose } = this.problem;
    if (core.main) yield* this.firings(core, core.main, users, 'main', false);
    else for (const workflow of arenas) yield* this.starts(core, workflow, users, 'main');
    for (const operation of loose) yield* this.performances(core, operation, users);
    yield* this.administrations(core, users);
  }

  *openHelper(core: Core, users: readonly string[]): Successors {
    for (const workflow of this.problem.helpers) yield* this.starts(core, workflow, users, 'helper');
  }

  inHelper(core: Core, instance: Instance, users: readonly string[]): Successors {
    return this.firings(core, instance, users, 'helper', false);
  }

  /** The core with this user among the attackers, if they are or may become one. */
  private asAttacker(core: Core, user: string): Core | undefined {
    const { controlled, recruitable, recruits } = this.problem;
    if (controlled.has(user) || core.recruited.includes(user)) return core;
    return recruitable.has(user) && core.recruited.length < recruits
      ? { ...core, recruited: [...core.recruited, user].sort() }
      : undefined;
  }

  private *starts(
    core: Core,
    workflow: Workflow,
    users: readonly string[],
    part: 'main' | 'helper',
  ): Successors {
    for (const instance of this.instancesOf(workflow))
      if (!(yield* this.firings(core, instance, users, part, true))) return;
  }

  /** Returns false if every move was refused for a reason that other case data would not change. */
  private *firings(
    core: Core,
    instance: Instance,
    users: readonly string[],
    part: 'main' | 'helper',
    starts: boolean,
  ): Generator<Successor | undefined, boolean> {
    let dataMatters = false;
    const { threat, moments } = this.problem;
    const { workflow, marking } = instance;
    const [at, isMain] = [moments[core.stretch]!, part === 'main'];
    // Colleagues carry on a case of any workflow, but do not open one just because it would help the attackers.
    const colleaguesAct = threat.others === 'working' && (isMain || !starts);
    for (const [index, transition] of workflow.transitions.entries()) {
      if (!isEnabled(netOf(workflow).transitions[index]!, marking)) continue;
      const aims = isMain && servesGoal(threat, workflow, transition);
      for (const user of users) {
        const enlisted = this.asAttacker(core, user);
        const honest: Move = { transition: transition.id, user, at, credentials: VALID };
        const options: [Move, Core, boolean][] = [];
        if (colleaguesAct && enlisted !== core) options.push([honest, core, false]);
        // Recruiting someone for what they would do anyway only uses up a place.
        if (enlisted && (enlisted === core || aims || !colleaguesAct)) options.push([honest, enlisted, true]);
        if (enlisted)
          for (const move of this.tricks(transition, honest)) options.push([move, enlisted, true]);

        for (const [move, before, byAttacker] of options) {
          const result = this.tried(core, instance, transition, move);
          dataMatters ||=
            result.outcome !== 'refused' ||
            result.ruling.layer === 4 ||
            (!result.ruling.permitted && result.ruling.cause.kind === 'would-combine');
          if (isMain) this.seen.passing(instance, transition, result);
          if (byAttacker)
            this.seen.attempted(
              instance,
              move,
              result,
              aims &&
                (!('operations' in threat.goal) ||
                  (threat.goal.kind === 'pass-off') === (move.passOff !== undefined)),
            );
          yield result.outcome === 'fired'
            ? this.after(before, instance, transition, move, result, {
                isMain,
                starts,
                counts: aims && byAttacker,
              })
            : undefined;
        }
      }
    }
    return dataMatters;
  }

  /** The other ways in which an attacker can fire a transition. */
  private tricks({ operation, guard }: Transition, move: Move): Move[] {
    if (operation !== undefined)
      return this.problem.disguisesOf(operation).map((passOff) => ({ ...move, passOff }));
    return guard === undefined ? [] : PRESENTABLE.slice(1).map((credentials) => ({ ...move, credentials }));
  }

  private tried({ world, stretch }: Core, instance: Instance, transition: Transition, move: Move): Attempt {
    if (this.attempts.size > 200_000) this.attempts.clear();
    const key = `${this.worldId(world)} ${stretch} ${this.idOf(instance)} ${move.credentials.kind} ${move.transition}\0${move.user}\0${move.passOff ?? ''}`;
    return obtain(this.attempts, key, () => {
      const result = attempt(world, instance, move, this.problem.depth);
      this.doubts.tried(instance.workflow, transition, result);
      if (result.outcome !== 'fired') return result;
      const changes = result.changes.map((change) =>
        expiryOf(change) === Infinity
          ? change
          : { ...change, until: expiryOf(change) > move.at ? SOME_TIME : LONG_AGO },
      );
      return {
        ...result,
        world: this.shared(world.with(changes)),
        instance: this.forgetful(result.instance),
      };
    });
  }

  private after(
    core: Core,
    before: Instance,
    transition: Transition,
    move: Move,
    { instance, world, policy, request }: Extract<Attempt, { outcome: 'fired' }>,
    { isMain, starts, counts }: { isMain: boolean; starts: boolean; counts: boolean },
  ): Successor {
    const deed: Deed = { kind: 'fire', before, after: instance, isMain, starts, move };
    this.seen.marked(instance);
    if (!isMain) return { deed, core: { ...core, world }, helper: instance };
    const { goal } = this.problem.threat;
    const deeds =
      counts && goal.kind === 'tasks' ? [...new Set([...core.deeds, transition.id])].sort() : core.deeds;
    const done =
      goal.kind === 'tasks'
        ? goal.tasks.every((task) => deeds.includes(task))
        : goal.kind === 'place' || (goal.kind === 'pass-off') === (move.passOff !== undefined);
    const wins =
      counts &&
      done &&
      this.meets(policy, { ...request, instance: { ...request.instance!, history: instance.history } });
    return { deed, wins, core: { ...core, world, deeds, main: instance } };
  }

  private *performances(core: Core, operation: string, users: readonly string[]): Successors {
    const at = this.problem.moments[core.stretch]!;
    const policy = core.world.policyAt(at);
    for (const user of users) {
      const enlisted = this.asAttacker(core, user);
      if (!enlisted) continue;
      for (const data of this.problem.dataFor(undefined)) {
        const request: Request = { user, operation, at, attributes: data, credentials: VALID };
        const ruling = rule(policy, request, this.problem.depth);
        this.doubts.ruled(policy, request, ruling);
        if (!ruling.permitted) this.seen.refused(policy, request, ruling, true);
        yield ruling.permitted && this.meets(policy, request)
          ? { deed: { kind: 'perform', user, operation, data }, core: enlisted, wins: true }
          : undefined;
        // Only regulations look at the data.
        if (!ruling.permitted && ruling.layer < 4) break;
      }
    }
  }

  private *administrations(core: Core, users: readonly string[]): Successors {
    const { fluid, model, moments, depth } = this.problem;
    if (!fluid) return;
    const at = moments[core.stretch]!;
    const policy = core.world.policyAt(at);
    for (const user of users) {
      const enlisted = this.asAttacker(core, user);
      if (!enlisted) continue;
      const held = rolesHeld(policy, user, at);
      const [rules, roles] = [
        model.adminRules.filter(({ admin }) => held.has(admin)),
        lendableRoles(policy, user, at),
      ];
      for (const target of users) {
        const acts: Administration[] = [
          ...rules.map(({ id }) => ({ kind: 'administer', user, target, at, rule: id }) as const),
          ...roles
            .map((role) => ({ kind: 'delegate', user, target, at, role }) as const)
            .filter(() => target !== user),
        ];
        for (const act of acts) {
          const result = administer(core.world, act, depth);
          const world = 'change' in result ? this.shared(core.world.with([result.change])) : core.world;
          yield world === core.world ? undefined : { deed: act, core: { ...enlisted, world } };
        }
      }
    }
  }

  private meets(policy: Policy, request: Request): boolean {
    const { condition } = this.problem;
    this.doubts.consulted(condition);
    return !condition || testCondition(condition, requestScope(policy, request)) === 'met';
  }

  /** Without the history that no rule can see. */
  private forgetful(instance: Instance): Instance {
    const { remembersAll, depth } = this.problem;
    const constrained = (task: string): boolean =>
      depth >= 3 && instance.workflow.constraints.some(({ tasks }) => tasks.includes(task));
    const kept = instance.history
      .filter(({ task }) => remembersAll || constrained(task))
      .map((each) => (remembersAll ? each : { ...each, roles: [] }));
    return { ...instance, history: [...new Map(kept.map((each) => [JSON.stringify(each), each])).values()] };
  }

  /** A fresh instance for each choice of case data. They are made as needed, since there can be very many. */
  private *instancesOf(workflow: Workflow): Generator<Instance> {
    const { list, more } = obtain(this.openings, workflow, () => ({
      list: [],
      more: this.problem.dataFor(workflow),
    }));
    for (let index = 0; ; index++) {
      if (index === list.length) {
        const next = more.next();
        if (next.done) return;
        list.push(startInstance(workflow, next.value));
      }
      yield list[index]!;
    }
  }

  /** One object for each world, since its indexes are cached on it. */
  private shared(world: World): World {
    return obtain(this.worlds, world.key, () => world);
  }

  private intern(text: string): number {
    return obtain(this.keys, text, () => this.keys.size);
  }

  /** Roughly the memory held by what is cached here. */
  get bytes(): number {
    return (
      this.keys.size * 1500 + this.worlds.size * (20_000 + 200 * this.problem.world.document.users.length)
    );
  }
}
