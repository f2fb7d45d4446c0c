import { checkExpectation } from '../../engine/decision/expectations';
import type { Model, PartRef, Ref } from '../../model/model';
import { describeExpectation } from '../../model/references';
import { describeOwner, structuralProblems, type Problem } from '../../model/problems';
import { capitalised } from '../../model/words';
import { attachedProblems } from './attached';
import { checkCondition } from './check-condition';
import { exclusionProblems } from './exclusions';
import { profileConditionProblems } from './profile-conditions';
import { unsoundness } from './unsound';
import { vocabularyOf, type Setting } from './vocabulary';

/** All that is wrong with a model, errors first. */
export function findProblems(model: Model, withExpectations = true): Problem[] {
  const problems = [
    ...structuralProblems(model),
    ...conditionProblems(model),
    ...attachedProblems(model),
    ...profileConditionProblems(model),
    ...exclusionProblems(model),
    ...model.workflows.flatMap((workflow) => unsoundness(workflow)),
    ...(withExpectations ? expectationProblems(model) : []),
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
      model.regulations
        .filter(({ xacml }) => !xacml)
        .map(({ id, condition }) => ({
          target: { kind: 'regulation', id },
          source: condition,
        })),
    ),
    ...check(
      { kind: 'regulation' },
      model.threats.flatMap(({ id, condition }) =>
        condition === undefined ? [] : [{ target: { kind: 'threat' as const, id }, source: condition }],
      ),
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

function expectationProblems(model: Model): Problem[] {
  return model.expectations.flatMap((expectation): Problem[] => {
    const result = checkExpectation(model, expectation);
    if (result.holds) return [];
    const message = `The expectation “${describeExpectation(model, expectation)}” fails. ${result.decision.reason}`;
    return [{ severity: 'error', message, target: { kind: 'expectation', id: expectation.id } }];
  });
}
