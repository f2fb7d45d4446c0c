import { expect, test } from './studio';

test('the palette goes anywhere, finds a name and runs a command, all by keyboard', async ({
  page,
  studio,
}) => {
  const command = async (text: string) => {
    await page.keyboard.press('Control+K');
    await studio.typeInPicker(text);
  };
  await command('Staffing');
  await expect(page.getByRole('radio', { name: 'Staffing' })).toBeChecked();
  await command('Treasurer');
  await expect(studio.field('Name', studio.inspector)).toHaveValue('Treasurer');
  await command('Depth 2');
  await expect(page.getByRole('radio', { name: 'Depth 2: enforce' })).toBeChecked();
  await command('Add role');
  await studio.name('Auditor');
  await expect(studio.node('role Auditor')).toBeVisible();
  await command('Undo');
  await expect(studio.node('role Auditor')).toBeHidden();
});

test('the shortcut sheet lists the keys of the view that is open', async ({ page, studio }) => {
  const sheet = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
  await page.keyboard.press('?');
  await expect(sheet).toContainText('Add transitionT');
  await page.keyboard.press('Escape');
  await studio.choose('Run');
  await studio.button('Keyboard shortcuts').click();
  await expect(sheet).toContainText('Step forwardRight');
  await expect(sheet).not.toContainText('Add transition');
});

test('typing while the palette is still being fetched edits nothing', async ({ page, studio }) => {
  let arrive;
  const held = new Promise((resolve) => (arrive = resolve));
  await page.route(/Palette-.*\.js/, (route) => held.then(() => route.continue()));
  await page.keyboard.press('Control+K');
  await page.keyboard.type('pt');
  arrive();
  await expect(page.getByRole('dialog', { name: 'Command palette' })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(studio.button('Undo')).toBeDisabled();
});
