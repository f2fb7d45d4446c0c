import { describe, expect, test } from 'vitest';
import { answerStep } from '../analysis/lessons/answers';
import { DEFAULT_BUDGET, finish } from '../analysis/search';
import { update } from '../model/edits/entities';
import { applyStepEdits, editsUpTo } from '../model/edits/lessons';
import { choicesFor, stepFault, subjectOf, timeOf } from '../model/lessons';
import { example, EXAMPLE_IDS } from './examples';
import { CLAIMS } from './testing/lesson-claims';

const lessons = EXAMPLE_IDS.flatMap((id) =>
  example(id).lessons.map((lesson) => [lesson.id, example(id), lesson]),
);

async function answer(model, step) {
  const result = await answerStep(model, step, timeOf(model, step.scene) ?? 0, DEFAULT_BUDGET);
  const { choice, reason } = 'next' in result ? finish(result) : result;
  return [new Map(choicesFor(subjectOf(step.scene), step.scene.depth)).get(choice), reason];
}

test('every bundled step has its claim', () => {
  expect(lessons.map(([id, , { steps }]) => [id, steps.map((step) => step.id)])).toEqual(
    Object.entries(CLAIMS).map(([id, steps]) => [id, Object.keys(steps)]),
  );
});

describe.each(lessons)('%s', (id, start, lesson) => {
  test.each(lesson.steps.map((step, index) => [step.id, step, index]))('%s', async (name, step, index) => {
    const edits = editsUpTo(lesson, index);
    const { model, back } = applyStepEdits(start, edits);
    expect(back).toHaveLength(edits.length);
    expect(stepFault(model, step)).toBeUndefined();
    const claim = CLAIMS[id][name];
    if (typeof claim === 'string')
      expect([subjectOf(step.scene), step.question]).toEqual([undefined, undefined]);
    else expect(await answer(model, step)).toEqual([claim[0], expect.stringContaining(claim[1])]);
  });
});

test('the answer follows the model', async () => {
  const model = update('regulation', 'delegated-limit', { condition: 'amount <= 90000' })(
    example('purchase'),
  );
  const step = (lesson, id) =>
    model.lessons.find((each) => each.id === lesson).steps.find((each) => each.id === id);
  expect((await answer(model, step('regulations', 'stopped')))[0]).toBe('Goes through');
  expect((await answer(model, step('evidence', 'denied')))[0]).toBe('Valid');
});

test('a matrix is judged as the scene’s run leaves the organisation', async () => {
  const model = example('bank');
  const step = model.lessons[0].steps.find(({ id }) => id === 'copy');
  const cell = (tab, run) => ({
    ...step,
    scene: { ...step.scene, view: 'matrices', tab, selection: ['cell:["sam","book-trade"]'], run },
  });
  expect((await answer(model, cell('T')))[0]).toBe('No path');
  expect((await answer(model, cell('T', step.scene.run)))[0]).toBe('1 path');
  expect((await answer(model, cell('effective')))[0]).toBe('Denied');
  expect((await answer(model, cell('effective', step.scene.run)))[0]).toBe('Permitted');
});
