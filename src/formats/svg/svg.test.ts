import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import type { Arranging } from '../../analysis/matrices/arrangement';
import { finish } from '../../analysis/search';
import { netEdges, netFigures, type Scene } from '../../drawing/net';
import { allCentres } from '../../drawing/placement';
import { example } from '../../examples/examples';
import type { Model } from '../../model/model';
import { CLAIM } from '../bpmn/testing/diagrams';
import { importFiles, unpacked } from '../import';
import { modelFromJson } from '../model-file/read';
import { AWKWARD, awkwardModel, chainFile, crowdFile } from '../testing/awkward';
import { COLOURS } from './colours';
import { widthOf, wrapped } from './lettering';
import { svgOf, type Subject } from './subjects';

const PLAIN: Arranging = { order: 'model', rowText: '', columnText: '' };

/** It throws unless the file is well-formed XML. */
function drawn(model: Model, subject: Subject, format?: 'svg' | 'png') {
  const file = finish(svgOf(model, subject, format));
  const elements: { name: string; attributes: Record<string, string>; text: string }[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, attributes, text: '' }));
  parser.on('text', (text) => text.trim() && (elements.at(-1)!.text = text));
  parser.write(file.text).close();
  const all = (wanted: string) => elements.filter(({ name }) => name === wanted);
  return {
    ...file,
    all,
    names: new Set(elements.map(({ name }) => name)),
    texts: all('text').map(({ text }) => text),
  };
}

function net(model: Model, scene: Partial<Scene> = {}) {
  const workflow = model.workflows[0]!;
  const centres = allCentres(workflow, model.layout.workflows[workflow.id] ?? {});
  const [nodes, edges] = [
    netFigures(workflow, centres, { depth: 4, ...scene }),
    netEdges(workflow, centres, undefined),
  ];
  return drawn(model, { diagram: { title: model.name, nodes, edges, scenery: workflow.drawing } });
}

test('a net is plain shapes and text, and names stay text', () => {
  const { names, texts, all } = net(awkwardModel());
  expect([...names].sort()).toEqual(['circle', 'g', 'path', 'rect', 'svg', 'text', 'title']);
  expect(texts).toEqual(expect.arrayContaining(['=1+1', '__proto__', '"&amp;\'']));
  expect(all('title')[0]!.text).toBe(AWKWARD[0]);
});

test('tokens and refusals are drawn as the scene has them', () => {
  const model = example('purchase');
  const { places, transitions } = model.workflows[0]!;
  const { all, texts } = net(model, {
    tokens: new Map(places.map(({ id }, index) => [id, [0, 3, 12][index] ?? 0])),
    choices: new Map([[transitions[1]!.id, { outcome: 'refused', layer: 3, text: '' }]]),
  });
  expect(all('circle').filter(({ attributes }) => attributes.fill === COLOURS.accent)).toHaveLength(3);
  expect(texts).toEqual(expect.arrayContaining(['12', 'Denied at layer 3']));
});

test('a BPMN diagram keeps its pool and lanes, and all of it is inside the picture', async () => {
  const { model } = importFiles([await unpacked({ name: 'claim.bpmn', bytes: Buffer.from(CLAIM) })]);
  const {
    texts,
    all,
    size: [width, height],
  } = net(model);
  expect(texts).toEqual(expect.arrayContaining(['Insurer', 'Clerk', 'Manager', 'Approve']));
  const [dx, dy] = all('g')[0]!.attributes.transform!.match(/-?\d+/g)!.map(Number) as [number, number];
  for (const { attributes: box } of all('rect').slice(1)) {
    expect(Math.min(+box.x! + dx, +box.y! + dy)).toBeGreaterThan(0);
    expect(+box.x! + dx + +box.width!).toBeLessThan(width);
    expect(+box.y! + dy + +box.height!).toBeLessThan(height);
  }
});

test('a matrix follows the order and the filter, with its counts', () => {
  const arranging: Arranging = { order: 'name', rowText: '', columnText: 'order' };
  const { texts } = drawn(example('purchase'), { choice: { matrix: 'T' }, arranging });
  expect(texts.slice(0, 19).join('|')).toBe(
    'Approve order|Create order|Pay order|Clerk|0|1|0|Deputy|0|1|0|Head|1|1|0|Treasurer|0|0|1',
  );
  expect(texts.slice(19).join(' ')).toContain('A filter hides');
});

test('a matrix of thousands of rows has every name and every filled cell', () => {
  const model = modelFromJson(crowdFile(2000));
  const { texts, notice } = drawn(model, { choice: { matrix: 'T' }, arranging: PLAIN });
  expect(texts.filter((text) => text.startsWith('user-'))).toHaveLength(2000);
  expect(texts.filter((text) => text === '1')).toHaveLength(8000);
  expect(notice).toBeUndefined();
  expect(() => drawn(model, { choice: { matrix: 'U_P' }, arranging: PLAIN })).toThrow('no cells');
});

test.each([
  ['rows', 6000, 'svg', { matrix: 'T' }],
  ['pixels', 700, 'png', { matrix: 'T' }],
  ['filled cells', 300, 'svg', { matrix: 'effective', at: 0, depth: 1 }],
] as const)('a matrix with too many %s is drawn whole, in tiles', (_, users, format, choice) => {
  const { texts, notice, size } = drawn(
    modelFromJson(crowdFile(users)),
    { choice, arranging: PLAIN },
    format,
  );
  expect(notice).toContain('in shaded tiles');
  expect(texts.join(' ')).toContain(`all ${users.toLocaleString('en-US')} rows and 200 columns`);
  expect(Math.max(...size)).toBeLessThan(3500);
});

test('tiles show a lone cell in the last row, and nothing where no cell is filled', () => {
  const file = crowdFile(6000);
  for (const user of file.users.slice(0, -1)) user.roles = [];
  const { all } = drawn(modelFromJson(file), { choice: { matrix: 'T' }, arranging: PLAIN });
  // The last user's role has the last 4 of 200 operations. A tile is 6 by 3 pixels.
  expect(all('path').map(({ attributes }) => attributes.d)).toEqual(['M1176,1197h24v3h-24z']);
});

test('an incidence matrix has every transition and place, and sums to the marking', () => {
  const small = example('purchase');
  const { texts } = drawn(small, { incidence: 'both', workflow: small.workflows[0]!, fired: [0] });
  const rowOf = (name: string) => texts.slice(texts.indexOf(name) + 1, texts.indexOf(name) + 4).join(' ');
  expect(['Create', 'M₀', '+ μ·I', '= M'].map(rowOf)).toEqual(['1 −1 1', '0 1 0', '0 −1 1', '0 0 1']);

  const large = modelFromJson(chainFile(300));
  const whole = drawn(large, { incidence: 'taken', workflow: large.workflows[0]!, fired: [] });
  expect(whole.texts.filter((text) => /^[pt]\d+$/.test(text))).toHaveLength(601);
});

test('wrapped text fits, and loses nothing unless it ends in an ellipsis', () => {
  const font = { size: 12 };
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme', maxLength: 60, size: 'max' }),
      fc.integer({ min: 1, max: 4 }),
      (text, most) => {
        const lines = wrapped(text, 90, font, most);
        expect(lines.length).toBeLessThanOrEqual(most);
        for (const line of lines) expect(widthOf(line, font)).toBeLessThanOrEqual(90.001);
        if (!lines.at(-1)?.endsWith('…'))
          expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      },
    ),
  );
});
