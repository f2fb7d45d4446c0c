import type { Depth } from '../../model/layers';
import { byId, find, nameOf, own } from '../../model/lookup';
import type { Attributes, Model } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import { describeAdminRule } from '../../model/threats';
import { isoTime } from '../../model/time';
import { decide } from '../decision/decide';
import { rolesOn } from '../decision/grants';
import { administer, type Administration } from './administration';
import { attempt, startInstance, type Attempt, type Instance, type Move } from './instance';
import { describeChanges, reportAttempt, type AttemptReport } from './report';
import { World } from './world';

export interface Case {
  id: string;
  workflow: string;
  data: Attributes;
}

export type Action =
  | ({ kind: 'fire'; instance: string } & Move)
  /** An operation done on its own, outside any workflow. */
  | { kind: 'perform'; user: string; operation: string; data: Attributes; at: number }
  | { kind: 'revoke'; delegation: string; at: number }
  | Administration;

/** A run of any number of instances, which share one organisation and one clock. */
export interface Scenario {
  cases: Case[];
  actions: Action[];
}

/** A line of the execution list: a task that someone did, or was refused. */
export interface ExecutionEntry {
  instance: string;
  user: string;
  role: string;
  task: string;
  resource: string;
  action: string;
  time: string;
  outcome: 'done' | 'refused';
  reason: string;
}

export interface Step {
  /** With the time at which it took place. */
  action: Action;
  report: AttemptReport;
  attempt?: Attempt;
  entry?: ExecutionEntry;
  after: Simulation;
}

/** The state of a run. It is immutable: `act` returns the next one. */
export class Simulation {
  private constructor(
    readonly world: World,
    readonly instances: ReadonlyMap<string, Instance>,
    readonly depth: Depth,
    /** The time of the latest action. The clock never goes back, or an expired right would return. */
    readonly now: number,
  ) {}

  static start(model: Model, cases: readonly Case[], depth: Depth): Simulation {
    const instances = cases.flatMap(({ id, workflow, data }): [string, Instance][] => {
      const found = find(model, 'workflow', workflow);
      return found ? [[id, startInstance(found, data)]] : [];
    });
    return new Simulation(World.of(model), new Map(instances), depth, -Infinity);
  }

  /** Takes up a run whose state was kept elsewhere. */
  static resume(
    world: World,
    instances: ReadonlyMap<string, Instance>,
    depth: Depth,
    now: number,
  ): Simulation {
    return new Simulation(world, instances, depth, now);
  }

  act(wanted: Action): Step {
    const action = { ...wanted, at: Math.max(wanted.at, this.now) };
    if (action.kind === 'fire') return this.fire(action);
    if (action.kind === 'perform') return this.perform(action);
    if (action.kind !== 'revoke') {
      const result = administer(this.world, action, this.depth);
      if ('refusal' in result) return this.impossible(action, result.refusal);
      return this.change(
        action,
        [result.change],
        action.kind === 'administer'
          ? `${nameOf(this.world.document, 'user', action.user)} uses the rule “${describeAdminRule(this.world.document, find(this.world.document, 'rule', action.rule)!)}”. `
          : '',
      );
    }
    if (!find(this.world.document, 'delegation', action.delegation))
      return this.impossible(action, 'That delegation no longer exists.');
    return this.change(action, [{ kind: 'revoke', delegation: action.delegation, at: action.at }]);
  }

  private fire(action: Extract<Action, { kind: 'fire' }>): Step {
    const instance = this.instances.get(action.instance);
    if (!instance) return this.impossible(action, 'That instance no longer exists.');
    const result = attempt(this.world, instance, action, this.depth);
    const report = reportAttempt(instance, action, result, this.depth);
    const after =
      result.outcome === 'fired'
        ? new Simulation(
            result.world,
            new Map(this.instances).set(action.instance, result.instance),
            this.depth,
            action.at,
          )
        : new Simulation(this.world, this.instances, this.depth, action.at);

    const { workflow, data } = instance;
    const transition = byId(workflow.transitions, action.transition);
    if (transition?.operation === undefined) return { action, report, attempt: result, after };
    const entry: ExecutionEntry = {
      instance: action.instance,
      user: action.user,
      role: ('ruling' in result && rolesOn(result.ruling?.grant).at(-1)) || '',
      task: transition.id,
      resource: String(own(data, workflow.resource ?? '') ?? ''),
      action: transition.action ?? transition.operation,
      time: isoTime(action.at),
      outcome: result.outcome === 'fired' ? 'done' : 'refused',
      reason: result.outcome === 'fired' ? '' : report.text,
    };
    return { action, report, attempt: result, entry, after };
  }

  private perform(action: Extract<Action, { kind: 'perform' }>): Step {
    const { user, operation, data: attributes, at } = action;
    const { model } = this.world.policyAt(at);
    const decision = decide(
      model,
      { user, operation, attributes, at, credentials: { kind: 'valid' } },
      this.depth,
    );
    const report: AttemptReport =
      decision.decision === 'permit'
        ? {
            outcome: 'fired',
            decision,
            text: `${nameOf(model, 'user', user)} does “${nameOf(model, 'operation', operation)}”.`,
          }
        : { outcome: 'refused', decision, text: decision.reason, layer: decision.layer };
    return { action, report, after: new Simulation(this.world, this.instances, this.depth, at) };
  }

  private change(action: Action, changes: OrgChange[], lead = ''): Step {
    const world = this.world.with(changes);
    const report: AttemptReport = {
      outcome: 'fired',
      changes,
      text: lead + describeChanges(world, changes, action.at).join(' '),
    };
    return { action, report, after: new Simulation(world, this.instances, this.depth, action.at) };
  }

  private impossible(action: Action, text: string): Step {
    return { action, report: { outcome: 'not-enabled', text }, after: this };
  }
}

/** Plays a scenario from its start. An action that is refused changes nothing, and the run goes on. */
export function simulate(
  model: Model,
  { cases, actions }: Scenario,
  depth: Depth,
): { start: Simulation; steps: Step[] } {
  const start = Simulation.start(model, cases, depth);
  const steps: Step[] = [];
  for (const action of actions) steps.push((steps.at(-1)?.after ?? start).act(action));
  return { start, steps };
}
