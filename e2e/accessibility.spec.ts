import AxeBuilder from '@axe-core/playwright';
import { expect, test, type Studio } from './studio';
import { settled, tour } from './tour';

/** What takes the keyboard's focus and shows no ring for it, or a ring that something around it cuts off. */
function unseenFocus(): string[] {
  const rings = (element: Element) =>
    [element, element.parentElement!, ...element.querySelectorAll('.hit, [aria-selected=true]')]
      .map((each) => getComputedStyle(each))
      .map(({ outline, boxShadow, stroke }) => outline + boxShadow + stroke)
      .join();
  const isCutOff = (element: Element) => {
    const box = element.getBoundingClientRect();
    if (parseFloat(getComputedStyle(element).outlineOffset) < 0) return false;
    const cut = new Set<string>();
    for (let around = element.parentElement; around; around = around.parentElement) {
      if (getComputedStyle(around).overflow === 'visible') continue;
      const frame = around.getBoundingClientRect();
      for (const side of ['left', 'top', 'right', 'bottom'] as const)
        if (Math.abs(frame[side] - box[side]) < 1.5) cut.add(side);
    }
    return cut.size > 2;
  };
  const [before, kinds] = [document.activeElement as HTMLElement, new Set<string>()];
  const scope = document.querySelector('dialog[open]') ?? document.body;
  const unseen = [...scope.querySelectorAll<HTMLElement>('*')].filter((element) => {
    const kind = `${element.parentElement!.className} ${element.tagName} ${element.getAttribute('class')}`;
    if (element.tabIndex < 0 || element === before || kinds.has(kind) || element.role === 'radiogroup')
      return false;
    kinds.add(kind);
    const resting = rings(element);
    element.focus({ focusVisible: true } as FocusOptions);
    if (document.activeElement !== element) return false;
    const fault = rings(element) === resting || isCutOff(element);
    element.blur();
    return fault;
  });
  before.focus();
  return unseen.map((element) => element.outerHTML.slice(0, 120));
}

/** Only colours differ between the schemes, so the dark one gets the rules on colour alone. */
async function check(studio: Studio, place: string) {
  const { page } = studio;
  await settled(studio);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // Sending axe to the page takes as long as a check, so it is sent once.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? '0' : undefined;
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'] });
    if (colorScheme === 'dark') axe.withRules(['color-contrast', 'link-in-text-block']);
    const { violations } = await axe.analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const faults = serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    expect.soft(faults, `${place}, ${colorScheme}`).toEqual([]);
  }
  // A popover closes when the focus leaves it.
  if ((await page.locator('.popover').count()) === 0)
    expect.soft(await page.evaluate(unseenFocus), `${place}, focus`).toEqual([]);
}

async function checkOnce(studio: Studio, ready: string | RegExp) {
  await expect(studio.page.getByText(ready).first()).toBeVisible();
  await check(studio, String(ready));
}

test.slow();

test('no view or tab has a serious accessibility fault, and focus shows in each', async ({ studio }) => {
  // The matrices share one grid. The next test opens a counted one and the effective one.
  const places = await tour(studio, (place) => check(studio, place), /^(?!Matrices)/);
  expect(places).toEqual(expect.arrayContaining(['Workflows / Analyse', 'Attacks / Diff', 'Audit / Keys']));
});

test('nor has any panel or dialog', async ({ page, studio }) => {
  const shown = (ready: string | RegExp) => checkOnce(studio, ready);
  const dialog = async (open: Promise<unknown>, ready: string | RegExp) => {
    await open;
    await shown(ready);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  await dialog(studio.button('Models').click(), 'In this browser');
  await dialog(studio.button('Export').click(), 'Everything, as JSON');
  for (const [item, ready] of [
    [/^Report/, 'Report'],
    [/link/i, 'Share a link'],
  ] as const) {
    await studio.button('Export').click();
    await page.getByRole('menuitem', { name: item }).click();
    await dialog(expect(page.getByRole('dialog', { name: ready })).toBeVisible(), ready);
  }
  await dialog(page.keyboard.press('Control+K'), 'Command palette');
  await dialog(studio.button('Keyboard shortcuts').click(), 'Select all');
  await dialog(studio.button('Paste cells from a spreadsheet').click(), 'Paste cells from');
  await dialog(studio.upload({ 'a.csv': 'user,role,email\nkim,payer,k' }), 'Merge into the open model');
  await dialog(studio.upload({ 'a.json': '{"a": [' }), 'the file ends too early');
  await studio.node('transition Approve').click();
  await dialog(studio.button('Find').click(), 'transition');

  await studio.button('Play an attack').click();
  await expect(page.getByText('The attack works')).toBeVisible();
  for (const panel of ['Inbox', 'Execution list', 'People', 'Delegations', 'Incidence']) {
    await studio.button(panel).click();
    await check(studio, panel);
  }
  await studio.depth(4);
  await studio.view('Organisation');
  await studio.node('user Head').click();
  await shown('On a path with');
  await dialog(studio.button('Delete user').click(), /^Delete/);
  await studio.view('Policy');
  await studio.choose('Regulations');
  await page.getByRole('button', { name: 'Limit on delegated' }).click();
  await shown('Add rule');
  await studio.view('Decide');
  await dialog(studio.button('Attach document').click(), 'Signed evidence');
  await studio.view('Matrices');
  await page.getByRole('gridcell').first().click();
  await shown('1 path');
  await studio.choose('Effective');
  await shown('Effective access at depth');
  await page.getByRole('gridcell').first().click();
  await dialog(studio.button('Revoke…').click(), /^Revoke “/);

  await studio.view('Attacks');
  await studio.button('Stopped').last().click();
  await shown('What blocks it');
  await studio.button('Reachable').last().click();
  await shown('2 / 2');
  await studio.choose('Fixes');
  await dialog(studio.button('Preview').first().click(), 'Preview of the fix');
  await studio.view('Audit');
  const log = 'case,activity,user\nA,create,head\nA,approve,head';
  await studio.upload({ 'log.csv': log }, studio.button('Open a log'));
  await studio.field('Check').selectOption('model');
  await page.getByRole('list', { name: 'By case' }).getByRole('button').click();
  await shown('Separation: Four eyes');

  await studio.example('Ministry');
  await studio.view('Findings');
  await page.getByRole('button', { name: /Petra is disabled/ }).click();
  await studio.button(/problems?$/).click();
  await shown('access changes');
});

test('runs, attacks and decisions are announced, and the threat grid has arrow keys', async ({
  page,
  studio,
}) => {
  const announced = (text: string | RegExp) =>
    expect(page.getByRole('main').getByRole('status').filter({ hasText: text })).toHaveCount(1);
  await studio.choose('Run');
  await studio.node('transition Create').press('Enter');
  await announced('Head does “Create”');

  await studio.view('Decide');
  await announced('Permitted:');
  await studio.pick('Actor', 'Treasurer');
  await announced('Denied at layer');

  await studio.view('Attacks');
  const cell = (threat: string, depth: number) =>
    page
      .getByRole('row', { name: threat })
      .locator('.verdict-cell')
      .nth(depth - 1);
  await cell("deputy's signature", 1).focus();
  for (const key of ['ArrowDown', 'End', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(cell('more than 50,000', 3)).toBeFocused();
  await page.keyboard.press('Enter');
  await announced(/^Step 2 of 2\. Deputy does “Approve”/);
  await studio.button('Step back').click();
  await announced(/^Step 1 of 2\./);
});
