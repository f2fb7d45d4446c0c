import { graphOf } from '../../engine/organisation/graph';
import type { Model } from '../../model/model';
import type { Search } from '../search';
import { FINDING_KINDS, type Finding } from './finding';
import { brokenExclusions, disabledUsers, orphanOperations, redundantGrants } from './grants';
import { holdingsOf } from './holdings';
import { idleEntries, idleRegulations } from './idle-rules';
import { roleFindings } from './roles';

/** Each yields its findings, and `undefined` now and then so that it can be interrupted. */
const FINDERS = [
  brokenExclusions,
  disabledUsers,
  orphanOperations,
  idleRegulations,
  idleEntries,
  redundantGrants,
  roleFindings,
];

const RANKS = Object.keys(FINDING_KINDS);
const known = new WeakMap<Model, Finding[]>();

/** What is wrong with an organisation that works as drawn, the gravest first. @throws InputError */
export function* findingsOf(model: Model): Search<Finding[]> {
  if (known.has(model)) return known.get(model)!;
  graphOf(model).assertAcyclic();
  const holdings = yield* holdingsOf(model);
  const findings: Finding[] = [];
  let work = 0;
  for (const finder of FINDERS) {
    for (const finding of finder(holdings)) {
      if (finding) findings.push(finding);
      if (++work % 50 === 0) yield findings.length;
    }
  }
  known.set(
    model,
    findings.sort((a, b) => RANKS.indexOf(a.kind) - RANKS.indexOf(b.kind) || b.weight - a.weight),
  );
  return findings;
}
