import { policyOf } from '../../engine/decision/policy';
import { describeCycle, findCycles } from '../../model/cycles';
import type { Depth } from '../../model/layers';
import { find, indexOfId, label, nameOf } from '../../model/lookup';
import { emptyModel, type Model, type Threat } from '../../model/model';
import { brokenReferences, goalProblems } from '../../model/problems';
import { describeAdminRule } from '../../model/threats';
import { counted } from '../../model/words';
import { initialTokens } from '../../model/workflow-ends';
import { describeStop, shareOf, type Budget, type Search, type StopReason } from '../search';
import { searchGoal, wholeNet } from '../state-space/bare-net';
import { atLeast } from '../state-space/formula';
import { despiteApproximations } from './approximations';
import { escalate } from './escalation';
import { exploreRuns, exploreWithPool, type Limits, type Outcome, type Trail } from './explore';
import { loneAttackerFails } from './lone/proof';
import { Moves } from './moves';
import type { Blocker } from './observations';
import { outlineOf } from './outline';
import { AttackProblem, conditionIn, effectsOf, taskOperations, usualMoment } from './problem';
import { exclusionIsKept, nobodyIsEverPermitted } from './proofs';
import { confirmWitness, witnessOf, type Witness } from './witness';

export type AttackResult = { states: number } & (
  | { verdict: 'reachable'; witness: Witness; shortest: boolean }
  | { verdict: 'unreachable'; blockers: Blocker[]; proof: string }
  | {
      verdict: 'unknown';
      reason: string;
      /** The part of the budget that ran out, if any did. */
      spent?: StopReason;
    }
);

/** How many moves are spent on a quick look for a simple attack, and on showing that one has no shorter rival. */
const QUICK_LOOK = 400_000;
const SHORTEST_CHECK = 20_000;

/** Can the threat's attackers reach its goal, with layers 1 to `depth` enforced? @throws InputError */
export function* attack(model: Model, threat: Threat, depth: Depth, budget: Budget): Search<AttackResult> {
  return yield* answer(model, threat, depth, budget, (problem, result) =>
    despiteApproximations(
      problem,
      result,
      (other, question) => answer(other, question, depth, budget),
      budget,
    ),
  );
}

/** `review` has the last word on a verdict that rests on how the nets run. */
function* answer(
  model: Model,
  threat: Threat,
  depth: Depth,
  budget: Budget,
  review?: (problem: AttackProblem, result: AttackResult) => Search<AttackResult>,
): Search<AttackResult> {
  const fault = faultIn(model, threat);
  if (fault) return { verdict: 'unknown', reason: fault, states: 0 };
  const escalation = yield* byRulesAlone(model, threat, depth, budget);
  if (escalation) return escalation;

  const problem = new AttackProblem(model, threat, depth);
  for (const workflow of [...problem.arenas, ...problem.helpers]) wholeNet(workflow);
  const never = nobodyIsEverPermitted(problem);
  if (never)
    return {
      verdict: 'unreachable',
      blockers: never,
      proof: 'No attacker can ever be permitted what the goal needs.',
      states: 0,
    };
  const kept = exclusionIsKept(problem);
  if (kept)
    return {
      verdict: 'unreachable',
      blockers: kept,
      proof: 'Every way to gain a role is checked against the exclusion.',
      states: 0,
    };
  // In a fixed organisation the search is small, and says more.
  const { fewest, blockers } = problem.fluid ? outlineOf(problem) : { fewest: 0, blockers: [] };
  const result: AttackResult =
    fewest === Infinity
      ? {
          verdict: 'unreachable',
          blockers,
          proof: 'The workflow needs more people for it than there are attackers, whatever roles they gain.',
          states: 0,
        }
      : ((yield* byNetAlone(problem, budget)) ?? (yield* bySearch(problem, fewest, budget)));
  return review ? yield* review(problem, result) : result;
}

