import { expect, test } from 'vitest';
import { profileOf } from '../../engine/profile/access-control';
import { example } from '../../examples/examples';
import { update } from '../../model/edits/entities';
import { parseXml } from '../xml/tree';
import { writeProfileJson, writeProfileXml } from './write';

const hint = '<img src=x onerror="1"> & ]]>';
const model = update('validator', 'pay-band', { hint })(example('records'));
const profile = profileOf(model, { principal: 'maya', at: 0 });

test('the JSON is the whole profile', () => {
  expect(JSON.parse(writeProfileJson(profile))).toStrictEqual(profile);
});

test('the XML has the same filters in the same order, and its text stays text', () => {
  const within = (node, name) => node.children.filter((each) => each.name === name);
  const root = parseXml({ name: 'profile.xml', text: writeProfileXml(profile) });
  const subjects = within(root, 'subject');
  expect(
    subjects.map((subject) => within(subject, 'accessFilter').map(({ attributes }) => ({ ...attributes }))),
  ).toEqual(
    profile.subjects.map(({ filters }) =>
      filters.map(({ id, resource, handler, permission }) => ({ id, resource, handler, permission })),
    ),
  );
  expect(within(within(subjects[0], 'accessValidator')[0], 'hint')[0].text).toBe(hint);
  expect(within(root, 'withheld')[0].text).toContain('Princeton');
});
