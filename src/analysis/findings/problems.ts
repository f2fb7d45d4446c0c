import { rolesHeld } from '../../engine/decision/delegation';
import { checkExpectation, describeExpectation } from '../../engine/decision/expectations';
import { policyOf } from '../../engine/decision/policy';
import { label, nameOf } from '../../model/lookup';
import type { Model, PartRef, Ref } from '../../model/model';
import { describeOwner, structuralProblems, type Problem } from '../../model/problems';
import { capitalised, listed } from '../../model/words';
import { checkCondition } from './check-condition';
import { vocabularyOf, type Setting } from './vocabulary';

/** All that is wrong with a model, errors first. */
export function findProblems(model: Model): Problem[] {
  const problems = [
    ...structuralProblems(model),
    ...conditionProblems(model),
    ...exclusionProblems(model),
    ...expectationProblems(model),
  ];
  return [
    ...problems.filter((each) => each.severity === 'error'),
    ...problems.filter((each) => each.severity !== 'error'),
  ];
}

function conditionProblems(model: Model): Problem[] {
  const check = (setting: Setting, conditions: { target: Ref | PartRef; source: string }[]): Problem[] => {
    const vocabulary = conditions.length > 0 ? vocabularyOf(model, setting) : undefined;
    return conditions.flatMap(({ target, source }) =>
      checkCondition(model, source, setting, vocabulary).map(({ severity, message }) => ({
        severity,
        target,
        message: `${capitalised(describeOwner(model, target))}: ${message}`,
      })),
    );
  };
  return [
    ...check(
      { kind: 'regulation' },
      model.regulations.map(({ id, condition }) => ({
        target: { kind: 'regulation', id },
        source: condition,
      })),
    ),
    ...model.workflows.flatMap(({ id: workflow, transitions }) =>
      check(
        { kind: 'guard', workflow },
        transitions.flatMap(({ id, guard }) =>
          guard?.trim() ? [{ target: { kind: 'transition' as const, id, workflow }, source: guard }] : [],
        ),
      ),
    ),
  ];
}

function exclusionProblems(model: Model): Problem[] {
  const policy = policyOf(model);
  return model.exclusions
    .filter(({ kind }) => kind === 'static')
    .flatMap((exclusion) =>
      model.users.flatMap((user): Problem[] => {
        // What a user holds can only grow at a moment when some delegation starts.
        const moments = policy.delegationsTo(user.id).length === 0 ? [0] : policy.delegationStarts;
        for (const at of moments) {
          const held = rolesHeld(policy, user.id, at);
          const both = exclusion.roles
            .filter((role) => held.has(role))
            .map((role) => nameOf(model, 'role', role));
          if (both.length < 2) continue;
          const message = `${label(user)} holds ${listed(both)}, which nobody may hold together.`;
          return [{ severity: 'error', message, target: { kind: 'user', id: user.id } }];
        }
        return [];
      }),
    );
}

function expectationProblems(model: Model): Problem[] {
  return model.expectations.flatMap((expectation): Problem[] => {
    const { holds, decision } = checkExpectation(model, expectation);
    if (holds) return [];
    const message = `The expectation “${describeExpectation(model, expectation)}” fails. ${decision.reason}`;
    return [{ severity: 'error', message, target: { kind: 'expectation', id: expectation.id } }];
  });
}