/** A question that is not well put gets no verdict: with a misspelt name, anything is unreachable. */
export function faultIn(model: Model, threat: Threat): string | undefined {
  const [cycle] = findCycles(model);
  if (cycle) return describeCycle(model, cycle);
  const [problem] = [
    ...brokenReferences(model, { ...emptyModel(), threats: [threat] }),
    ...goalProblems(model, threat),
  ];
  if (problem) return problem.message.replace(/^Threat/, 'the threat').replace(/\.$/, '');
  const condition = conditionIn(threat);
  if (condition?.kind === 'invalid')
    return `the threat's condition is not valid (${condition.fault.message.replace(/\.$/, '')})`;
  const { goal } = threat;
  const isMarked =
    goal.kind === 'place' && initialTokens(find(model, 'workflow', goal.workflow)!).get(goal.place)! > 0;
  if (isMarked) return `the goal of the threat “${label(threat)}” is a place that is marked from the start`;
  if (!('operations' in goal)) return undefined;
  if (model.operations.length === 0) return 'the model has no operations yet';
  const mistakable = model.operations
    .flatMap(({ passesAs }) => passesAs)
    .filter((id) => goal.operations.length === 0 || goal.operations.includes(id));
  const isTaken = (id: string): boolean => taskOperations(model).has(id);
  return goal.kind === 'pass-off' && mistakable.length > 0 && !mistakable.some(isTaken)
    ? `no task uses “${nameOf(model, 'operation', mistakable[0]!)}”, so there is no step at which a result could be passed off as its own`
    : undefined;
}

/** People and rules only hold a net back, so a place that the bare net never marks is out of everyone's reach. */
function* byNetAlone(
  { model, threat: { goal } }: AttackProblem,
  budget: Budget,
): Search<AttackResult | undefined> {
  if (goal.kind !== 'place') return undefined;
  const workflow = find(model, 'workflow', goal.workflow)!;
  const brief = { ...budget, maxStates: Math.min(budget.maxStates, QUICK_LOOK), seconds: budget.seconds / 4 };
  const marked = atLeast(indexOfId(workflow.places, goal.place)!, 1);
  const { ending, states } = yield* shareOf(brief, searchGoal(wholeNet(workflow), marked, brief));
  return ending.kind === 'complete'
    ? { verdict: 'unreachable', blockers: [], proof: 'The net itself never puts a token there.', states }
    : undefined;
}

function cutShort(spent: StopReason, budget: Budget, states: number): AttackResult {
  return { verdict: 'unknown', reason: describeStop(spent, budget, states), spent, states };
}

function* bySearch(problem: AttackProblem, fewest: number, budget: Budget): Search<AttackResult> {
  const moves = new Moves(problem);
  let mistimed = false;
  const confirm = (trail: Trail): Witness | undefined => {
    const witness = witnessOf(problem, trail);
    mistimed ||= !witness;
    return witness;
  };
  const search = (limits: Limits): Search<Outcome<Witness>> => exploreRuns(moves, budget, limits, confirm);
  const doubt = (): string | undefined => {
    if (mistimed)
      return 'a run might work if temporary changes end at just the right moments, and no such timing was found';
    return problem.castIsShort
      ? 'only a few users of each large class were tried, and more of them might help'
      : moves.doubts.first;
  };

  // With no workflow that has effects, one instance is all that can matter, and this first search is the whole one.
  const hasHelpers = problem.helpers.length > 0;
  function* proof(closely: boolean): Search<AttackResult | undefined> {
    if (!hasHelpers || !(yield* loneAttackerFails(problem, closely))) return undefined;
    // The proof names no rule, so a short search collects the ones that the attacker runs into.
    const { states } = yield* search({ mostOpened: 1, mostWork: SHORTEST_CHECK });
    const text = 'No series of cases gets one attacker there, in whatever order and number they are opened.';
    return { verdict: 'unreachable', blockers: moves.seen.blockers(), proof: text, states };
  }
  const roughly = yield* proof(false);
  if (roughly) return roughly;
  let outcome = yield* search(hasHelpers ? { mostOpened: 0, mostWork: QUICK_LOOK } : {});
  let shortest = true;
  if (hasHelpers) {
    if (outcome.kind !== 'found') outcome = yield* search({ mostOpened: 1, mostWork: QUICK_LOOK });
    const closely = outcome.kind === 'found' ? undefined : yield* proof(true);
    if (closely) return closely;
    if (outcome.kind !== 'found') outcome = yield* search({ mostOpen: 1 });
    if (outcome.kind === 'exhausted') {
      const pooled = yield* exploreWithPool(moves, budget);
      outcome = pooled.kind === 'found' ? yield* search({}) : pooled;
    } else if (outcome.kind === 'found' && outcome.found.scenario.actions.length > fewest) {
      const shorter = yield* search({
        mostSteps: outcome.found.scenario.actions.length - 1,
        mostWork: SHORTEST_CHECK,
      });
      if (shorter.kind === 'found') outcome = shorter;
      shortest = shorter.kind !== 'stopped';
    }
  }

  const { states } = outcome;
  if (outcome.kind === 'found')
    return { verdict: 'reachable', witness: outcome.found, shortest: shortest && !doubt(), states };
  if (outcome.kind === 'stopped') return cutShort(outcome.reason, budget, states);
  const reason = doubt();
  if (reason) return { verdict: 'unknown', reason, states };
  return {
    verdict: 'unreachable',
    blockers: moves.seen.blockers(),
    proof: `Every run was searched (${counted(states, 'state')}).`,
    states,
  };
}

