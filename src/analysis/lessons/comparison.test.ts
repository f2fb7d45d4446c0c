import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { example } from '../../examples/examples';
import { LAYERS } from '../../model/layers';
import { BLANK } from '../../model/model';
import { models } from '../../model/testing/arbitrary';
import { parseTime } from '../../model/time';
import { DEFAULT_BUDGET, finish } from '../search';
import { compareLayers, tallyThreats } from './comparison';

const JULY = parseTime('2026-07-05');

test('the purchasing office, layer by layer', () => {
  const model = example('purchase');
  const layers = Object.values(finish(compareLayers(model, JULY)).layers);
  expect(layers.map(({ open, lax, refused, unmet }) => [open, lax, refused, unmet])).toEqual([
    [16, 8, 0, 0],
    [8, 0, 1, 1],
    [9, 1, 0, 0],
    [9, 0, 0, 0],
  ]);
  expect(layers.map(({ facts }) => facts.length)).toEqual([1, 3, 6, 8]);
  expect(layers[3].facts.slice(-2)).toEqual(['execution type', 'amount']);
  expect(LAYERS.map((depth) => finish(tallyThreats(model, depth, DEFAULT_BUDGET)).unreachable)).toEqual([
    1, 3, 4, 6,
  ]);
});

test('the variable of a macro is no fact', () => {
  const { facts } = finish(compareLayers(example('bank'), 0)).layers[4];
  expect(facts.slice(5).sort()).toEqual(['actor.positions', 'employee', 'from', 'to']);
});

test('the counts are those of deciding every pair', () => {
  fc.assert(
    fc.property(models, (model) => {
      const access = (depth) =>
        model.users.flatMap((user) =>
          model.operations.map(({ id }) => effectiveAccess(policyOf(model), user.id, id, 0, depth).access),
        );
      const [{ layers }, whole] = [finish(compareLayers(model, 0)), access(4)];
      for (const depth of LAYERS) {
        const here = access(depth);
        expect(layers[depth]).toMatchObject({
          open: here.filter((each) => each !== 'denied').length,
          lax: here.filter((each, at) => each !== 'denied' && each !== whole[at]).length,
          refused: here.filter((each, at) => each === 'denied' && whole[at] !== 'denied').length,
        });
      }
    }),
  );
});

test('a sample is not misled by a pattern in the list of users', () => {
  const users = Array.from({ length: 10_000 }, (_, index) => ({
    ...BLANK.user(`u${index}`),
    roles: index % 10 === 0 ? ['payer'] : [],
  }));
  const { examined, layers } = finish(compareLayers({ ...example('purchase'), users }, JULY, 500));
  expect(examined).toBe(500);
  expect(Math.abs(layers[3].open - 50)).toBeLessThan(5);
});
