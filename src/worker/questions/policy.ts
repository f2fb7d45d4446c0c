import { checkCondition } from '../../analysis/findings/check-condition';
import { findProblems } from '../../analysis/findings/problems';
import { readRules, type Rules } from '../../analysis/findings/rules';
import { vocabularyOf, type Setting, type Vocabulary } from '../../analysis/findings/vocabulary';
import type { Diagnostic } from '../../engine/condition/syntax';
import { chainBehind } from '../../engine/decision/delegation';
import { policyOf } from '../../engine/decision/policy';
import type { Model } from '../../model/model';
import type { Problem } from '../../model/problems';

export function problems(model: Model): { first: Problem[]; errors: number; total: number } {
  const all = findProblems(model);
  return {
    first: all.slice(0, 500),
    errors: all.filter(({ severity }) => severity === 'error').length,
    total: all.length,
  };
}

export function vocabulary(model: Model, setting: Setting): Vocabulary {
  return vocabularyOf(model, setting);
}

export function diagnostics(
  model: Model,
  { source, setting }: { source: string; setting: Setting },
): Diagnostic[] {
  return checkCondition(model, source, setting);
}

/** The rules are null if the condition is more than the builder can show. */
export function rules(_: Model, source: string): { source: string; rules: Rules | null } {
  return { source, rules: readRules(source) ?? null };
}

type DelegationState = 'In force' | 'Not yet' | 'Over' | 'Giver lacks the role';

export function delegationStates(model: Model, at: number): Map<string, DelegationState> {
  const policy = policyOf(model);
  const receivers = new Set(model.delegations.map(({ to }) => to));
  return new Map(
    [...receivers].flatMap((user) =>
      policy.delegationsTo(user).map((delegation): [string, DelegationState] => {
        if (at >= delegation.stopsAt) return [delegation.id, 'Over'];
        if (at < delegation.startsAt) return [delegation.id, 'Not yet'];
        return [delegation.id, chainBehind(policy, delegation, at) ? 'In force' : 'Giver lacks the role'];
      }),
    ),
  );
}