/** Answers a goal about roles where only administrative rules can change them. Otherwise it returns nothing. */
function* byRulesAlone(
  model: Model,
  threat: Threat,
  depth: Depth,
  budget: Budget,
): Search<AttackResult | undefined> {
  const { goal, attackers, stolen } = threat;
  const otherForces =
    model.delegations.length > 0 ||
    model.roles.some(({ delegable }) => delegable) ||
    model.workflows.some((workflow) => effectsOf(workflow).length > 0) ||
    (depth >= 3 && model.exclusions.some(({ kind }) => kind === 'static'));
  if (goal.kind !== 'roles' || threat.condition !== undefined || otherForces) return undefined;

  const everyone = model.users.map(({ id }) => id);
  const holdsRole = (user: string): boolean =>
    attackers.kind !== 'role' || policyOf(model).rolesOf('user', user).has(attackers.role);
  const possible = new Set([
    ...stolen,
    ...(attackers.kind === 'outsider'
      ? []
      : attackers.kind === 'users'
        ? attackers.users
        : everyone.filter(holdsRole)),
  ]);
  const holders =
    goal.holder.kind === 'attacker'
      ? possible
      : new Set(goal.holder.kind === 'user' ? [goal.holder.id] : everyone);
  const result = yield* escalate(model, { roles: goal.roles, attackers: possible, holders }, budget);

  const { states } = result;
  if (result.kind === 'stopped') return cutShort(result.reason, budget, states);
  if (result.kind === 'exhausted') {
    const blockers = result.rules.slice(0, 6).map((rule): Blocker => ({
      text: `${describeAdminRule(model, rule)}.`,
      rule: { kind: 'rule', id: rule.id },
    }));
    const proof =
      result.rules.length === 0
        ? 'No administrative rule leads to the goal.'
        : `No use of the ${counted(result.rules.length, 'administrative rule')} that bear on the goal reaches it.`;
    return { verdict: 'unreachable', blockers, proof, states };
  }

  // All who might be attackers were allowed to act. If that took more of them than the threat has, search again.
  const involved = [
    ...new Set([
      ...result.uses.map(({ user }) => user),
      ...(goal.holder.kind === 'attacker' ? [result.holder] : []),
    ]),
  ];
  if ('count' in attackers && involved.filter((user) => !stolen.includes(user)).length > attackers.count)
    return undefined;
  const at = usualMoment(model);
  const actions = result.uses.map(
    ({ user, rule, target }) => ({ kind: 'administer', user, target, at, rule: rule.id }) as const,
  );
  const witness = confirmWitness(model, threat, depth, { cases: [], actions }, involved, at);
  return witness && { verdict: 'reachable', witness, shortest: true, states };
}
