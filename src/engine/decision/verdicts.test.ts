import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYERS } from '../../model/layers';
import { DAY, models, OPERATIONS, USERS } from '../../model/testing/arbitrary';
import { effectiveAccess } from './effective';
import { IdTable } from './packed';
import { policyOf } from './policy';
import { rule } from './rule';
import { verdictsOf } from './verdicts';

test('the quick verdict is the rule’s', () => {
  const seen = { true: 0, false: 0, undefined: 0 };
  fc.assert(
    fc.property(
      models,
      fc.subarray(['accessList', 'regulations', 'delegations', 'exclusions']),
      (whole, dropped) => {
        const model = { ...whole, ...Object.fromEntries(dropped.map((key) => [key, []])) };
        const [policy, verdicts] = [policyOf(model), verdictsOf(model)];
        const [quick, plain] = [[], []];
        for (const user of [...USERS, 'nobody']) {
          for (const operation of [...OPERATIONS, 'nothing']) {
            seen[verdicts.byRoles(user, operation)]++;
            for (const depth of LAYERS) {
              const request = {
                user,
                operation,
                at: DAY,
                attributes: { amount: 5 },
                credentials: { kind: depth === 3 && user === 'bob' ? 'none' : 'valid' },
              };
              quick.push(verdicts.permits(request, depth), verdicts.access(user, operation, DAY, depth));
              plain.push(
                rule(policy, request, depth).permitted,
                effectiveAccess(policy, user, operation, DAY, depth).access,
              );
            }
          }
        }
        expect(quick).toEqual(plain);
      },
    ),
    { numRuns: 800 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(200);
});

test('a table of ids finds what was added and nothing else, however alike the ids', () => {
  const ids = fc.uniqueArray(fc.string({ unit: fc.constantFrom('a', 'b', '\0', '😀'), maxLength: 4 }), {
    maxLength: 60,
  });
  fc.assert(
    fc.property(ids, (all) => {
      const added = all.filter((_, index) => index % 2 === 0);
      const table = new IdTable(added.length);
      added.forEach((id, index) => table.add(id, Array(50).fill(index)));
      const found = all.map((id) => (table.find(id) ? table.lists.data[table.find(id) + 50] : -1));
      expect(found).toEqual(all.map((id) => added.indexOf(id)));
    }),
  );
});
