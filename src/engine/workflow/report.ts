import type { Depth, Layer } from '../../model/layers';
import { byId, nameIn, nameOf } from '../../model/lookup';
import { explainFailure } from '../condition/condition';
import { explain, type Decision } from '../decision/decide';
import type { Policy } from '../decision/policy';
import { guardOf, guardScope } from './guards';
import type { Attempt, Instance, Move } from './instance';

/** An attempt in words. */
export interface AttemptReport {
  outcome: Attempt['outcome'];
  text: string;
  /** The layer that refused. */
  layer?: Layer;
  decision?: Decision;
}

export function reportAttempt(
  policy: Policy,
  before: Instance,
  move: Move,
  result: Attempt,
  depth: Depth,
): AttemptReport {
  const { outcome } = result;
  const { transitions } = before.workflow;
  const [actor, task] = [
    nameOf(policy.model, 'user', move.user),
    `“${nameIn(transitions, move.transition)}”`,
  ];
  switch (outcome) {
    case 'not-enabled':
      return { outcome, text: `${task} is not enabled.` };
    case 'guard-fails': {
      const guard = guardOf(byId(transitions, move.transition)!)!;
      const failure = explainFailure(guard, guardScope(policy, result.request, depth));
      return { outcome, text: `The guard of ${task} holds it back: ${failure.text}.` };
    }
    case 'refused': {
      const decision = explain(policy, result.request, depth, result.ruling);
      return { outcome, text: decision.reason, layer: decision.layer, decision };
    }
    case 'fired': {
      if (!result.ruling) return { outcome, text: `${task} fires.` };
      const decision = explain(policy, result.request, depth, result.ruling);
      const under = decision.executionType === 'delegated' ? ' under a delegation' : '';
      return { outcome, text: `${actor} does ${task}${under}.`, decision };
    }
  }
}
