import { attack, type AttackResult } from '../../analysis/attack/attack';
import { suggestThreats } from '../../analysis/attack/suggestions';
import type { Finding } from '../../analysis/findings/finding';
import { findingsOf } from '../../analysis/findings/findings';
import { findProblems } from '../../analysis/findings/problems';
import type { Budget, Search } from '../../analysis/search';
import { summariseNet, type NetSummary } from '../../analysis/state-space/bare-net';
import { graphOf } from '../../engine/organisation/graph';
import { matrixTotals, type MatrixTotals } from '../../engine/organisation/matrix';
import { InputError } from '../../model/input-error';
import { LAYERS } from '../../model/layers';
import { MATRICES, type MatrixName } from '../../model/matrices';
import type { Model, Threat, Workflow } from '../../model/model';
import type { Problem } from '../../model/problems';
import { formatNumber } from '../../model/words';

/** Past these, a report neither searches nor lists. */
export const MOST = { threats: 100, workflows: 25 };

/** Why a part of the report has no answer. */
export interface Missing {
  missing: string;
}

export interface Survey {
  model: Model;
  budget: Budget;
  problems: Problem[];
  /** The model has no threats of its own. */
  suggested: boolean;
  /** A result for each depth. */
  threats: { threat: Threat; results: AttackResult[] }[];
  unsearched: number;
  workflows: { workflow: Workflow; net: NetSummary | Missing }[];
  findings: Finding[] | Missing;
  matrices: { name: MatrixName; totals: MatrixTotals | Missing }[];
}

/** Runs every search of a report, each on a budget of its own. It yields the per cent done. `clock` gives milliseconds. */
export function* surveyOf(model: Model, budget: Budget, clock: () => number): Search<Survey> {
  const suggested = model.threats.length === 0;
  const all = suggested ? suggestThreats(model) : model.threats;
  const [asked, nets] = [all.slice(0, MOST.threats), model.workflows.slice(0, MOST.workflows)];
  const names = Object.keys(MATRICES) as MatrixName[];
  const total = asked.length * LAYERS.length + nets.length + names.length + 1;
  let done = 0;

  /** Work that does not `heed` a reason to stop is dropped when its time is up. */
  function* run<Result>(search: Search<Result>, heeds: boolean): Search<Result | Missing> {
    const percent = Math.floor((100 * done++) / total);
    for (let spent = 0; ;) {
      yield percent;
      const stop = spent > budget.seconds * 1000 ? 'time' : undefined;
      if (stop && !heeds) return { missing: `the time limit of ${formatNumber(budget.seconds)} s ran out` };
      const began = clock();
      try {
        const step = search.next(stop);
        if (step.done) return step.value;
      } catch (error) {
        if (error instanceof InputError) return { missing: error.reason };
        throw error;
      }
      spent += clock() - began;
    }
  }

  const threats: Survey['threats'] = [];
  for (const threat of asked) {
    const results: AttackResult[] = [];
    for (const depth of LAYERS) {
      const result = yield* run(attack(model, threat, depth, budget), true);
      results.push('missing' in result ? { verdict: 'unknown', reason: result.missing, states: 0 } : result);
    }
    threats.push({ threat, results });
  }
  const workflows: Survey['workflows'] = [];
  for (const workflow of nets)
    workflows.push({ workflow, net: yield* run(summariseNet(workflow, budget), true) });
  const findings = yield* run(findingsOf(model), false);
  const matrices: Survey['matrices'] = [];
  for (const name of names)
    matrices.push({ name, totals: yield* run(matrixTotals(graphOf(model), MATRICES[name]), false) });
  const unsearched = all.length - asked.length;
  return {
    model,
    budget,
    problems: findProblems(model),
    suggested,
    threats,
    unsearched,
    workflows,
    findings,
    matrices,
  };
}
