import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fourfold } from './cli';
import { expect, test } from './studio';

test('the steps of docs/tutorial.md do what it says', async ({ page, studio }) => {
  await studio.button('Play an attack').click();
  await studio.button('Enforce layer 4: Regulations').click();
  await studio.button('Trace').click();
  await expect(page.getByRole('dialog')).toContainText('80,000');
  await page.keyboard.press('Escape');
  await expect(studio.button('Trace')).toBeFocused();

  await studio.view('Policy');
  await studio.choose('Regulations');
  await page.getByRole('button', { name: 'Limit on delegated' }).click();
  await studio.button('Delete regulation').click();
  await expect(studio.button('1 problem')).toBeVisible();

  await studio.view('Attacks');
  await page
    .getByRole('row', { name: 'The deputy approves more than 50,000' })
    .getByRole('button')
    .last()
    .click();
  await studio.choose('Fixes');
  await studio.button('Preview').click();
  await studio.button('Apply', page.getByRole('dialog')).click();

  await studio.view('Workflows');
  await studio.choose('Draw');
  await studio.node('place Paid').click();
  for (const name of ['Archive', 'Archived']) {
    await page.keyboard.press('a');
    await studio.name(name);
  }
  await page.keyboard.press('Escape');
  await expect(studio.inspector).toContainText('The workflow is sound.');
  await expect(studio.inspector).toContainText('6 states');

  const file = join(mkdtempSync(join(tmpdir(), 'fourfold-')), 'purchasing-office.json');
  writeFileSync(file, await studio.exportAs('Model file'));
  expect(fourfold('check', file).status).toBe(0);
});
