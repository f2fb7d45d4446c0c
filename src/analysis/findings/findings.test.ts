import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { update } from '../../model/edits/entities';
import { checkCondition } from './check-condition';
import { findProblems } from './problems';
import { readRules } from './rules';

const purchase = example('purchase');

test.each([
  ['amout <= 5', 'Did you mean “amount”?', 'amout'],
  ['amount <= "5"', 'amount is a number and cannot be compared with text', '"5"'],
  ['"aprover" in actor.roles', 'Did you mean “approver”?', '"aprover"'],
  ['actor.role == "x"', 'Did you mean “actor.roles”?', 'actor.role'],
  ['time < timestamp("2026-13-01")', 'not a time', 'timestamp("2026-13-01")'],
  ['amount + 1', 'must be true or false', 'amount + 1'],
])('%s is underlined', (source, message, underlined) => {
  const [found, ...more] = checkCondition(purchase, source, { kind: 'regulation' });
  expect([found.message, source.slice(found.start, found.end), more]).toEqual([
    expect.stringContaining(message),
    underlined,
    [],
  ]);
});

test('a sound condition is left alone', () => {
  const source =
    'actor.roles.exists(role, role == "payer") && time < "2026-08-01" && has(request.cost) && cost > 1';
  expect(checkCondition(purchase, source, { kind: 'regulation' })).toEqual([]);
});

test('an edit that changes a saved verdict is a problem', () => {
  const model = update('regulation', 'delegated-limit', { condition: 'amount <= 90000' })(purchase);
  expect(findProblems(model)).toMatchObject([
    { severity: 'error', target: { kind: 'expectation', id: 'deputy-over-limit' } },
  ]);
});

test('the builder shows simple conditions, and leaves the rest as text', () => {
  expect(readRules('amount > -5 || !("a" in actor.groups) || !urgent')).toEqual({
    joiner: 'or',
    rules: [
      { field: 'amount', operator: '>', value: -5 },
      { field: 'actor.groups', operator: 'lacks', value: 'a' },
      { field: 'urgent', operator: '==', value: false },
    ],
  });
  expect(['a > b', 'a > 1 && (b > 1 || c > 1)', 'a > 1 // why', 'a >'].map(readRules)).toEqual(
    Array(4).fill(undefined),
  );
});
