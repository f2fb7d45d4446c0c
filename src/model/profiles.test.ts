import { expect, test } from 'vitest';
import { findingsOf } from '../analysis/findings/findings';
import { findProblems } from '../analysis/findings/problems';
import { finish } from '../analysis/search';
import { example } from '../examples/examples';
import { modelFromJson } from '../formats/model-file/read';
import { writeModelFile } from '../formats/model-file/write';
import { applyChanges, diff, invert } from './changes';
import { changeId, remove, sequence, update } from './edits/entities';
import {
  addColumn,
  addRow,
  removeColumn,
  removeRow,
  renameColumn,
  setCell,
  swapFilters,
} from './edits/profiles';
import { find } from './lookup';
import { mergeModels } from './merge';
import { emptyModel } from './model';
import { cellText, parseCell } from './profiles';
import { updateModel } from './update';
import { asFile } from './versions';

const records = example('records');
const messages = (model) => findProblems(model).map(({ message }) => message);
const parameters = (model, kind, id) => find(model, kind, id).parameters;

test('changed ids are followed, into conditions too', () => {
  const model = sequence([
    update('filter', 'directory', { condition: '"personnel" in actor.roles' }),
    update('filter', 'own-team', { parameters: { condition: 'actor.id == "hana"' } }),
    changeId({ kind: 'resource', id: 'staff' }, 'people'),
    changeId({ kind: 'role', id: 'personnel' }, 'hr'),
    changeId({ kind: 'user', id: 'hana' }, 'h'),
  ])(records);
  expect(model.grants[0]).toMatchObject({ from: 'h', resource: 'people', roles: ['hr'] });
  expect(model.filters.slice(0, 2)).toMatchObject([
    { condition: '"hr" in actor.roles' },
    { parameters: { condition: 'actor.id == "h"' } },
  ]);
  expect(messages(model)).toEqual([]);
});

test('deleting takes along what depends on it, and never widens a grant', () => {
  const without = (kind, id) => remove([{ kind, id }])(records);
  const bare = without('resource', 'staff');
  expect([bare.filters.length, bare.validators, bare.grants]).toEqual([2, [], []]);
  expect(without('user', 'hana').grants).toEqual([]);
  expect(messages(without('role', 'personnel'))).toEqual([
    'Grant “Pay audit” names the role “personnel”, which does not exist.',
  ]);
});

test('handlers follow a renamed column, but texts and other resources do not', () => {
  const condition = 'row.salary > old["salary"] && row.name != "row.salary" && actor.row.salary';
  const model = sequence([
    update('validator', 'not-own-pay', { parameters: { condition } }),
    renameColumn('staff', 'salary', 'net pay'),
    renameColumn('accounts', 'user', 'account'),
    renameColumn('accounts', 'account', 'login'),
  ])(records);
  expect(parameters(model, 'filter', 'directory').columns).toEqual(['net pay', 'account']);
  expect(parameters(model, 'validator', 'pay-band').column).toBe('net pay');
  expect(parameters(model, 'validator', 'not-own-pay').condition).toBe(
    'row["net pay"] > old["net pay"] && row.name != "row.salary" && actor.row.salary',
  );
  expect(renameColumn('staff', 'salary', 'name')(records)).toBe(records);
});

test('a deleted column leaves lists that have others, and breaks those that do not', () => {
  const model = removeColumn('staff', 'account')(records);
  expect(parameters(model, 'filter', 'directory').columns).toEqual(['salary']);
  expect(messages(model)).toContain(
    'Filter “No bank accounts” denies, as the resource has no column “account”.',
  );
});

test('table edits can be saved and undone', () => {
  const model = sequence([
    addColumn('staff'),
    addRow('staff'),
    renameColumn('staff', 'column6', '__proto__'),
    setCell('staff', 5, 5, '=1+1'),
    removeRow('staff', 0),
    swapFilters('own-team', 'masked-accounts'),
  ])(records);
  expect(model.resources[0].rows.at(-1)).toEqual([null, null, null, null, null, '=1+1']);
  expect(modelFromJson(JSON.parse(writeModelFile(model)))).toEqual(model);
  expect(applyChanges(model, invert(diff(records, model)))).toEqual(records);
});

test.each([null, '', '007', '12', 12, true, 'true', '"a"', '1,000'])(
  'the cell %j survives being edited as text',
  (cell) => {
    expect(parseCell(cellText(cell))).toBe(cell);
  },
);

test.each([
  [{ columns: ['a', 'a'] }, 'the column “a” is there twice'],
  [{ columns: ['a'], rows: [[1, 2]] }, '2 cells for 1 column'],
])('a file with the table %j is refused', (table, message) => {
  expect(() => modelFromJson({ ...asFile(emptyModel()), resources: [{ id: 'r', ...table }] })).toThrow(
    message,
  );
});

test('merging joins a resource by id and keeps its table', () => {
  expect(mergeModels(emptyModel(), records).model.filters).toEqual(records.filters);
  const { model, warnings } = mergeModels(records, addRow('staff')(records));
  expect([model.resources, model.filters]).toEqual([records.resources, records.filters]);
  expect(warnings).toEqual([
    'The resource “Staff records” keeps its sample table, and the new one is left out.',
  ]);
});

test('a giver who leaves is disabled, so that the grant stays on record', () => {
  const source = { ...emptyModel(), users: records.users.filter(({ id }) => id !== 'hana') };
  const { model } = updateModel(records, source, ['people']);
  expect([find(model, 'user', 'hana').status, model.grants]).toEqual(['disabled', records.grants]);
});

test.each([
  ['filter', 'directory', { handler: 'hide-colum' }, 'Did you mean “hide-column”?'],
  [
    'filter',
    'own-team',
    { parameters: { condition: 'row.departmnt == "IT"' } },
    'no column “departmnt”. Did you mean',
  ],
  ['filter', 'own-team', { parameters: { condition: 'old.salary > 1' } }, 'There is no “old” here.'],
  ['filter', 'own-team', { condition: 'row.salary > 1' }, 'There is no “row” here.'],
  [
    'filter',
    'office-hours',
    { hours: { from: '08:00', to: '17:00', zone: 'Mars' } },
    '“Mars” is not a time zone',
  ],
  ['validator', 'pay-band', { role: 'employee' }, 'checks nothing'],
  ['grant', 'pay-audit', { to: { users: [], outsiders: ['tom'] } }, 'a user has that id'],
  ['grant', 'pay-audit', { end: '2026-01-01' }, 'ends before it starts'],
])('the %s %s with %j is a problem', (kind, id, patch, message) => {
  expect(findProblems(update(kind, id, patch)(records))).toMatchObject([
    { target: { kind, id }, message: expect.stringContaining(message) },
  ]);
});

test('findings do not judge a role with a profile by its operations alone', () => {
  const findings = (model) => finish(findingsOf(model), () => undefined);
  expect(findings(records)).toEqual([]);
  const model = {
    ...sequence([
      update('role', 'personnel', { operations: ['file'] }),
      update('role', 'technician', { operations: ['file'] }),
      update('role', 'manager', { operations: ['file', 'sign'] }),
      update('user', 'maya', { roles: ['personnel'] }),
    ])(records),
    operations: ['file', 'sign'].map((id) => ({ id, passesAs: [] })),
  };
  expect(findings(model)).toEqual([]);
  const [unheld] = findings(update('user', 'tom', { positions: [] })(records));
  expect([unheld.text, unheld.details().fix.notes]).toEqual([
    'No active user holds the role Technician.',
    ['Deleted with it: the filter “Office hours”.'],
  ]);
});
