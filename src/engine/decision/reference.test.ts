import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYERS } from '../../model/layers';
import { models, one, OPERATIONS, USERS } from '../../model/testing/arbitrary';
import { referenceDecision } from '../testing/reference';
import { situations } from '../testing/requests';
import { decide } from './decide';
import { effectiveAccess } from './effective';
import { policyOf } from './policy';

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
