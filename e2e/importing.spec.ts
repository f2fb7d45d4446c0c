import type { Page } from '@playwright/test';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { fourfold } from './cli';
import { expect, test } from './studio';

const workbook = (people: string[][]) =>
  writeXlsxFile([
    { sheet: 'People', data: [['Login', 'Status', 'Roles'], ...people] },
    {
      sheet: 'Rights',
      data: [
        ['Role', 'pay', 'file'],
        ['payer', 'x', null],
        ['clerk', null, 'x'],
      ],
    },
  ]).toBuffer();

async function pasteCells(page: Page, text: string) {
  await page.context().grantPermissions(['clipboard-write']);
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await page.keyboard.press('ControlOrMeta+V');
}

test('a newer workbook updates the model after a preview, in one undo step', async ({ page, studio }) => {
  await studio.open({
    'june.xlsx': await workbook([
      ['ada', 'Active', 'payer; clerk'],
      ['bo', 'Active', 'clerk'],
    ]),
  });
  const before = await studio.exported();
  await studio.upload({
    'july.xlsx': await workbook([
      ['ada', 'Active', 'clerk'],
      ['cy', 'Active', 'payer'],
    ]),
  });
  const update = page.getByRole('region', { name: 'Update' });
  await expect(update).toContainText('1 user removed');
  await update.getByText('2 links removed').click();
  await expect(update.getByText('ada holds payer')).toBeVisible();
  await studio.button('Update the open model').click();
  expect((await studio.exported()).users).toEqual([
    { id: 'ada', roles: ['clerk'] },
    { id: 'cy', roles: ['payer'] },
  ]);
  await studio.button('Undo: Update').click();
  expect(await studio.exported()).toEqual(before);
});

test('pasted cells with no header are mapped in the preview', async ({ page, studio }) => {
  await pasteCells(page, 'ada\tpayer\nbo\tclerk\n');
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('no known table header');
  await dialog.getByLabel('Header').selectOption('None');
  await dialog.getByLabel('Column 1').selectOption('User');
  await dialog.getByLabel('Column 2').selectOption('Role');
  await expect(dialog).toContainText('Found 2 users and 2 roles');
  await studio.button('Open as a new model').click();
  await expect(studio.field('Model name')).toHaveValue('Pasted cells');
});

test('the paste button takes a matrix, whose kind can be corrected', async ({ page, studio }) => {
  await studio.button('Paste cells from a spreadsheet').click();
  await pasteCells(page, 'user\tpay\tfile\nada\tx\t?\nbo\t\tx');
  await studio.button('Preview').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('a mark that is not known: “?”');
  await dialog.getByLabel('Read as').selectOption('A tick matrix of operations');
  await expect(dialog).toContainText('Found 2 users, 2 operations and 2 access-list entries');
});

test('the command line reads a workbook, and updates from a mapped table', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'fourfold-'));
  const [book, table, model] = ['a.xlsx', 'b.csv', 'model.json'].map((name) => join(folder, name));
  writeFileSync(book, await workbook([['ada', 'Active', 'payer']]));
  writeFileSync(table, 'ada,clerk');
  expect(fourfold('matrix', book).stdout).toContain('ada,pay,1');
  const { stdout } = fourfold(
    'import',
    table,
    '--update',
    book,
    '--header-line',
    '0',
    '--columns',
    'user,role',
    '-o',
    model,
  );
  expect(stdout).toContain('1 link removed: ada holds payer.');
  expect(JSON.parse(readFileSync(model, 'utf8')).users).toEqual([{ id: 'ada', roles: ['clerk'] }]);
  rmSync(folder, { recursive: true });
});

test('a canvas with copied nodes pastes those, and not the cells', async ({ page, studio }) => {
  await studio.open({ 'a.csv': 'user,role\nada,payer' });
  await page.locator('.react-flow__node', { hasText: 'ada' }).click();
  await page.keyboard.press('ControlOrMeta+C');
  await pasteCells(page, 'user\trole\nbo\tclerk');
  await expect(studio.button('Undo: Paste')).toBeEnabled();
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('mapping options can be aimed at one table', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'fourfold-'));
  const [book, output] = [join(folder, 'staff.xlsx'), join(folder, 'model.json')];
  writeFileSync(book, await workbook([['ada', 'active', 'payer clerk']]));
  const run = (...options: string[]) => fourfold('import', book, '-o', output, '--json', ...options);
  expect(
    run('--table', 'People', '--separator', ' ', '--table', '2', '--columns', 'role,tick,ignore').json(),
  ).toMatchObject({ users: 1, roles: 2, operations: 1 });
  expect(run('--table', 'Staff', '--separator', ' ').stderr).toMatch(/no table “Staff”.*People.*Rights/);
  rmSync(folder, { recursive: true });
});

test('a file that another view can use is handed to it, and an entitlement export opens on its effective access', async ({
  page,
  studio,
}) => {
  await studio.upload({ 'log.csv': 'case,activity,resource,time\n1,create,clerk,2026-07-02\n' });
  await studio.button('Open in Audit').click();
  await expect(page.getByRole('main')).toContainText('log.csv');
  await studio.upload({ 'policy.xml': readFileSync('src/studio/xacml/sample.xml') });
  await studio.button('Open in Policy').click();
  await expect(page.getByRole('main')).toContainText('policy.xml');

  await studio.open({ 'rights.csv': 'user,operation\nann,read\nbob,write\n' });
  await expect(studio.inspector).toContainText('The access list has 2 grants that no path shows.');
  await studio.view('Matrices');
  await expect(page.getByRole('radio', { name: 'Effective' })).toBeChecked();
});
