import { testCondition } from '../../engine/condition/condition';
import { rolesHeld } from '../../engine/decision/delegation';
import type { Policy } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import { requestScope } from '../../engine/decision/scope';
import type { Instance } from '../../engine/workflow/instance';
import {
  Simulation,
  simulate,
  type Action,
  type Case,
  type Scenario,
  type Step,
} from '../../engine/workflow/simulation';
import { IdSource } from '../../model/ids';
import type { Depth } from '../../model/layers';
import { byId, nameOf } from '../../model/lookup';
import type { Model, Threat } from '../../model/model';
import { expiryOf } from '../../model/org-changes';
import type { Trail } from './explore';
import { conditionIn, servesGoal, type AttackProblem } from './problem';

export interface Witness {
  scenario: Scenario;
  /** Those who had to be in on it. Anyone else in the scenario only does their job. */
  attackers: string[];
  /** When the goal is reached. For a role that comes by delegation, that can be later than the last step. */
  at: number;
  /** A sentence for each action. */
  sentences: string[];
  /** For a goal about roles: who ends up with them. */
  holding?: { user: string; roles: string[] };
}

/**
 * Plays a scenario through the ordinary engine on the whole model, and checks the goal on what that gives.
 * Nothing that a search has found is reported without passing here.
 */
export function confirmWitness(
  model: Model,
  threat: Threat,
  depth: Depth,
  scenario: Scenario,
  attackers: readonly string[],
  at: number,
): Witness | undefined {
  const { start, steps } = simulate(model, scenario, depth);
  if (steps.some(({ report }) => report.outcome !== 'fired')) return undefined;
  const end = steps.at(-1)?.after ?? start;
  const time = Math.max(at, end.now);
  const reached = reachesGoal(threat, steps, end, new Set(attackers), time);
  if (!reached) return undefined;
  const actions = steps.map(({ action }) => action);
  return {
    scenario: { ...scenario, actions },
    attackers: [...attackers],
    at: time,
    sentences: steps.map(({ report }, index) => settingOf(model, scenario, index) + report.text),
    ...(reached !== true && { holding: reached }),
  };
}

/** Tasks of different workflows can share a name, so a step that moves to another case says where it is. */
function settingOf(model: Model, { cases, actions }: Scenario, index: number): string {
  const [before, now] = [actions[index - 1], actions[index]].map(
    (action) => action?.kind === 'fire' && action.instance,
  );
  if (model.workflows.length < 2 || !now || now === before) return '';
  return `In ${nameOf(model, 'workflow', byId(cases, now)!.workflow)}: `;
}

function reachesGoal(
  threat: Threat,
  steps: readonly Step[],
  end: Simulation,
  attackers: ReadonlySet<string>,
  at: number,
): boolean | Witness['holding'] {
  const { goal } = threat;
  const condition = conditionIn(threat);
  const meets = (policy: Policy, request: Request): boolean =>
    !condition || testCondition(condition, requestScope(policy, request)) === 'met';
  const plain = { at, operation: '', attributes: {}, credentials: { kind: 'valid' } } as const;
  const policy = end.world.policyAt(at);

  if (goal.kind === 'roles') {
    const { holder, roles } = goal;
    const users =
      holder.kind === 'user'
        ? [holder.id]
        : holder.kind === 'attacker'
          ? [...attackers]
          : policy.model.users.map(({ id }) => id);
    const found = users.find(
      (user) =>
        roles.every((role) => rolesHeld(policy, user, at).has(role)) && meets(policy, { ...plain, user }),
    );
    return found !== undefined && { user: found, roles };
  }

  const { action, attempt } = steps.at(-1) ?? {};
  if (!action || action.kind === 'revoke' || !attackers.has(action.user)) return false;
  if (action.kind === 'perform') {
    const { user, operation, data: attributes } = action;
    const isWanted =
      goal.kind === 'operation' && (goal.operations.length === 0 || goal.operations.includes(operation));
    return isWanted && meets(policy, { ...plain, user, operation, attributes });
  }
  if (action.kind !== 'fire' || attempt?.outcome !== 'fired') return false;
  const { workflow, history } = attempt.instance;
  if (!servesGoal(threat, workflow, byId(workflow.transitions, action.transition)!)) return false;
  if ('operations' in goal && (goal.kind === 'pass-off') !== (action.passOff !== undefined)) return false;
  const did = (task: string): boolean =>
    steps.some(
      ({ action: each }) =>
        each.kind === 'fire' &&
        each.instance === action.instance &&
        each.transition === task &&
        attackers.has(each.user),
    );
  if (goal.kind === 'tasks' && !goal.tasks.every(did)) return false;
  return meets(attempt.policy, { ...attempt.request, instance: { ...attempt.request.instance!, history } });
}

/** Gives a run of the search real times and instance ids, and confirms it. */
export function witnessOf(problem: AttackProblem, last: Trail): Witness | undefined {
  const { model, threat, depth, moments, starts, controlled, recruitable, recruits } = problem;
  const trails: Trail[] = [];
  for (let trail: Trail | undefined = last; trail?.deed; trail = trail.before) trails.unshift(trail);

  const ids = new IdSource();
  const cases: Case[] = [];
  let open: { instance: Instance; id: string; isMain: boolean }[] = [];
  const instanceIds = trails.map(({ deed }) => {
    if (deed?.kind !== 'fire') return '';
    const { before, after, isMain } = deed;
    const known = deed.starts
      ? undefined
      : open.find((each) => each.instance === before && each.isMain === isMain);
    const id = known?.id ?? ids.numbered(before.workflow.id);
    if (!known) cases.push({ id, workflow: before.workflow.id, data: before.data });
    open = [...open.filter((each) => each !== known), { instance: after, id, isMain }];
    return id;
  });

  // All at one moment reads best. Else each step at its stretch's usual moment, or as late or as early as it can be.
  const final = last.core.stretch;
  const timings = [
    () => moments[final]!,
    (stretch: number) => moments[stretch]!,
    (stretch: number) =>
      stretch < final
        ? starts[stretch + 1]! - 1
        : starts[stretch]! > -Infinity
          ? starts[stretch]!
          : moments[stretch]!,
  ];
  for (const timeIn of timings) {
    const actions: Action[] = [];
    let [simulation, floor] = [Simulation.start(model, cases, depth), -Infinity];
    trails.forEach(({ deed, core }, index) => {
      const at = Math.max(floor, timeIn(core.stretch));
      if (deed!.kind === 'wait') return;
      if (deed!.kind === 'expire') {
        const { change } = deed!;
        const slot = simulation.world
          .inForce(at)
          .filter(
            (each) =>
              'target' in each &&
              'target' in change &&
              each.user === change.user &&
              each.target === change.target,
          );
        const expiry = Math.min(...slot.map(expiryOf));
        if (expiry < Infinity) floor = expiry;
        return;
      }
      actions.push(
        deed!.kind === 'fire'
          ? { kind: 'fire', instance: instanceIds[index]!, ...deed!.move, at }
          : { ...deed!, at },
      );
      simulation = simulation.act(actions.at(-1)!).after;
    });

    const { recruited } = last.core;
    // Whoever comes to hold a role need never act, and so joins only now.
    const joiners =
      threat.goal.kind === 'roles' && recruited.length < recruits
        ? [...recruitable].map((user) => [user])
        : [];
    for (const joiner of [[], ...joiners]) {
      const witness = confirmWitness(
        model,
        threat,
        depth,
        { cases, actions },
        [...controlled, ...recruited, ...joiner],
        Math.max(floor, timeIn(final)),
      );
      if (witness) return witness;
    }
  }
  return undefined;
}
