import { expect, test } from 'vitest';
import { parseXml } from '../xml/tree';
import { writeJUnit } from './write';

test('a report counts each outcome, and names stay text', () => {
  const cases = (['passed', 'failed', 'unknown'] as const).map((outcome) => ({
    ...{ kind: 'threat' as const, id: outcome, outcome },
    ...{ name: '<a b="&">', message: 'one\ntwo\0' },
  }));
  const root = parseXml({ name: 'f', text: writeJUnit('R&D', cases) });
  expect({ ...root.attributes }).toEqual({ name: 'R&D', tests: '3', failures: '1', errors: '1' });
  expect(
    root.children[0].children.map(({ attributes, children: [fault] }) => [
      attributes.name,
      fault?.name,
      fault?.attributes.message,
    ]),
  ).toEqual([
    ['<a b="&">', undefined, undefined],
    ['<a b="&">', 'failure', 'one\ntwo\ufffd'],
    ['<a b="&">', 'error', 'one\ntwo\ufffd'],
  ]);
});
