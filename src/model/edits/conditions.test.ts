import { expect, test } from 'vitest';
import { findProblems } from '../../analysis/findings/problems';
import { example } from '../../examples/examples';
import { changeFieldId } from './workflow';

const purchase = example('purchase');

function renamed(condition: string, id = 'total', model = purchase) {
  const regulations = [{ ...model.regulations[0]!, condition }];
  return changeFieldId('purchase', 'amount', id)({ ...model, regulations }).regulations[0]!.condition;
}

test.each([
  ['amount<=5 && -amount > (amount)', 'total<=5 && -total > (total)'],
  [
    'request.amount > request["amount"] || has(request . amount)',
    'request.total > request.total || has(request.total)',
  ],
  [
    'actor.amount > amounts && note == "amount" // amount',
    'actor.amount > amounts && note == "amount" // amount',
  ],
  ['[1].all(amount, amount < request.amount)', '[1].all(amount, amount < request.total)'],
])('a field’s new id is followed into %s', (before, after) => {
  expect(renamed(before)).toBe(after);
});

test('an id that CEL cannot take bare is quoted', () => {
  expect(['net pay', 'time'].map((id) => renamed('amount > 1', id))).toEqual([
    'request["net pay"] > 1',
    'request["time"] > 1',
  ]);
});

test('threats and expectations follow too, so the model means what it did', () => {
  const model = changeFieldId('purchase', 'amount', 'total')(purchase);
  expect(findProblems(model)).toEqual([]);
  expect(model.threats.at(-1)!.condition).toBe('total > 50000');
});

test('a regulation stays as it is while another workflow has the field', () => {
  const workflows = [...purchase.workflows, { ...purchase.workflows[0]!, id: 'twin' }];
  expect(renamed('amount > 1', 'total', { ...purchase, workflows })).toBe('amount > 1');
});
