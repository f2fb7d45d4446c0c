import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { example } from '../../examples/examples';
import { remove, update } from '../../model/edits/entities';
import { disconnect } from '../../model/edits/organisation';
import { linksFrom, NODE_KINDS } from '../../model/links';
import { listOf } from '../../model/lookup';
import { DAY, models, one, OPERATIONS } from '../../model/testing/arbitrary';
import { finish } from '../search';
import { accessChanges } from './access';

function overTime(model, user, operation, depth) {
  const moments = Array.from({ length: 24 }, (_, index) => ((index - 4) * DAY) / 2);
  const seen = new Set(
    moments.map((at) => effectiveAccess(policyOf(model), user, operation, at, depth, true).access),
  );
  return seen.size === 1 ? [...seen][0] : 'conditional';
}

test('the changes after any deletion, or its undoing, are those that asking about every pair finds', () => {
  let total = 0;
  fc.assert(
    fc.property(models, fc.nat(), fc.boolean(), one([1, 2, 3, 4, 4]), (drawn, pick, undoing, depth) => {
      const model = {
        ...drawn,
        users: [...drawn.users, ...drawn.users.map((user) => ({ ...user, id: `twin of ${user.id}` }))],
      };
      const refs = [...NODE_KINDS, 'entry', 'delegation', 'regulation'].flatMap((kind) =>
        listOf(model, kind).map(({ id }) => ({ kind, id })),
      );
      const edits = [
        ...refs.map((ref) => remove([ref])),
        ...refs.flatMap((ref) => linksFrom(model, ref)).map(disconnect),
      ];
      const versions = [model, edits[pick % edits.length](model)];
      const [old, edited] = undoing ? versions.toReversed() : versions;
      const expected = model.users.flatMap(({ id: user }) =>
        OPERATIONS.map((operation) => ({
          user,
          operation,
          from: overTime(old, user, operation, depth),
          to: overTime(edited, user, operation, depth),
        })),
      );
      const lines = (changes) =>
        changes
          .filter(({ from, to }) => from !== to)
          .map(({ user, operation, from, to }) => [user, operation, from, to].join())
          .sort();
      total += lines(expected).length;
      expect(lines(finish(accessChanges({ model: old, depth }, { model: edited, depth })))).toEqual(
        lines(expected),
      );
    }),
    { numRuns: 1000 },
  );
  expect(total).toBeGreaterThan(300);
});

test('a longer delegation and a higher limit are changes, though the access stays conditional', () => {
  const model = example('purchase');
  for (const edit of [
    update('delegation', model.delegations[0].id, { end: '2036-07-15' }),
    update('regulation', model.regulations[0].id, { condition: 'amount <= 500000' }),
  ]) {
    expect(finish(accessChanges({ model, depth: 4 }, { model: edit(model), depth: 4 }))).toEqual([
      { user: 'deputy', operation: 'approve-order', from: 'conditional', to: 'conditional' },
    ]);
  }
});
