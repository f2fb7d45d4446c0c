import { expect, test } from 'vitest';
import { example } from '../examples/examples';
import { updateFrom } from '../formats/import';
import { access, read } from '../formats/testing/files';
import { structuralProblems } from './problems';
import { summariseUpdate } from './update-summary';

const updated = (base, ...files) => {
  const { model, topics } = read(...files);
  return updateFrom(base, model, topics).model;
};

test('the same export again changes nothing', () => {
  const files = ['user,name,status,department,roles\na,Ada,active,Tax,r;s', 'user,operation\na,o'];
  const { model } = read(...files);
  expect(updated(model, ...files)).toBe(model);
});

test('links follow the export, and those it does not speak for stay', () => {
  const base = read('user,role\na,r\nb,r\nc,r', 'user,position\nc,p', 'role,operation\nr,pay\ns,file').model;
  const next = updated(base, 'user,role\na,s\nd,r');
  expect(access(next)).toEqual(['a file', 'd pay']);
  expect(summariseUpdate(base, next).map(({ title, items }) => [title, ...items])).toEqual([
    ['1 user added', 'd'],
    ['2 links added', 'a holds s', 'd holds r'],
    ['1 user removed', 'b'],
    ['3 links removed', 'a holds r', 'b holds r', 'c holds r'],
  ]);
});

test('only an export with a status can enable a user, and denials stay', () => {
  const base = read('user,status\na,disabled', 'user,operation,effect\na,x,deny\na,y,allow').model;
  expect(updated(base, 'user,role\na,r').users[0].status).toBe('disabled');
  expect(access(updated(base, 'user,status,operations\na,active,x;z'))).toEqual(['a z']);
});

test('rules and layout stay, and a leaver whom a rule names is disabled', () => {
  const base = example('purchase');
  const next = updated(base, 'user,status\nclerk,active');
  for (const key of ['regulations', 'workflows', 'delegations', 'expectations', 'roles'])
    expect(next[key]).toBe(base[key]);
  expect(next.layout.workflows).toBe(base.layout.workflows);
  expect(next.users.filter(({ status }) => status === 'active').map(({ id }) => id)).toEqual(['clerk']);
  expect(structuralProblems(next)).toEqual([]);
});
