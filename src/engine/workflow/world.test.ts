import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expiryOf, withOrgChanges } from '../../model/org-changes';
import { models, one } from '../../model/testing/arbitrary';
import { World } from './world';

const change = fc.record({
  kind: one(['give', 'take']),
  user: one(['ann', 'bob']),
  what: fc.constant('role'),
  target: one(['r0', 'r1']),
  until: one([undefined, 1, 2, 3]),
});

test('the normal form of changes means what applying them all in order does, at every time', () => {
  fc.assert(
    fc.property(models, fc.array(change, { maxLength: 8 }), (model, changes) => {
      const world = changes.reduce((before, each) => before.with([each]), World.of(model));
      const roles = ({ users }) => users.map((user) => user.roles.toSorted());
      for (const at of [0, 1, 2, 3]) {
        expect(roles(world.policyAt(at).model)).toEqual(
          roles(
            withOrgChanges(
              model,
              changes.filter((each) => at < expiryOf(each)),
            ),
          ),
        );
      }
    }),
    { numRuns: 500 },
  );
});

test('adding changes gives the world that having them all does, and the same world if they add nothing', () => {
  const any = fc.oneof(change, fc.record({ kind: fc.constant('disable'), user: one(['ann', 'bob']) }));
  fc.assert(
    fc.property(models, fc.array(fc.array(any, { maxLength: 3 })), (model, batches) => {
      let world = World.of(model);
      for (const batch of batches) {
        const [added, plain] = [world.with(batch), world.having([...world.changes, ...batch])];
        expect([added.key, added === world]).toEqual([plain.key, plain === world]);
        world = added;
      }
    }),
    { numRuns: 300 },
  );
});
