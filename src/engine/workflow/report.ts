import { netNodeName } from '../../model/arcs';
import type { Depth, Layer } from '../../model/layers';
import { find, byId, indexOfId, nameIn, nameOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { describeOrgChange, type OrgChange } from '../../model/org-changes';
import { listed } from '../../model/words';
import { explainFailure } from '../condition/condition';
import { explain, type Decision } from '../decision/decide';
import { rolesHeld } from '../decision/delegation';
import { netOf } from '../net/net';
import { guardOf, guardScope } from './guards';
import type { Attempt, Instance, Move } from './instance';
import type { World } from './world';

/** An attempt in words. */
export interface AttemptReport {
  outcome: Attempt['outcome'];
  text: string;
  /** The layer that refused. */
  layer?: Layer;
  decision?: Decision;
  changes?: OrgChange[];
}

export function reportAttempt(before: Instance, move: Move, result: Attempt, depth: Depth): AttemptReport {
  const { outcome } = result;
  const { transitions } = before.workflow;
  const task = `“${nameIn(transitions, move.transition)}”`;
  switch (outcome) {
    case 'not-enabled':
      return { outcome, text: `${task} is not enabled${waitingFor(before, move.transition)}.` };
    case 'guard-fails': {
      const guard = guardOf(byId(transitions, move.transition)!)!;
      const failure = explainFailure(guard, guardScope(result.policy, result.request, depth));
      return { outcome, text: `The guard of ${task} holds it back: ${failure.text}.` };
    }
    case 'effect-fails':
      return {
        outcome,
        text: `${task} cannot have its effects, as ${result.fault}. None of them is applied.`,
      };
    case 'refused': {
      const decision = explain(result.policy, result.request, depth, result.ruling);
      return { outcome, text: decision.reason, layer: decision.layer, decision };
    }
    case 'fired': {
      const { policy, request, ruling, changes, world } = result;
      const effects = describeChanges(world, changes, move.at, policy.model);
      if (!ruling) return { outcome, changes, text: [`${task} fires.`, ...effects].join(' ') };
      const decision = explain(policy, request, depth, ruling);
      const actor = nameOf(policy.model, 'user', move.user);
      const deed =
        move.passOff === undefined
          ? `${actor} does ${task}${decision.executionType === 'delegated' ? ' under a delegation' : ''}.`
          : `${actor} does “${nameOf(policy.model, 'operation', move.passOff)}”, and it is taken for ${task}.`;
      return { outcome, changes, decision, text: [deed, ...effects].join(' ') };
    }
  }
}

/** A sentence for each change. Taking a role cuts one link, so it is said if other paths keep the role in place. */
export function describeChanges(
  after: World,
  changes: readonly OrgChange[],
  at: number,
  before?: Model,
): string[] {
  return changes.map((change) => {
    const lacked =
      change.kind === 'take' &&
      before &&
      !find(before, 'user', change.user)?.[`${change.what}s`].includes(change.target);
    if (lacked)
      return `${nameOf(before, 'user', change.user)} has no ${change.what} ${nameOf(before, change.what, change.target)} of their own to lose.`;
    const remains =
      change.kind === 'take' &&
      change.what === 'role' &&
      rolesHeld(after.policyAt(at), change.user, at).has(change.target);
    return `${describeOrgChange(after.document, change)}${remains ? ', but still holds it by another path' : ''}.`;
  });
}

function waitingFor({ workflow, marking }: Instance, transition: string): string {
  const net = netOf(workflow);
  const inputs = net.transitions[indexOfId(workflow.transitions, transition) ?? -1]?.inputs ?? [];
  const empty = inputs.filter(({ place, weight }) => marking[place]! < weight);
  const names = empty.map(({ place }) => `“${netNodeName(workflow, net.places[place]!)}”`);
  return names.length > 0 ? `: it needs a token in ${listed(names, 'and', 3)}` : '';
}
