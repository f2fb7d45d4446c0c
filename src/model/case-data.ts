import { find } from './lookup';
import type { Attributes, Model } from './model';
import { fieldsFor, namedData } from './values';

interface Scenario {
  cases: readonly { workflow: string; data: Attributes }[];
  actions: readonly ({ kind: 'perform'; operation: string; data: Attributes } | { kind: string })[];
}

/** The data of a run's cases, and of the operations that are done outside any. */
export function caseDataOf(model: Model, { cases, actions }: Scenario): [name: string, value: string][] {
  return [
    ...cases.flatMap(({ workflow, data }) =>
      namedData(model, find(model, 'workflow', workflow)?.fields ?? [], data),
    ),
    ...actions.flatMap((action) =>
      'data' in action ? namedData(model, fieldsFor(model, action.operation), action.data) : [],
    ),
  ];
}
