import { graphOf } from '../../engine/organisation/graph';
import { groupBy } from '../../model/memo';
import { describeThreat } from '../../model/threats';
import { attack, type AttackResult } from '../attack/attack';
import type { Budget, Search } from '../search';
import { accessChanges, wayOf, type AccessChange, type Side } from './access';

export interface ThreatChange {
  id: string;
  title: string;
  before: AttackResult['verdict'];
  after: AttackResult['verdict'];
  /** `unknown` if either search gave no verdict. */
  change: 'opened' | 'closed' | 'unknown';
}

export interface ModelDiff {
  gained: AccessChange[];
  lost: AccessChange[];
  changed: AccessChange[];
  threats: ThreatChange[];
}

/** What a change to a model means. Each threat of either version is put to both, so deleting one hides nothing. */
export function* compareModels(was: Side, is: Side, budget: Budget): Search<ModelDiff> {
  const [old, model] = [was.model, is.model];
  for (const each of [old, model]) graphOf(each).assertAcyclic();
  const access = yield* accessChanges(was, is);
  const threats: ThreatChange[] = [];
  for (const threat of new Map([...old.threats, ...model.threats].map((each) => [each.id, each])).values()) {
    const before = (yield* attack(old, threat, was.depth, budget)).verdict;
    const after = (yield* attack(model, threat, is.depth, budget)).verdict;
    const change =
      before === 'unknown' || after === 'unknown' ? 'unknown' : after === 'reachable' ? 'opened' : 'closed';
    if (before !== after || change === 'unknown')
      threats.push({ id: threat.id, title: describeThreat(model, threat), before, after, change });
  }
  const ways = groupBy(access, wayOf);
  return {
    gained: ways.get('gained') ?? [],
    lost: ways.get('lost') ?? [],
    changed: ways.get('changed') ?? [],
    threats,
  };
}
