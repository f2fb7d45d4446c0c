import fc from 'fast-check';
import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { readStaffing } from '../../formats/staffing/read';
import { DEFAULT_BUDGET, finish } from '../search';
import { staffWithReasons } from './explained';

const STEPS = ['s1', 's2', 's3', 's4', 's5', 's6'];
const USERS = ['u1', 'u2', 'u3', 'u4'];
const steps = (minLength, maxLength) => fc.subarray(STEPS, { minLength, maxLength });

const line = fc.oneof(
  { weight: 6, arbitrary: steps(2, 2).map((pair) => `Separation-of-duty ${pair.join(' ')}`) },
  steps(2, 2).map((pair) => `Binding-of-duty ${pair.join(' ')}`),
  {
    weight: 2,
    arbitrary: fc
      .tuple(fc.integer({ min: 2, max: 3 }), steps(3, 6))
      .map(([most, some]) => `At-most-k ${most} ${some.join(' ')}`),
  },
  fc
    .tuple(steps(2, 3), fc.array(fc.subarray(USERS, { minLength: 1 }), { minLength: 1, maxLength: 2 }))
    .map(
      ([some, teams]) => `One-team ${some.join(' ')} (${teams.map((team) => team.join(' ')).join(') (')})`,
    ),
);
const models = fc
  .tuple(
    fc.array(steps(3, 6), { minLength: 4, maxLength: 4 }),
    fc.array(line, { minLength: 3, maxLength: 10 }),
  )
  .map(([rights, lines]) => {
    const text = [
      '#Steps: 6',
      '#Users: 4',
      '#Constraints: 0',
      ...rights.map((some, index) => `Authorisations u${index + 1} ${some.join(' ')}`),
      ...lines,
    ].join('\n');
    return readStaffing({ name: 'random.txt', text }).model;
  });

function holds({ kind, tasks, users, teams }, plan) {
  const chosen = [...new Set(tasks.map((task) => plan[task]))];
  if (kind === 'one-team') return teams.some((team) => chosen.every((user) => team.includes(user)));
  return kind === 'separation' ? chosen.length === tasks.length : chosen.length <= (users ?? 1);
}

test('verdicts, plans, conflicts and single points of failure agree with trying every plan', () => {
  const seen = { plans: 0, conflicts: 0, indispensable: 0 };
  fc.assert(
    fc.property(models, (model) => {
      const [workflow] = model.workflows;
      const all = STEPS.reduce(
        (plans, step) =>
          plans.flatMap((plan) =>
            model.users
              .filter(({ roles }) => roles.includes(step))
              .map(({ id }) => ({ ...plan, [step]: id })),
          ),
        [{}],
      );
      const meeting = (constraints) => all.filter((plan) => constraints.every((each) => holds(each, plan)));
      const valid = meeting(workflow.constraints);
      const result = finish(
        staffWithReasons(model, workflow, { depth: 4, at: 0, data: {} }, DEFAULT_BUDGET, true),
      );

      expect(result.verdict).toBe(valid.length > 0 ? 'staffable' : 'unstaffable');
      if (valid.length > 0) {
        const needed = USERS.filter((user) => valid.every((plan) => Object.values(plan).includes(user)));
        expect(valid.map((plan) => JSON.stringify(plan))).toContain(
          JSON.stringify(Object.fromEntries(result.plan)),
        );
        expect(result.indispensable.users.toSorted()).toEqual(needed);
        seen.plans++;
        seen.indispensable += needed.length;
      } else if (all.length > 0) {
        const conflict = workflow.constraints.filter(({ id }) => result.conflict.constraints.includes(id));
        expect(meeting(conflict)).toEqual([]);
        for (const index of conflict.keys())
          expect(meeting(conflict.toSpliced(index, 1)).length).toBeGreaterThan(0);
        seen.conflicts++;
      } else expect(result.vacancy).toBeDefined();
    }),
    { numRuns: 600 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});

test('a regulation and the end of a delegation decide who is indispensable', () => {
  const purchase = example('purchase');
  const needed = (day, amount) =>
    finish(
      staffWithReasons(
        purchase,
        purchase.workflows[0],
        { depth: 4, at: Date.UTC(2026, 6, day), data: { amount } },
        DEFAULT_BUDGET,
        true,
      ),
    ).indispensable.users;
  expect(needed(5, 30_000)).toEqual(['treasurer']);
  expect(needed(5, 80_000)).toEqual(['head', 'treasurer']);
  expect(needed(20, 30_000)).toEqual(['head', 'treasurer']);
});
