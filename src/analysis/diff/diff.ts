import { graphOf } from '../../engine/organisation/graph';
import { describeThreat } from '../../model/threats';
import { attack, type AttackResult } from '../attack/attack';
import type { Budget, Search } from '../search';
import { accessChanges, isGain, type AccessChange, type Side } from './access';

export interface ThreatChange {
  id: string;
  title: string;
  before: AttackResult['verdict'];
  after: AttackResult['verdict'];
  /** `uncertain` if either search gave no verdict. */
  change: 'opened' | 'closed' | 'uncertain';
}

export interface ModelDiff {
  gained: AccessChange[];
  lost: AccessChange[];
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
      before === 'unknown' || after === 'unknown' ? 'uncertain' : after === 'reachable' ? 'opened' : 'closed';
    if (before !== after || change === 'uncertain')
      threats.push({ id: threat.id, title: describeThreat(model, threat), before, after, change });
  }
  return { gained: access.filter(isGain), lost: access.filter((change) => !isGain(change)), threats };
}
