import { timeOfDay } from '../../engine/profile/conditions';
import type { Model, Ref } from '../../model/model';
import type { Problem } from '../../model/problems';
import { HANDLER_FORMS } from '../../model/profiles';
import { describeRef } from '../../model/references';
import { capitalised } from '../../model/words';
import { checkCondition } from './check-condition';
import type { Setting } from './vocabulary';

/** What is wrong with the hours, conditions and rules of filters and validators. */
export function profileConditionProblems(model: Model): Problem[] {
  const problems: Problem[] = [];
  const report = (target: Ref, severity: Problem['severity'], message: string): void =>
    void problems.push({
      severity,
      target,
      message: `${capitalised(describeRef(model, target))}: ${message}`,
    });
  const check = (target: Ref, source: string, setting: Setting): void =>
    checkCondition(model, source, setting).forEach(({ severity, message }) =>
      report(target, severity, message),
    );

  for (const { id, hours, condition } of model.filters) {
    const target: Ref = { kind: 'filter', id };
    if (hours && timeOfDay(0, hours.zone) === undefined)
      report(target, 'error', `“${hours.zone}” is not a time zone, so the view never opens.`);
    if (condition?.trim()) check(target, condition, { kind: 'profile' });
  }
  for (const kind of ['filter', 'validator'] as const) {
    for (const { id, resource, handler, parameters } of model[`${kind}s`]) {
      if (HANDLER_FORMS[kind].has(handler) && typeof parameters.condition === 'string')
        check({ kind, id }, parameters.condition, {
          kind: 'profile',
          resource,
          withOld: kind === 'validator',
        });
    }
  }
  return problems;
}
