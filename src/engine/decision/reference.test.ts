import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYERS } from '../../model/layers';
import {
  constraints,
  DAY,
  models,
  one,
  OPERATIONS,
  ROLES,
  TASKS,
  USERS,
} from '../../model/testing/arbitrary';
import { referenceDecision } from '../testing/reference';
import { decide } from './decide';
import { effectiveAccess } from './effective';
import { policyOf } from './policy';

const execution = fc.record({
  task: one(TASKS),
  user: one(USERS),
  givers: fc.subarray(USERS, { maxLength: 1 }),
  roles: fc.subarray(ROLES),
});
const situations = fc.record({
  at: one([0, DAY, 2 * DAY - 1, 2 * DAY, 3 * DAY]),
  attributes: one([{ amount: 3 }, { amount: 10 }, { amount: 11 }, { amount: NaN }, { amount: '7' }, {}]),
  credentials: one([
    ...Array(8).fill({ kind: 'valid' }),
    { kind: 'none' },
    { kind: 'password' },
    { kind: 'ticket', issued: '1970-01-02T00:00:00Z' },
  ]),
  instance: fc.option(
    fc.record({
      workflow: fc.constant('w'),
      task: one(TASKS),
      constraints,
      history: fc.array(execution, { maxLength: 3 }),
    }),
    { nil: undefined, freq: 2 },
  ),
});

test('the engine decides as a reference that lists every grant does', () => {
  const seen = new Set();
  fc.assert(
    fc.property(models, situations, (model, situation) => {
      for (const user of [...USERS, 'stranger']) {
        for (const operation of [...OPERATIONS, 'unknown']) {
          for (const depth of LAYERS) {
            const request = { ...situation, user, operation };
            const { decision, layer, executionType, reason } = decide(model, request, depth);
            const actual = JSON.stringify({
              decision,
              layer,
              ...(decision === 'permit' && { executionType }),
            });
            const wanted = JSON.stringify(referenceDecision(model, request, depth));
            if (actual !== wanted || reason.includes('undefined'))
              expect.fail(`${user} ${operation} ${depth}: ${reason} ${wanted}`);
            seen.add(actual);
          }
        }
      }
    }),
    { numRuns: 3000 },
  );
  // Four layers that deny, four that permit, and delegated permits at depths 3 and 4.
  expect(seen.size).toBe(10);
});

test('effective access that is not conditional holds for any case data', () => {
  fc.assert(
    fc.property(
      models,
      situations,
      one(USERS),
      one(OPERATIONS),
      (model, { at, attributes }, user, operation) => {
        const { access } = effectiveAccess(policyOf(model), user, operation, at, 4);
        const { decision } = decide(model, {
          user,
          operation,
          at,
          attributes,
          credentials: { kind: 'valid' },
        });
        expect([decision === 'permit' ? 'permitted' : 'denied', 'conditional']).toContain(access);
      },
    ),
    { numRuns: 1000 },
  );
});
