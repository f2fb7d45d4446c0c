import { checkExpectation } from '../../engine/decision/expectations';
import { networkOf } from '../../engine/organisation/network';
import { diff, type Change } from '../../model/changes';
import type { Depth } from '../../model/layers';
import { label, nameOf } from '../../model/lookup';
import type { Expectation, Model, Threat } from '../../model/model';
import { describeExpectation } from '../../model/references';
import { sharedChanges, type Side } from '../diff/access';
import { counting, shareOf, type Budget, type Search } from '../search';
import { sampleData, Staffer } from '../staffing/staffing';
import { attack } from './attack';
import { remediesFor } from './fix-candidates';
import { usualMoment } from './problem';
import type { Witness } from './witness';

export interface Fix {
  titles: string[];
  changes: Change[];
  /** The depth at which it closes the threat. */
  depth: Depth;
  /** How many users' access it changes. */
  users: number;
}

export interface Fixes {
  fixes: Fix[];
  /** Those that close the threat, but at a price. */
  rejected: (Omit<Fix, 'users'> & { reason: string })[];
  /** The edits that were tried with no verdict. */
  unsettled: string[][];
}

interface Trial {
  titles: string[];
  model: Model;
  depth: Depth;
  witness: Witness;
}

const MOST_FIXES = 4;
const MOST_EDITS = 3;
const MOST_SEARCHES = 150;

/**
 * The smallest sets of edits that close a reachable threat. An edit that only spoils this witness is built on,
 * with the witness that is left. A fix is offered only if a new search, staffing and the expectations all agree.
 */
export function* findFixes(
  model: Model,
  threat: Threat,
  depth: Depth,
  witness: Witness,
  budget: Budget,
): Search<Fixes> {
  const found: Fixes = { fixes: [], rejected: [], unsettled: [] };
  const tried = new Set<string>();
  const baseline = new Baseline({ model, depth }, budget);
  let trials: Trial[] = [{ titles: [], model, depth, witness }];

  for (let edits = 1; edits <= MOST_EDITS && found.fixes.length === 0; edits++) {
    const next: Trial[] = [];
    for (const trial of trials) {
      let closedByDepth = false;
      for (const remedy of remediesFor(trial.model, threat, trial.depth, trial.witness)) {
        const titles = [...trial.titles, remedy.title];
        const key = titles.toSorted().join('\n');
        // Only the shallowest layer that does the job is worth offering.
        if (tried.has(key) || (remedy.depth && (closedByDepth || trial.depth > depth))) continue;
        if (tried.add(key).size > MOST_SEARCHES || found.fixes.length >= MOST_FIXES || (yield tried.size))
          return found;

        const after = {
          titles,
          model: remedy.edit?.(trial.model) ?? trial.model,
          depth: remedy.depth ?? trial.depth,
        };
        const result = yield* counting(
          tried.size,
          shareOf(budget, attack(after.model, threat, after.depth, budget)),
        );
        if (result.verdict === 'unknown') found.unsettled.push(titles);
        if (result.verdict === 'reachable') next.push({ ...after, witness: result.witness });
        if (result.verdict !== 'unreachable') continue;
        const fix = { titles, changes: diff(model, after.model), depth: after.depth };
        const reason = yield* counting(tried.size, baseline.harmDone(after));
        if (reason) found.rejected.push({ ...fix, reason });
        else {
          closedByDepth ||= remedy.depth !== undefined;
          const changed = yield* counting(tried.size, sharedChanges({ model, depth }, after));
          found.fixes.push({ ...fix, users: changed.flatMap(({ users }) => users).length });
        }
      }
    }
    trials = next;
  }
  return found;
}

/** What works in the unchanged model. Each part is worked out once, for all the candidates. */
class Baseline {
  private readonly held: { expectation: Expectation; own: boolean; inUse: boolean }[];
  private readonly operations: string[];
  private readonly unstaffable: boolean[] = [];

  constructor(
    private readonly before: Side,
    private readonly budget: Budget,
  ) {
    const { model, depth } = before;
    this.held = model.expectations.map((expectation) => ({
      expectation,
      own: checkExpectation(model, expectation).holds,
      inUse: checkExpectation(model, expectation, depth).holds,
    }));
    this.operations = [...assignable(model)];
  }

  /** What worked before and does not now, if anything. An expectation must hold at its own depth and at the one in use. */
  *harmDone(after: Side): Search<string | undefined> {
    const { model } = this.before;
    for (const { expectation, own, inUse } of this.held) {
      const fails = (depth: Depth): boolean => !checkExpectation(after.model, expectation, depth).holds;
      if ((own && fails(expectation.depth)) || (inUse && fails(after.depth)))
        return `it breaks the expectation “${describeExpectation(model, expectation)}”`;
    }
    const left = assignable(after.model);
    const gone = this.operations.find((operation) => !left.has(operation));
    if (gone !== undefined)
      return `no position or role in use would permit “${nameOf(model, 'operation', gone)}” any more`;
    for (const [index, workflow] of after.model.workflows.entries()) {
      if (this.unstaffable[index] || (yield* this.staff(after, index)).verdict === 'staffable') continue;
      this.unstaffable[index] ??= (yield* this.staff(this.before, index)).verdict === 'unstaffable';
      if (!this.unstaffable[index]) return `${label(workflow)} could no longer be staffed`;
    }
    return undefined;
  }

  private staff({ model, depth }: Side, index: number): ReturnType<Staffer['staff']> {
    const workflow = model.workflows[index]!;
    const setting = { depth, at: usualMoment(model), data: sampleData(workflow) };
    return new Staffer(model, workflow, setting, this.budget).staff();
  }
}

/** The operations that some position, filled or not, or some user's own role permits. */
function assignable(model: Model): Set<string> {
  const network = networkOf(model);
  const starts = network.numbers(
    'role',
    model.users.flatMap(({ roles }) => roles),
    [...model.positions.keys()],
  );
  return new Set(network.operationsFrom(starts).map((node) => network.refOf(node).id));
}
