import { verdictsOf } from '../../engine/decision/verdicts';
import type { Action } from '../../engine/workflow/simulation';
import type { Depth } from '../../model/layers';
import { byId, find } from '../../model/lookup';
import type { Model, Threat } from '../../model/model';
import { shareOf, type Budget, type Search } from '../search';
import { attack, faultIn, type AttackResult } from './attack';
import { exploreRuns } from './explore';
import { Moves } from './moves';
import type { Reach } from './observations';
import { arenasOf, AttackProblem, effectsOf, taskOperations, usualMoment } from './problem';
import type { Witness } from './witness';

/** All of a workflow that a threat's attackers can reach. Unless `complete`, there may be more. */
export function* reachIn(
  model: Model,
  threat: Threat,
  workflow: string,
  depth: Depth,
  budget: Budget,
): Search<Reach & { complete: boolean }> {
  const nothing = { places: new Set<string>(), transitions: new Set<string>(), plainly: new Set<string>() };
  if (faultIn(model, threat)) return { ...nothing, complete: false };
  const net = find(model, 'workflow', workflow);
  // Colleagues open only the case under attack, so a workflow that merely helps the attack must not become that case.
  const onlyHelps = !!net && effectsOf(net).length > 0 && !arenasOf(model, threat).includes(net);
  // With every transition as its aim, and no run ever accepted, the search sees all that attackers can fire.
  const tasks = net?.transitions.map(({ id }) => id) ?? [];
  const goal: Threat['goal'] = onlyHelps ? threat.goal : { kind: 'tasks', workflow, tasks };
  const problem = new AttackProblem(model, { ...threat, condition: undefined, goal }, depth);
  const moves = new Moves(problem);
  const outcome = yield* exploreRuns(moves, budget, { mostOpened: 1 }, () => undefined);
  const complete =
    outcome.kind === 'exhausted' &&
    problem.helpers.length === 0 &&
    !problem.castIsShort &&
    !moves.doubts.first;
  return { ...(moves.seen.reach.get(workflow) ?? nothing), complete };
}

export interface Opening {
  operation: string;
  /** `now` and `conditional` are rights that the account has. The others take an attack. */
  how: 'now' | 'conditional' | 'in steps' | 'passed off' | 'unknown';
  witness?: Witness;
  /** Why it is unknown. */
  reason?: string;
}

/** So many operations that could not be settled together are tried one by one. */
const MOST_ALONE = 10;

/** What someone who has stolen one account can come to do, while everyone else goes about their work. */
export function* blastRadius(model: Model, user: string, depth: Depth, budget: Budget): Search<Opening[]> {
  const ways = new Map<string, Omit<Opening, 'operation'>>();
  const all = model.operations.map(({ id }) => id);
  for (const operation of all) {
    const access = verdictsOf(model).access(user, operation, usualMoment(model), depth);
    if (access !== 'denied') ways.set(operation, { how: access === 'permitted' ? 'now' : access });
  }

  // One search looks for any operation that is left, so that all those out of reach are settled together.
  const [unsettled, bound] = [new Map<string, string>(), taskOperations(model)];
  for (const kind of ['operation', 'pass-off'] as const) {
    const search = (operations: string[]): Search<AttackResult> =>
      shareOf(
        budget,
        attack(
          model,
          {
            id: 'thief',
            attackers: { kind: 'users', users: [user] },
            stolen: [],
            others: 'working',
            goal: { kind, operations },
          },
          depth,
          budget,
        ),
      );
    const left = new Set(all.filter((id) => !ways.has(id) && (kind === 'operation' || bound.has(id))));
    while (left.size > 0) {
      const any = yield* search([...left]);
      if (any.verdict === 'unreachable') break;
      // Asked alone, as a threat would: colleagues then open no case that serves only the other operations.
      const next = any.verdict === 'reachable' ? [lastOperation(model, any.witness)] : [...left];
      for (const operation of next) {
        const result =
          any.verdict === 'unknown' && (next.length === 1 || next.length > MOST_ALONE)
            ? any
            : yield* search([operation]);
        left.delete(operation);
        if (result.verdict === 'unknown') unsettled.set(operation, result.reason);
        if (result.verdict === 'reachable')
          ways.set(operation, {
            how: kind === 'operation' ? 'in steps' : 'passed off',
            witness: result.witness,
          });
      }
      yield ways.size;
    }
  }
  for (const [operation, reason] of unsettled)
    if (!ways.has(operation)) ways.set(operation, { how: 'unknown', reason });
  return [...ways].map(([operation, way]) => ({ operation, ...way }));
}

function lastOperation(model: Model, { scenario: { cases, actions } }: Witness): string {
  const last = actions.at(-1) as Extract<Action, { kind: 'fire' | 'perform' }>;
  if (last.kind === 'perform') return last.operation;
  const workflow = find(model, 'workflow', byId(cases, last.instance)!.workflow)!;
  return byId(workflow.transitions, last.transition)!.operation!;
}
