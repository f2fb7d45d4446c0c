import { modelSchema } from '../src/model/schema';
import { seeded } from './report';

export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Each level of a hierarchy has about three times as many members as the one above, which inherit from them. */
function juniorsIn(size: number, random: (bound: number) => number): number[][] {
  const starts = [0, 1, 4, 13, 40, 121].map((share) => Math.round((share * size) / 121));
  const juniors = range(size).map((): number[] => []);
  for (let level = 1; level < 5; level++) {
    for (let member = starts[level]; member < starts[level + 1]; member++) {
      const seniors = range(member % 5 === 0 ? 2 : 1).map(
        () => starts[level - 1] + random(starts[level] - starts[level - 1]),
      );
      for (const senior of new Set(seniors)) juniors[senior].push(member);
    }
  }
  return juniors;
}

/** 100,000 users, 5,000 positions, 10,000 roles and 10,000 operations, with both hierarchies five deep. */
export function largeOrganisation() {
  const random = seeded(5);
  const some = (stem: string, count: number, bound: number) =>
    range(count).map(() => `${stem}-${random(bound)}`);
  return modelSchema.parse({
    name: 'Large organisation',
    users: range(100_000).map((index) => ({
      id: `user-${index}`,
      name: `User ${index}`,
      positions: some('position', index % 5 === 0 ? 2 : 1, 5000),
      roles: some('role', index % 10 === 0 ? 1 : 0, 10_000),
    })),
    positions: juniorsIn(5000, random).map((juniors, index) => ({
      id: `position-${index}`,
      department: `Department ${index % 40}`,
      inherits: juniors.map((each) => `position-${each}`),
      roles: some('role', 2, 10_000),
    })),
    roles: juniorsIn(10_000, random).map((juniors, index) => ({
      id: `role-${index}`,
      inherits: juniors.map((each) => `role-${each}`),
      operations: some('operation', 3, 10_000),
    })),
    operations: range(10_000).map((index) => ({ id: `operation-${index}` })),
  });
}
