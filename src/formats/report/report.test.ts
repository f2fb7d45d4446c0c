import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { attack } from '../../analysis/attack/attack';
import { DEFAULT_BUDGET, finish, type Budget } from '../../analysis/search';
import { example, EXAMPLE_IDS } from '../../examples/examples';
import { LAYERS } from '../../model/layers';
import { emptyModel, type Model } from '../../model/model';
import { modelFromJson } from '../model-file/read';
import { writeModelFile } from '../model-file/write';
import { awkwardModel, chainFile, crowdFile } from '../testing/awkward';
import { reportOn } from './report';

async function report(model: Model, budget: Partial<Budget> = {}, clock = () => 0) {
  return finish(await reportOn(model, { budget: { ...DEFAULT_BUDGET, ...budget }, made: 0, clock }));
}

test('the report gives the verdicts of the engine, the witnesses and what blocks', async () => {
  const model = example('purchase');
  const { html, threats, complete, hash } = await report(model);
  expect(complete).toBe(true);
  expect(hash).toBe(createHash('sha256').update(writeModelFile(model)).digest('hex'));
  expect(html).toContain(hash);
  model.threats.forEach((threat, row) => {
    const section = html.split('<h3 id="threat-')[row + 1];
    for (const depth of LAYERS) {
      const result = finish(attack(model, threat, depth, DEFAULT_BUDGET));
      expect(threats[row]!.verdicts[depth - 1]).toBe(result.verdict);
      const said =
        result.verdict === 'reachable'
          ? result.witness.sentences
          : result.verdict === 'unreachable'
            ? result.blockers.map(({ text }) => text)
            : [];
      for (const sentence of said)
        expect(section).toContain(sentence.replace(/[<>']/g, (sign) => `&#${sign.charCodeAt(0)};`));
    }
  });
});

test('no report has a script, a request or a hole', async () => {
  for (const model of [...EXAMPLE_IDS.map((id) => example(id)), emptyModel(), awkwardModel()]) {
    const { html } = await report(model, { maxStates: 500 });
    expect(html).not.toMatch(
      /<(script|img|link|iframe|foreignObject)|href="[^#]|url\(|undefined|NaN|\[object/,
    );
  }
});

test('a search that runs out of states is unknown, and nothing calls it clear', async () => {
  const { html, complete, threats, workflows } = await report(example('purchase'), { maxStates: 1 });
  expect(complete).toBe(false);
  expect(threats.at(-1)!.verdicts[3]).toBe('unknown');
  expect(workflows[0]!.soundness).toBe('unknown');
  expect(html).toContain('the budget of 1 state ran out');
  expect(html).not.toMatch(/(Threats|Workflows)<\/th><td><b class="badge good"/);
});

test('work that runs out of time is unknown, and the searches after it still run', async () => {
  let now = 0;
  const { html, complete, findings, workflows } = await report(
    { ...modelFromJson(crowdFile(3000)), workflows: example('purchase').workflows },
    { seconds: 1 },
    () => (now += 2000),
  );
  expect([complete, findings]).toEqual([false, null]);
  expect(html).toContain('The findings are unknown: the time limit of 1 s ran out');
  expect(workflows[0]!.soundness).toBe('sound');
});

test('a cycle and a loose arc are reported, and get no verdict', async () => {
  const model = structuredClone(example('purchase'));
  model.roles[0]!.inherits = [model.roles[1]!.id];
  model.roles[1]!.inherits = [model.roles[0]!.id];
  model.workflows[0]!.arcs[0]!.place = 'gone';
  const { threats, workflows, findings, errors } = await report(model);
  expect(new Set(threats.flatMap(({ verdicts }) => verdicts))).toEqual(new Set(['unknown']));
  expect([workflows[0]!.soundness, findings]).toEqual(['unknown', null]);
  expect(errors).toBeGreaterThan(1);
});

test('100,000 users give a small report that says what it cut', async () => {
  const { html, findings } = await report(modelFromJson(crowdFile(100_000)));
  expect(findings).toBeGreaterThan(10_000);
  expect(html.length).toBeLessThan(200_000);
  expect(html).toContain('Cut for size: the organisation is drawn in groups');
  expect(html).toContain('Cut for size: these are the first 10 of 11,112');
  expect(html).toContain('<td>100,000 × 200</td><td>400,000</td>');
});

test('threats past the limit are said to be unsearched', async () => {
  const model = example('purchase');
  const threats = Array.from({ length: 103 }, (_, n) => ({ ...model.threats[0]!, id: `t${n}` }));
  const { complete, lines } = await report({ ...model, threats });
  expect(complete).toBe(false);
  expect(lines[0]).toContain('3 not searched and 100 stopped');
});

test('a wide workflow is enlarged in parts, and a huge one is checked without its picture', async () => {
  const wide = await report(modelFromJson(chainFile(12)));
  expect(wide.html.match(/<use href="#net-1"/g)).toHaveLength(3);
  const huge = await report(modelFromJson(chainFile(300)));
  expect(huge.html).toContain('is not drawn');
  expect(huge.workflows[0]!.soundness).toBe('sound');
});

test('the report states the rules that its verdicts rest on', async () => {
  const { html } = await report(example('purchase'), { maxStates: 500 });
  for (const text of [
    'The group Clerks may not do “Approve order”, until roles are enforced.',
    'Head lends Approver to Deputy, from 2026-07-01, until 2026-07-15.',
    'Approve order, when delegated: <code>',
  ])
    expect(html).toContain(text);
  expect((await report(example('ministry'))).html).toContain(
    'It takes no step. Lena already holds Bookkeeper and Payer.',
  );
});
