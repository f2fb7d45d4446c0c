import { expect, test } from 'vitest';
import { modelSchema } from '../../model/schema';
import { finish } from '../search';
import { findingsOf } from './findings';

test.each([
  ['filters', 'filter-rows'],
  ['validators', 'satisfies'],
])('a role that the rule of one of the %s names is not merged away', (list, handler) => {
  const parameters = { condition: '!("intern" in actor.roles)' };
  const model = modelSchema.parse({
    users: [
      { id: 'ann', roles: ['clerk', 'reader'] },
      { id: 'bob', roles: ['intern', 'reader'] },
    ],
    roles: [{ id: 'clerk', operations: ['file'] }, { id: 'intern', operations: ['file'] }, { id: 'reader' }],
    operations: [{ id: 'file' }],
    resources: [{ id: 'pay' }],
    [list]: [{ id: 'no-interns', role: 'reader', resource: 'pay', handler, parameters }],
  });
  const { fix } = finish(findingsOf(model))
    .find(({ kind }) => kind === 'equal')
    .details();
  expect(fix.edit(model).users).toEqual(model.users);
  expect(fix.notes.join()).toContain('no-interns');
});
