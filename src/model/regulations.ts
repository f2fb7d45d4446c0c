import { nameOf } from './lookup';
import type { Model, Regulation } from './model';
import { listed } from './words';

/** Such as "Approve order, when delegated". A list of more than `most` names is cut short. */
export function describeScope(
  model: Model,
  { operations, roles, executionTypes }: Regulation['scope'],
  most = 3,
): string {
  const what =
    listed(
      operations.map((id) => nameOf(model, 'operation', id)),
      'and',
      most,
    ) || 'Every operation';
  const role =
    roles.length > 0
      ? `, in the role ${listed(
          roles.map((id) => nameOf(model, 'role', id)),
          'or',
          most,
        )}`
      : '';
  const how =
    new Set(executionTypes).size !== 1
      ? ''
      : executionTypes[0] === 'own'
        ? ", in one's own right"
        : ', when delegated';
  return what + role + how;
}
