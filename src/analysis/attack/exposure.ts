import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import type { Model, Threat } from '../../model/model';
import type { Budget, Search } from '../search';
import { attack, faultIn } from './attack';
import { exploreRuns } from './explore';
import { Moves } from './moves';
import type { Reach } from './observations';
import { AttackProblem, usualMoment } from './problem';
import type { Witness } from './witness';

/** All of a workflow that a threat's attackers can reach. Unless `complete`, there may be more. */
export function* reachIn(
  model: Model,
  threat: Threat,
  workflow: string,
  depth: Depth,
  budget: Budget,
): Search<Reach & { complete: boolean }> {
  const nothing = { places: new Set<string>(), transitions: new Set<string>() };
  if (faultIn(model, threat)) return { ...nothing, complete: false };
  // With every transition as its aim, and no run ever accepted, the search sees all that attackers can fire.
  const tasks = find(model, 'workflow', workflow)?.transitions.map(({ id }) => id) ?? [];
  const problem = new AttackProblem(
    model,
    { ...threat, condition: undefined, goal: { kind: 'tasks', workflow, tasks } },
    depth,
  );
  const moves = new Moves(problem);
  const outcome = yield* exploreRuns(moves, budget, { mostOpened: 1 }, () => undefined);
  const complete =
    outcome.kind === 'exhausted' && problem.helpers.length === 0 && !problem.castIsShort && !moves.seen.doubt;
  return { ...(moves.seen.reach.get(workflow) ?? nothing), complete };
}

export interface Opening {
  operation: string;
  /** `now` and `conditional` are rights that the account has. The others take an attack. */
  how: 'now' | 'conditional' | 'in steps' | 'passed off' | 'unknown';
  witness?: Witness;
}

/** What someone who has stolen one account can come to do, while everyone else goes about their work. */
export function* blastRadius(model: Model, user: string, depth: Depth, budget: Budget): Search<Opening[]> {
  const openings: Opening[] = [];
  const thief = {
    id: 'thief',
    attackers: { kind: 'users', users: [user] },
    stolen: [],
    others: 'working',
  } satisfies Partial<Threat>;
  for (const { id: operation } of model.operations) {
    const { access } = effectiveAccess(policyOf(model), user, operation, usualMoment(model), depth);
    if (access !== 'denied') {
      openings.push({ operation, how: access === 'permitted' ? 'now' : access });
      continue;
    }
    const done = yield* attack(
      model,
      { ...thief, goal: { kind: 'operation', operations: [operation] } },
      depth,
      budget,
    );
    const passed =
      done.verdict === 'reachable'
        ? done
        : yield* attack(
            model,
            { ...thief, goal: { kind: 'pass-off', operations: [operation] } },
            depth,
            budget,
          );
    if (passed.verdict === 'reachable')
      openings.push({ operation, how: passed === done ? 'in steps' : 'passed off', witness: passed.witness });
    else if (done.verdict === 'unknown' || passed.verdict === 'unknown')
      openings.push({ operation, how: 'unknown' });
    yield openings.length;
  }
  return openings;
}
