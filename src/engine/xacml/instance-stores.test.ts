import { expect, test } from 'vitest';
import { modelSchema } from '../../model/schema';
import { policyOf } from '../decision/policy';
import { storesFor } from './instance-stores';

test.each([0, 1])('a role change opens with its first task, given %i tokens in its source', (tokens) => {
  const effect = (kind, id) => ({
    kind,
    what: 'role',
    user: { from: 'model', id: 'ann' },
    target: { from: 'model', id },
  });
  const chain = ['start', 'route', 'ready', 'ask', 'asked', 'move', 'end'];
  const model = modelSchema.parse({
    users: [{ id: 'ann', roles: ['old'] }],
    roles: [{ id: 'old' }, { id: 'new' }],
    workflows: [
      {
        id: 'w',
        places: [{ id: 'start', tokens }, { id: 'ready' }, { id: 'asked' }, { id: 'end' }],
        transitions: [
          { id: 'route' },
          { id: 'ask', operation: 'ask' },
          { id: 'move', operation: 'move', effects: [effect('take', 'old'), effect('give', 'new')] },
        ],
        arcs: [1, 3, 5].flatMap((at) => [
          { id: `in${at}`, kind: 'input', place: chain[at - 1], transition: chain[at] },
          { id: `out${at}`, kind: 'output', place: chain[at + 1], transition: chain[at] },
        ]),
      },
    ],
  });
  const instance = { workflow: 'w', task: 'move', constraints: [], history: [] };
  expect(storesFor(policyOf(model), { at: 0, instance }).roleChange().requestTasks).toEqual(['ask']);
});
