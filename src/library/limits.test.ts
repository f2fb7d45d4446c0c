import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { attack } from '../analysis/attack/attack';
import { DEFAULT_BUDGET, finish } from '../analysis/search';
import { reachGoal, summariseNet } from '../analysis/state-space/bare-net';
import { drawn } from '../analysis/state-space/testing/nets';
import { compileCondition } from '../engine/condition/condition';
import { example } from '../examples/examples';
import { importFiles, mergeInto, unpacked } from '../formats/import';
import { parseJson } from '../formats/text/json';
import { BLANK } from '../model/model';

const open = async (content) =>
  importFiles([
    await unpacked({ name: 'f', bytes: typeof content === 'string' ? Buffer.from(content) : content }),
  ]);
const modelFile = (body) => JSON.stringify({ format: 'fourfold', version: 1, ...body });
const MB = 2 ** 20;

describe('the limit of 200 MB', () => {
  test.each([
    ['a text file', 'user,role\n'],
    ['a workbook', 'PK\x03\x04'],
    ['a BPMN file', '<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">'],
  ])('refuses %s', async (_, start) => {
    const bytes = Buffer.alloc(200 * MB + 1);
    bytes.write(start, 'latin1');
    await expect(open(bytes)).rejects.toThrow('f: the file is larger than the limit of 200 MB');
  });

  test('refuses a workbook whose parts pass it together, once unpacked', async () => {
    const parts = { 'xl/workbook.xml': Buffer.from('a'), 'xl/sharedStrings.xml': Buffer.from('b') };
    const zip = Buffer.from(zipSync(parts, { level: 0 }));
    for (const entry of [zip.indexOf('PK\x01\x02'), zip.lastIndexOf('PK\x01\x02')])
      zip.writeUInt32LE(100 * MB + 1, entry + 24);
    await expect(open(zip)).rejects.toThrow('unpacked, the workbook is larger than the limit of 200 MB');
  });
});

describe('the limit of 256 on nesting', () => {
  const pnml = (depth) =>
    `<pnml><net id="n"><place id="p"/>${'<a>'.repeat(depth - 2)}${'</a>'.repeat(depth - 2)}</net></pnml>`;
  const json = (depth) => '['.repeat(depth) + ']'.repeat(depth);

  test('refuses XML one level past it', async () => {
    expect((await open(pnml(256))).model.workflows).toHaveLength(1);
    await expect(open(pnml(257))).rejects.toThrow('XML is nested deeper than the limit of 256');
  });

  test('refuses JSON one level past it', async () => {
    expect(parseJson({ name: 'f', text: json(256) })).toHaveLength(1);
    await expect(open(json(257))).rejects.toThrow('JSON is nested deeper than the limit of 256');
  });
});

describe.each([
  ['user', 1_000_000, 'user,role'],
  ['position', 100_000, 'position,role'],
  ['role', 100_000, 'role,operation'],
  ['operation', 200_000, 'operation,role'],
])('the limit on %ss', (kind, limit, header) => {
  const refusal = `there are more ${kind}s than the limit of ${limit.toLocaleString('en')}`;

  test('refuses a model file before it looks at the entries', async () => {
    await expect(open(modelFile({ [`${kind}s`]: Array(limit + 1).fill(0) }))).rejects.toThrow(refusal);
  });

  test('refuses an import at the first line past it', async () => {
    const lines = Array.from({ length: limit + 1 }, (_, index) => `n${index},x`);
    await expect(open(`${header}\n${lines.join('\n')}`)).rejects.toThrow(`line ${limit + 2}: ${refusal}`);
  }, 60_000);
});

test('the limit on roles refuses a merge of two models that each keep to it', () => {
  const base = example('login');
  const roles = Array.from({ length: 100_000 }, (_, index) => BLANK.role(`n${index}`));
  expect(() => mergeInto({ ...base, roles }, { ...base, roles: [BLANK.role('more')] })).toThrow(
    'more roles than the limit of 100,000',
  );
});

describe('the limits on a condition', () => {
  const long = (length) => `a == "${'x'.repeat(length - 7)}"`;
  const faultOf = (source) => compileCondition(source).fault?.message;

  test('refuse one character past 20,000, typed or in a file', async () => {
    expect(faultOf(long(20_000))).toBeUndefined();
    expect(faultOf(long(20_001))).toBe('A condition is limited to 20,000 characters.');
    await expect(open(modelFile({ regulations: [{ id: 'r', condition: long(20_001) }] }))).rejects.toThrow(
      'regulations[0].condition: a condition is limited to 20,000 characters',
    );
  });

  test.each([
    ['(', ')'],
    ['!', ''],
    ['[', ']'],
    ['size(', ')'],
    ['a ? a : ', ''],
  ])('refuse “%s” nested past 200', (before, after) => {
    const nested = (depth) => `${before.repeat(depth)}a${after.repeat(depth)}`;
    expect(faultOf(nested(200)) ?? '').not.toContain('nested');
    for (const depth of [201, 2000])
      expect(faultOf(nested(depth))).toBe('A condition may be nested at most 200 deep.');
  });
});

describe('the budget of a search', () => {
  const purchase = example('purchase');
  const threat = purchase.threats.find(({ id }) => id === 'deputy-over-limit');
  const counter = drawn({}, 't>p p!t*30000');
  const searches = {
    'a state space': (budget) => summariseNet(counter, budget),
    'a goal': (budget) => reachGoal(counter, 'tokens("p") * 2 < 0', budget),
    'an attack': (budget) => attack(purchase, threat, 4, budget),
  };

  test.each(Object.keys(searches))(
    'leaves %s unknown when states or time run out, until it is raised',
    (name) => {
      const outcome = (budget, check?) => {
        const { kind, verdict, reason } = finish(searches[name]({ ...DEFAULT_BUDGET, ...budget }), check);
        return `${verdict ?? kind}: ${reason}`;
      };
      expect(outcome({ maxStates: 5 })).toMatch(/^unknown: .*the budget of 5 states ran out/);
      expect(outcome({ seconds: 2 }, () => 'time')).toMatch(/^unknown: .*the time limit of 2 s ran out/);
      expect(outcome({})).toMatch(/^(unreachable|bounded)/);
    },
  );
});
