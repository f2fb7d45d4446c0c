import { expect, test } from 'vitest';
import { finish } from '../../analysis/search';
import { readWorkbook } from '../xlsx/read';
import { writeTable } from './table';

test('a workbook keeps texts that are also the names of what every object has', async () => {
  const rows = [...Object.getOwnPropertyNames(Object.prototype), '=1+1'].map((name) => [name, name]);
  const [bytes] = await finish(writeTable({ name: 'T', header: ['user', 'role'], rows }, 'xlsx'));
  const { sheets } = await readWorkbook({ name: 'f', bytes });
  expect(sheets[0].rows.slice(1).map(({ cells }) => cells)).toEqual(rows);
});
