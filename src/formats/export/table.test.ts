import { readSheet } from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { matrixTable } from '../../analysis/matrices/tables';
import { finish } from '../../analysis/search';
import { example } from '../../examples/examples';
import { writeTable } from './table';

const bytes = async (table, format) => Buffer.concat(await finish(writeTable(table, format)));

test('a matrix is written as a grid or as a list', async () => {
  const grid = await bytes(matrixTable(example('positions'), { matrix: 'T' }, 'grid'), 'csv');
  expect(String(grid).split('\n')).toEqual([
    '\ufeffuser,op1,op2,op3,op4,op5',
    'user1,3,5,3,1,1',
    'user2,2,5,5,2,2',
    'user3,1,3,5,3,3',
    'user4,,,1,1,1',
    '',
  ]);
  const list = matrixTable(
    example('purchase'),
    { matrix: 'effective', at: Date.UTC(2026, 6, 5), depth: 4 },
    'list',
  );
  expect(await readSheet(await bytes(list, 'xlsx'))).toContainEqual([
    'deputy',
    'approve-order',
    'conditional',
  ]);
});

test('text stays text, and numbers stay numbers', async () => {
  const row = ['=1+1', '007', 'a, "b"\n<c>&é', 2];
  const table = { name: 'T', header: ['a', 'b', 'c', 'd'], rows: [row] };
  expect((await readSheet(await bytes(table, 'xlsx')))[1]).toEqual(row);
  expect(String(await bytes(table, 'csv'))).toContain(`"'=1+1",007,"a, ""b""\n<c>&é",2\n`);
});

test('what a sheet cannot hold is refused, and not cut short', async () => {
  await expect(bytes({ name: 'T', header: Array(16_385).fill('a'), rows: [] }, 'xlsx')).rejects.toThrow(
    '16,384 columns',
  );
});
