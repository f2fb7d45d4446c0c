import AxeBuilder from '@axe-core/playwright';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { attribute, policy, policySet, rule, target, value } from '../src/formats/xacml/testing/policies';
import { writeRequest } from '../src/formats/xacml/xacml';
import { fourfold } from './cli';
import { expect, test } from './studio';

test('a policy is tried, attached, and decides after a reload', async ({ page, studio }) => {
  const said = (text: string | RegExp) =>
    expect(page.getByRole('main').getByRole('status').filter({ hasText: text })).toBeVisible();
  await studio.view('Policy');
  await studio.choose('XACML');
  await studio.button('Use a sample').click();
  await said('Permit. Decided by “real-orders”. As a regulation it is met.');

  await studio.field('In an instance of').selectOption('Purchase: Approve');
  await studio.button('Add an earlier task').click();
  await said('Deny. Decided by “four-eyes”');
  await expect(
    page.getByRole('list', { name: 'Evaluation' }).getByRole('button', { name: 'sod-check' }),
  ).toContainText('false');
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await studio.button('Attach as regulation').click();
  await expect(page.getByText('XACML policy: spending.xml')).toBeVisible();
  await expect(page.getByText('No problems')).toBeVisible();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await page.reload();
  await studio.view('Decide');
  await studio.pick('Actor', 'Head');
  await studio.field('Amount').fill('150000');
  await said(/Denied at layer 4.*No order above 100,000 is approved/);
  await studio.button('See the evaluation').click();
  await said('Advice “take-it-to-the-board”: amount = 150000');
});

test('the studio and the command line answer alike, and export the same policy', async ({
  page,
  studio,
}, info) => {
  mkdirSync(info.outputPath('more'), { recursive: true });
  const save = (name: string, text: string) => (
    writeFileSync(info.outputPath(name), text),
    info.outputPath(name)
  );
  const isAnn = target('string-equal', value('string', '<b>Ann'), attribute('subject', 'who'));
  const category = 'urn:oasis:names:tc:xacml:1.0:subject-category:access-subject';
  const inner = save('more/inner.xml', policy(rule('Permit', isAnn)));
  const root = save('root.xml', policySet('<PolicyIdReference>p</PolicyIdReference>'));
  const request = save(
    'more/request.xml',
    writeRequest({ values: [{ category, id: 'who', type: 'string', text: '<b>Ann' }] }),
  );
  const { status, stdout } = fourfold('xacml', root, request, '--policies', info.outputPath('more'));
  expect([status, stdout]).toEqual([0, expect.stringContaining('<Decision>Permit</Decision>')]);
  expect(fourfold('xacml', request, root).status).toBe(2);

  await studio.view('Policy');
  await studio.choose('XACML');
  const chooser = page.waitForEvent('filechooser');
  await studio.button('Open a policy…').click();
  await (await chooser).setFiles([inner, request, root]);
  await studio.choose('Response XML');
  await expect(page.locator('pre')).toHaveText(stdout);
  await studio.field('who (string)').fill('Bob');
  await expect(page.locator('pre')).toContainText('NotApplicable');

  const download = page.waitForEvent('download');
  await studio.button('Export').click();
  await page.getByRole('menuitem', { name: 'XACML' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toBe(
    fourfold('export', 'example:purchase', '--to', 'xacml').stdout,
  );
});
