import { fourfold } from './cli';
import { expect, test } from './studio';

test('a finding shows its paths and what its fix changes, and the findings download', async ({
  page,
  studio,
}) => {
  await studio.example('Ministry');
  await studio.view('Findings');
  await page
    .getByRole('list', { name: 'Findings' })
    .getByRole('button', { name: /Lena holds/ })
    .click();
  await expect(studio.inspector).toContainText(/Lena.*Cashier.*Payer.*Enter invoice: gained by Lena/);
  await studio.button('Apply').click();
  await expect(studio.button('All 10')).toBeVisible();
  await page.keyboard.press('Control+z');
  await studio.button('Equal roles 1').click();
  await studio.button('Download').click();
  expect(await studio.download(studio.button('As CSV'))).toMatch(
    /fix\nlow,Equal roles,role,inspector,.*Merge Inspector into Auditor\n$/,
  );
  expect(
    fourfold('export', 'example:ministry', '--to', 'csv', '--of', 'findings').stdout.trim().split('\n'),
  ).toHaveLength(12);
});

test('deleting a link says what stays, and revoking cuts every path', async ({ page, studio }) => {
  await studio.example('Ministry');
  await studio.node('user Farah').click();
  await page.getByRole('button', { name: 'Remove Case officer' }).click();
  await expect(page.getByRole('dialog')).toContainText('3 grants through here will stay');
  await studio.button('Cancel').click();

  await studio.view('Matrices');
  await studio.field('Filter the rows').fill('far');
  await expect(page.getByRole('rowheader')).toHaveText(['Farah']);
  await page.getByRole('gridcell', { name: 'Farah, Open case: 2' }).click();
  await studio.button('Revoke…').click();
  const cut = page
    .getByRole('list', { name: 'Ways to revoke' })
    .getByRole('listitem')
    .filter({ hasText: '1 cut' });
  await expect(cut).toContainText('lost by Emil and Goran');
  await studio.button('Apply', cut).click();
  await expect(page.getByRole('gridcell', { name: 'Farah, Open case: 0' })).toBeVisible();
  await studio.button('Download').click();
  expect(await studio.download(studio.button('A list of its cells, as CSV'))).toBe(
    '\ufeffuser,operation,paths\nfarah,read-circulars,2\nfarah,draft-decision,2\n',
  );
  await studio.button('Download').click();
  expect(await studio.download(studio.button('The grid, as XLSX'))).toMatch(/^PK/);
});

test('a large model opens in groups, and its edits and its diff survive reloads', async ({
  page,
  studio,
}) => {
  const users = Array.from({ length: 3000 }, (_, index) => ({ id: `u${index}`, roles: [`r${index % 2}`] }));
  const roles = [0, 1].map((index) => ({ id: `r${index}`, operations: [`o${index}`] }));
  await studio.open({
    'large.json': JSON.stringify({
      format: 'fourfold',
      version: 1,
      users,
      roles,
      operations: [{ id: 'o0' }, { id: 'o1' }],
    }),
  });
  await studio.node('user group u0 – u428').click();
  await studio.button('u1', studio.inspector).click();
  await expect(studio.node('operation o1')).toBeVisible();

  await studio.view('Matrices');
  await studio.choose(/^U_D/);
  for (const user of ['u0', 'u2']) {
    await page.getByRole('gridcell', { name: `${user}, r1: 0` }).click();
    await expect(page.getByRole('gridcell', { name: `${user}, r1: 1` })).toBeVisible();
    await studio.saved();
    await page.reload();
  }
  await expect(studio.inspector).toContainText('3,002 links');
  await studio.field('Order').selectOption('Fullest first');
  await expect(page.getByRole('rowheader').nth(1)).toHaveText('u2');
  await page.getByRole('img', { name: 'Where the matrix is full' }).click();
  await expect(page.getByRole('gridcell', { selected: true })).toHaveAccessibleName(/^u\d+, r/);
  await studio.view('Attacks');
  await studio.choose('Diff');
  await expect(page.getByRole('list', { name: 'Gained' }).getByRole('listitem')).toHaveText([
    /^u0o1/,
    /^u2o1/,
  ]);
});

test('a large model is imported, edited, reopened and updated with the engine in step', async ({
  page,
  studio,
}) => {
  const people = (role: string) =>
    ['user,role', ...Array.from({ length: 2100 }, (_, index) => `u${index},${index ? 'clerk' : role}`)].join(
      '\n',
    );
  const links = (count: string) => expect(studio.inspector).toContainText(`${count} links`);
  await studio.open({ 'june.csv': people('clerk') });
  await studio.view('Matrices');
  await studio.choose(/^U_?D/);
  await links('2,100');
  await page.getByRole('gridcell').first().click();
  await links('2,099');
  await studio.saved();
  await page.reload();
  await links('2,099');
  await studio.upload({ 'july.csv': people('clerk;payer') });
  await studio.button('Update the open model').click();
  await links('2,101');
  await page.keyboard.press('Control+z');
  await links('2,099');
  await expect(page.getByText('The engine stopped')).toHaveCount(0);
});
