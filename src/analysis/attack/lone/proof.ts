import { isOver, type Instance } from '../../../engine/workflow/instance';
import { find } from '../../../model/lookup';
import { obtain } from '../../../model/memo';
import type { Search } from '../../search';
import { servesGoal, type AttackProblem } from '../problem';
import { ANYONE, Cases, type Actors, type Firing } from './cases';
import { Holdings, type Slot } from './holdings';

/** The proof gives up past any of these, which keeps its memory small and its slices short. */
const MOST = { work: 1_000_000, cases: 50_000, nodes: 200, colleagues: 20 };

/** What the subject holds and the case under attack, with all that can be lying ready when things stand so. */
interface Stage {
  holdings: Holdings;
  main?: Instance;
  ready: Set<Ready>;
  next: Set<Stage>;
}

/** Another case, in any number of copies, or a temporary change that may end or show again, written as JSON. */
type Ready = Instance | string;

/**
 * Whether a lone attacker is sure to miss the goal. A workflow that moves anyone anywhere has too many states to search,
 * so this follows the positions and roles of one user at a time. Colleagues may do anything, or, `closely`, what they
 * could with anything that they ever come to hold. Each simplification lets more happen than really can, so true is a
 * proof, and false says nothing.
 */
export function* loneAttackerFails(problem: AttackProblem, closely: boolean): Search<boolean> {
  const {
    model,
    threat: { goal },
    depth,
    controlled,
    recruitable,
    recruits,
  } = problem;
  // An outsider can do no task, and the rest of what they do the attacker could do as well.
  const given = [...controlled].filter((id) => find(model, 'user', id));
  if (depth < 3 || given.length + recruits !== 1 || model.adminRules.length > 0) return false;
  if (model.operations.some(({ passesAs }) => passesAs.length > 0)) return false;
  if (goal.kind === 'roles' && goal.holder.kind !== 'attacker') return false;
  if (
    [...problem.arenas, ...problem.helpers].some(
      ({ places, transitions }) => places.length + transitions.length > MOST.nodes,
    )
  )
    return false;
  // What the attacker may lend to colleagues is not followed.
  if (closely && (problem.canLend || problem.castIsShort || problem.cast.flat().length > MOST.colleagues))
    return false;

  let work = 0;
  function* fails(attacker: string, followingAll: boolean): Search<boolean> {
    for (const failed of rounds(problem, attacker, followingAll)) {
      if (++work % 1000 === 0 && (yield work)) work = Infinity;
      if (failed || work > MOST.work) return false;
    }
    return true;
  }
  for (const attacker of recruits === 0 ? given : recruitable)
    if (!((yield* fails(attacker, false)) || (closely && (yield* fails(attacker, true))))) return false;
  return true;
}

/** What one user comes to hold lets them move others, so all are followed in turn until nothing new turns up. */
export function* rounds(
  problem: AttackProblem,
  attacker: string,
  closely: boolean,
): Generator<boolean, Actors> {
  const { model, threat, depth, cast } = problem;
  const working = threat.others === 'working';
  const starts = (closely && working ? cast.flat() : [attacker]).map((id) =>
    Holdings.of(model, find(model, 'user', id)!, depth),
  );
  const actors = new Map(starts.map((start) => [start.user.id, new Set([start])]));
  if (working && !closely) actors.set(ANYONE, new Set());
  const size = (): number => [...actors.values()].reduce((sum, each) => sum + each.size, 0);
  for (let before = 0; before < size();) {
    before = size();
    for (const start of starts) yield* walk(problem, attacker, start, actors);
    if (starts.length === 1) break;
  }
  return actors;
}

/** Adds all that one user can come to hold to `actors`. Yields for each piece of work whether the proof has failed. */
function* walk(
  problem: AttackProblem,
  attacker: string,
  start: Holdings,
  actors: Map<string, Set<Holdings>>,
): Generator<boolean> {
  const { threat, arenas, helpers, loose } = problem;
  const [{ goal }, subject] = [threat, start.user.id];
  const cases = new Cases(problem, subject, actors);
  const [mains, others]: [Instance[], Instance[]] = [[], []];
  for (const workflow of new Set([...arenas, ...helpers])) {
    for (const instance of cases.fresh(workflow)) {
      if (arenas.includes(workflow)) mains.push(instance);
      if (cases.concernsSubject(instance)) others.push(instance);
      yield cases.size > MOST.cases;
    }
  }

  const stages = new Map<Holdings, Map<Instance | undefined, Stage>>();
  const waiting: [Stage, Ready?][] = [];
  const add = (stage: Stage, ready: Ready): void => {
    if (!stage.ready.has(ready)) waiting.push([stage, ready]);
    stage.ready.add(ready);
  };
  const stageAt = (holdings: Holdings, main: Instance | undefined): Stage =>
    obtain(
      obtain(stages, holdings, () => new Map()),
      main,
      () => {
        const stage = { holdings, main, ready: new Set<Ready>(), next: new Set<Stage>() };
        waiting.push([stage]);
        actors.get(subject)!.add(holdings);
        return stage;
      },
    );
  const link = (from: Stage, to: Stage): Stage => {
    if (!from.next.has(to)) for (const ready of from.ready) add(to, ready);
    from.next.add(to);
    return to;
  };
  const follow = (from: Stage, { holdings, instance, fleeting }: Firing, isMain: boolean): void => {
    const to = link(from, stageAt(holdings, isMain ? instance : from.main));
    if (!isMain) add(to, instance);
    for (const slot of fleeting) add(to, JSON.stringify(slot));
  };

  const isTooLarge = (): boolean => cases.size > MOST.cases || waiting.length > MOST.work;
  const done = new Set<string>();
  stageAt(start, undefined);
  for (const [stage, ready] of waiting) {
    const { holdings, main } = stage;
    if (ready !== undefined) {
      if (typeof ready !== 'string')
        for (const firing of cases.firings(holdings, ready)) follow(stage, firing, false);
      else
        for (const held of [true, false])
          link(stage, stageAt(holdings.with(JSON.parse(ready) as Slot, held), main));
      for (const next of stage.next) add(next, ready);
      yield isTooLarge();
      continue;
    }
    if (subject === attacker)
      yield goal.kind === 'roles'
        ? goal.roles.every((role) => holdings.roles.has(role))
        : loose.some((operation) => holdings.mayDo(operation, {}));
    if (main && loose.length === 0 && isOver(main)) continue;
    for (const instance of main ? [main] : mains) {
      for (const firing of cases.firings(holdings, instance)) {
        if (
          subject === attacker &&
          firing.user === attacker &&
          servesGoal(threat, instance.workflow, firing.transition)
        )
          done.add(firing.transition.id);
        follow(stage, firing, true);
      }
      yield (
        isTooLarge() || (goal.kind === 'tasks' ? goal.tasks.every((task) => done.has(task)) : done.size > 0)
      );
    }
    // Colleagues carry on a case, but open only the one under attack.
    for (const instance of others) {
      for (const firing of cases.firings(holdings, instance))
        if (firing.user === attacker) follow(stage, firing, false);
      yield isTooLarge();
    }
  }
}
