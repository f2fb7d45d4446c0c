import fc from 'fast-check';
import { expect, test } from 'vitest';
import { one } from '../../model/testing/arbitrary';
import { DEFAULT_BUDGET, finish } from '../search';
import { attack } from './attack';
import { attackModels, escalationModels } from './testing/arbitrary';
import { bruteForce } from './testing/brute-force';

// FOURFOLD_RUNS=10 makes these ten times as thorough.
const scale = Number(process.env.FOURFOLD_RUNS ?? 1);

function compare(models, numRuns) {
  const tally = { reachable: 0, unreachable: 0, unknown: 0, settled: 0, long: 0 };
  fc.assert(
    fc.property(models, one([1, 2, 3, 3, 4, 4, 4]), (model, depth) => {
      const [threat] = model.threats;
      const result = finish(attack(model, threat, depth, { ...DEFAULT_BUDGET, maxStates: 600 }));
      const { steps, tried } = bruteForce(model, threat, depth, 3000);
      tally[result.verdict]++;
      if (tried === Infinity) tally.settled++;
      if (steps >= 3 && steps < Infinity) tally.long++;

      if (result.verdict === 'unreachable') expect(steps).toBe(Infinity);
      if (result.verdict !== 'reachable') return;
      const { length } = result.witness.scenario.actions;
      if (result.shortest) expect(length).toBeLessThanOrEqual(steps);
      // The brute force knows three moments only, which is too few to wait for a temporary change to end.
      if (length <= tried && !JSON.stringify(model.workflows).includes('until'))
        expect(steps).toBeLessThanOrEqual(length);
    }),
    { numRuns: numRuns * scale, endOnFailure: true },
  );
  if (scale > 1) console.log(tally);
  return Object.fromEntries(Object.entries(tally).map(([name, count]) => [name, count / (numRuns * scale)]));
}

test(
  'verdicts and shortest lengths agree with brute force, on models that use every feature',
  { timeout: 200_000 * scale },
  () => {
    const shares = compare(attackModels, 2500);
    expect(Math.min(shares.reachable, shares.unreachable)).toBeGreaterThan(0.2);
    expect(shares.settled).toBeGreaterThan(0.7);
    expect(shares.unknown).toBeLessThan(0.06);
  },
);

test(
  'and on models with only administrative rules, which take the sliced search',
  { timeout: 100_000 * scale },
  () => {
    const shares = compare(escalationModels, 2000);
    expect(Math.min(shares.reachable, shares.unreachable)).toBeGreaterThan(0.15);
    expect(shares.unknown).toBeLessThan(0.01);
  },
);
