import { expect, test } from 'vitest';
import { example } from '../examples/examples';
import { modelFromJson } from '../formats/model-file/read';
import { writeModelFile } from '../formats/model-file/write';
import { changeId, remove, sequence, update } from './edits/entities';
import { applyStepEdits, editsUpTo, moveStep, stepEditsBetween } from './edits/lessons';
import { connect, disconnect } from './edits/organisation';
import { renameColumn } from './edits/profiles';
import { changeFieldId, changeNodeId, removeParts } from './edits/workflow';
import { stepFault } from './lessons';
import { listOf } from './lookup';
import { mergeModels } from './merge';
import { COLLECTIONS, emptyModel } from './model';
import { structuralProblems } from './problems';

const steps = (model) => model.lessons.flatMap((lesson) => lesson.steps);
const faults = (model) => steps(model).flatMap((step) => stepFault(model, step) ?? []);
const link = (from, to) => {
  const [a, b] = [from, to].map((key) => ({ kind: key.split(':')[0], id: key.split(':')[1] }));
  return { from: a, to: b };
};

function renameAll(start, change) {
  let model = start;
  for (const { id, places, transitions, fields } of start.workflows) {
    for (const part of places)
      model = changeNodeId(id, { kind: 'place', id: part.id }, change(part.id))(model);
    for (const part of transitions)
      model = changeNodeId(id, { kind: 'transition', id: part.id }, change(part.id))(model);
    for (const part of fields) model = changeFieldId(id, part.id, change(part.id))(model);
  }
  for (const { id, columns } of start.resources)
    for (const column of columns) model = renameColumn(id, column, change(column))(model);
  for (const kind of Object.keys(COLLECTIONS))
    for (const { id } of listOf(start, kind)) model = changeId({ kind, id }, change(id))(model);
  return model;
}

test.each(['purchase', 'bank', 'records', 'positions'])(
  'the lessons of %s follow every change of id',
  (id) => {
    const model = renameAll(example(id), (old) => `${old}_x`);
    expect(faults(model)).toEqual([]);
    expect(model.lessons).not.toEqual(example(id).lessons);
    expect(renameAll(model, (old) => old.slice(0, -2)).lessons).toEqual(example(id).lessons);
  },
);

test('case data follows its field, and what its value names', () => {
  const model = sequence([
    changeFieldId('change-role', 'employee', '__proto__'),
    changeId({ kind: 'user', id: 'sam' }, 'sal'),
  ])(example('bank'));
  const { data } = steps(model).find(({ id }) => id === 'manager').scene.run.cases[0];
  expect(Object.entries(data)).toContainEqual(['__proto__', 'sal']);
  const renamed = changeFieldId('purchase', 'amount', 'sum')(example('purchase'));
  expect(steps(renamed).find(({ id }) => id === 'head').scene.request.attributes).toEqual({ sum: 80000 });
});

test('a step whose subject was deleted says so, and is no problem for the model', () => {
  const model = remove([{ kind: 'user', id: 'user1' }])(example('positions'));
  expect(faults(model)).toEqual(
    Array(4).fill('This step is about the user “user1”, which is no longer in the model.'),
  );
  expect(structuralProblems(model)).toEqual([]);
  expect(faults(removeParts('purchase', [{ kind: 'transition', id: 'pay' }])(example('purchase')))).toEqual([
    'This step is about the transition “pay”, which is no longer in the model.',
  ]);
});

test('a lesson’s edits are taken back exactly, and leave a learner’s own alone', () => {
  const start = example('positions');
  const edits = editsUpTo(start.lessons[0], 5);
  const played = applyStepEdits(start, edits);
  expect(played.model.users[0].positions).toEqual(['pos2', 'pos3']);
  expect(applyStepEdits(played.model, played.back).model).toEqual(start);

  const theirs = disconnect(link('user:user1', 'position:pos1'))(start);
  const again = applyStepEdits(theirs, edits);
  expect(applyStepEdits(again.model, again.back).model).toEqual(theirs);
});

test('the changes that a trainer makes become edits that make them again', () => {
  const before = example('purchase');
  const after = sequence([
    disconnect(link('role:buyer', 'operation:create-order')),
    connect(link('user:clerk', 'role:payer')),
    update('user', 'head', { status: 'disabled' }),
    update('regulation', 'delegated-limit', { condition: 'amount < 5' }),
  ])(before);
  const made = applyStepEdits(before, stepEditsBetween(before, after));
  expect(made.model).toEqual(after);
  expect(applyStepEdits(after, made.back).model).toEqual(before);
  expect(stepEditsBetween(before, changeId({ kind: 'role', id: 'buyer' }, 'b')(before))).toEqual([]);
  expect(stepEditsBetween(before, remove([{ kind: 'role', id: 'buyer' }])(before))).toEqual([]);
});

test('a step moves only within its lesson', () => {
  const model = example('positions');
  expect(moveStep('paths', 'network', -1)(model)).toBe(model);
  expect(
    steps(moveStep('paths', 'network', 1)(model))
      .slice(0, 2)
      .map(({ id }) => id),
  ).toEqual(['count', 'network']);
});

test('merged lessons follow a workflow that gets a new id, and are not doubled', () => {
  const purchase = example('purchase');
  const base = { ...emptyModel(), workflows: [{ ...example('login').workflows[0], id: 'purchase' }] };
  const { model } = mergeModels(base, purchase);
  expect(steps(model)[0].scene.tab).toBe('purchase-2');
  expect(faults(model)).toEqual([]);
  expect(mergeModels(purchase, example('purchase')).model.lessons).toHaveLength(purchase.lessons.length);
});

test('a file keeps no answer, and names the place of a bad scene', () => {
  const file = JSON.parse(writeModelFile(example('positions')));
  file.lessons[0].steps[1].answer = '3';
  expect(() => modelFromJson(file)).toThrow(/answer/);
  delete file.lessons[0].steps[1].answer;
  file.lessons[0].steps[1].scene.view = 'nowhere';
  expect(() => modelFromJson(file)).toThrow(/steps\[1\].*view/);
});
