import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './studio';

for (const colorScheme of ['light', 'dark'] as const) {
  test(`no view has a serious accessibility fault in ${colorScheme}`, async ({ page, studio }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const check = async (ready: string | RegExp) => {
      await expect(page.getByText(ready).first()).toBeVisible();
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`))
        .toEqual([]);
    };
    await check('5 states');
    await studio.choose('Analyse');
    await check('Click a state');
    await studio.button('Play an attack').click();
    await studio.button('Incidence').click();
    await check('The attack works');
    await studio.view('Organisation');
    await studio.node('user Head').click();
    await check('On a path with');
    await studio.view('Policy');
    await studio.choose('Regulations');
    await page.getByRole('button', { name: 'Limit on delegated' }).click();
    await check('Add rule');
    await studio.view('Decide');
    await check('Permitted:');
    await studio.view('Matrices');
    await page.getByRole('gridcell').first().click();
    await check('1 path');
    await studio.choose('Effective');
    await check('Effective access at depth');
    await studio.view('Attacks');
    await studio.button('Reachable').last().click();
    await check('2 / 2');
    await studio.button('Stopped').last().click();
    await check('What blocks it');
    await studio.choose('Staffing');
    await check('A plan');
    await studio.view('Audit');
    await check('Event log');
    await studio.example('Ministry');
    await studio.choose('Groups');
    await check('Select a group');
    await studio.view('Findings');
    await page.getByRole('button', { name: /Petra is disabled/ }).click();
    await check('access changes');
  });
}
