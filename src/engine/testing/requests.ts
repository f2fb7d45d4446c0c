import fc from 'fast-check';
import { constraints, DAY, one, ROLES, TASKS, USERS } from '../../model/testing/arbitrary';

const execution = fc.record({
  task: one(TASKS),
  user: one(USERS),
  givers: fc.subarray(USERS, { maxLength: 1 }),
  roles: fc.subarray(ROLES),
});

/** The workflow instance that a request is made in, if any. */
export const instances = fc.option(
  fc.record({
    workflow: fc.constant('w'),
    task: one(TASKS),
    constraints,
    history: fc.array(execution, { maxLength: 3 }),
  }),
  { nil: undefined, freq: 3 },
);

/** All of a request but its user and its operation. */
export const situations = fc.record({
  at: one([0, DAY, 2 * DAY - 1, 2 * DAY, 3 * DAY]),
  attributes: one([{ amount: 3 }, { amount: 10 }, { amount: 11 }, { amount: NaN }, { amount: '7' }, {}]),
  credentials: one([
    ...Array(8).fill({ kind: 'valid' }),
    { kind: 'none' },
    { kind: 'password' },
    { kind: 'ticket', issued: '1970-01-02T00:00:00Z' },
  ]),
  instance: instances,
});
