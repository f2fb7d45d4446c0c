import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { example } from '../../examples/examples';
import { applyChanges } from '../../model/changes';
import { disconnect } from '../../model/edits/organisation';
import { DAY, models } from '../../model/testing/arbitrary';
import { finish } from '../search';
import { minimumCuts } from './min-cuts';
import { pairsKept, revocations } from './revocation';

test('the minimum cuts are those that trying every set of edges finds, each once', () => {
  const edge = fc
    .uniqueArray(fc.nat(4), { minLength: 2, maxLength: 2 })
    .map((ends) => ends.sort().map(String));
  fc.assert(
    fc.property(fc.array(edge, { minLength: 4, maxLength: 10 }), (pairs) => {
      const edges = pairs.map(([from, to], index) => ({ from, to, bit: 1 << index }));
      const parts = (mask) => {
        const reached = new Set(['0']);
        for (const node of reached)
          for (const { from, to, bit } of edges) if (from === node && !(mask & bit)) reached.add(to);
        return !reached.has('4');
      };
      const size = (mask) => edges.filter(({ bit }) => mask & bit).length;
      const cuts = [...Array(1 << edges.length).keys()].filter(parts);
      const least = Math.min(...cuts.map(size));
      const found = [...minimumCuts(edges, '0', '4')]
        .filter(Boolean)
        .map((cut) => cut.reduce((mask, { bit }) => mask | bit, 0));
      expect(found.sort((a, b) => a - b)).toEqual(cuts.filter((mask) => size(mask) === least));
    }),
    { numRuns: 300 },
  );
});

test('whoever has an operation, now or later, is offered a cut, and every cut takes it for good', () => {
  let offered = 0;
  fc.assert(
    fc.property(models, (model) => {
      fc.pre(!policyOf(model).cycle);
      const has = (version) =>
        [1, 2, 3, 4, 5].some(
          (days) => effectiveAccess(policyOf(version), 'ann', 'o0', days * DAY, 3).access !== 'denied',
        );
      const ways = finish(revocations(model, 'ann', 'o0', DAY));
      if (has(model)) expect(ways.map(({ kind }) => kind)).toContain('smallest');
      for (const { changes } of ways) expect(has(applyChanges(model, changes))).toBe(false);
      offered += ways.length;
    }),
    { numRuns: 400 },
  );
  expect(offered).toBeGreaterThan(200);
});

test('in the ministry, one cut of a doubly held role revokes nothing, and the real cuts say who else loses', () => {
  const model = example('ministry');
  const link = { from: { kind: 'user', id: 'farah' }, to: { kind: 'role', id: 'case-officer' } };
  expect(finish(pairsKept(model, disconnect(link)(model), [link]))).toBe(3);
  expect(finish(revocations(model, 'farah', 'open-case', 0))).toMatchObject([
    {
      kind: 'own',
      titles: { length: 2 },
      alsoLost: ['draft-decision', 'read-circulars'],
      others: { users: 0 },
    },
    {
      kind: 'smallest',
      titles: ['Cut “Case officer permits Open case”'],
      others: { operations: [{ operation: 'open-case', way: 'lost', users: ['emil', 'goran'] }] },
    },
    { kind: 'deny', alsoLost: [] },
  ]);
});
