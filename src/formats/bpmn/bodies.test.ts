import { expect, test } from 'vitest';
import { isStartedByMessage } from './bodies';

test('asking each node whether a message starts it does not go through its process each time', () => {
  let reads = 0;
  const scope = { nodes: [] };
  scope.nodes = Array.from({ length: 300 }, () => ({
    ...{ scope, element: {}, incoming: [], received: [{}] },
    get kind() {
      reads++;
      return 'activity';
    },
  }));
  expect(scope.nodes.filter(isStartedByMessage)).toHaveLength(300);
  expect(reads).toBeLessThan(10 * 300);
});
