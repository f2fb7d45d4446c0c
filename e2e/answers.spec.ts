import { expect, test } from './studio';

test('the first visit plays an attack, which the fourth layer then stops', async ({ page, studio }) => {
  await studio.button('Play an attack').click();
  await expect(page.locator('.travelling-token').first()).toBeAttached();
  await expect(page.getByText('The attack works at depth 3')).toBeVisible();
  await expect(studio.node('place Approved')).toHaveAccessibleName(/1 token/);
  await studio.button('Enforce layer 4: Regulations').click();
  await expect(studio.node('transition Approve')).toHaveAccessibleName(/denied at layer 4/);
  await expect(studio.node('place Approved')).toHaveAccessibleName(/0 tokens/);
});

test('the state equation follows playing, stepping back and scrubbing', async ({ page, studio }) => {
  await studio.example('Login');
  await studio.choose('Run');
  await studio.button('Incidence').click();
  await studio.field('Speed').selectOption('16');
  await studio.button('Play').click();
  const equation = studio.field('State equation');
  await expect(equation).toHaveText('[0 0 0 0 0 1] = [1 0 0 0 0 0] + [1 1 0 1 1]·I');
  await studio.button('Step back').click();
  await expect(equation).toHaveText('[0 0 0 0 1 0] = [1 0 0 0 0 0] + [1 1 0 1 0]·I');
  await page.getByRole('slider').fill('1');
  await expect(equation).toHaveText('[0 1 0 0 0 0] = [1 0 0 0 0 0] + [1 0 0 0 0]·I');
});

test('a place is unreachable for the clerk, until only layer 1 is enforced', async ({ studio }) => {
  await studio.choose('Run');
  await studio.pick('Actor', 'Clerk');
  await studio.pick('Place to reach', 'Approved');
  await studio.button('Search').click();
  await expect(studio.inspector).toContainText('Unreachable at depth 4');
  await expect(studio.inspector).toContainText('Denied at layer 3: no role of Clerk permits');
  await studio.depth(1);
  await expect(studio.inspector).toContainText('Reachable in 2 steps');
  await studio.button('Play the run').click();
  await expect(studio.node('place Approved')).toHaveAccessibleName(/1 token/);
});

test('a request is decided at all four depths, saved, and rechecked after an edit', async ({
  page,
  studio,
}) => {
  await studio.view('Decide');
  await studio.field('Amount').fill('50001');
  await expect(page.getByRole('radiogroup', { name: 'The same request' }).locator('b')).toHaveText([
    'Permitted',
    'Denied at layer 2',
    'Permitted, delegated',
    'Denied at layer 4',
  ]);
  await expect(page.locator('.react-flow__node.lit')).toHaveText([
    'Head',
    'Deputy',
    'Head of purchasing',
    'Approver',
    'Approve order',
  ]);
  await studio.field('Amount').fill('');
  await expect(page.locator('.verdict')).toContainText('amount is missing');

  await studio.field('Amount').fill('50000');
  await expect(page.locator('.verdict')).toContainText('Permitted');
  await studio.button('Save as an expectation').click();
  await studio.view('Organisation');
  await studio.node('position Head of purchasing').click();
  await studio.button('Remove Approver').click();
  await expect(page.getByRole('dialog')).toContainText('Approve order: lost by Head and Deputy');
  await page.keyboard.press('Enter');
  await studio.button('3 problems').click();
  await page.getByRole('button', { name: 'Deputy may do “Approve order”' }).click();
  await expect(page.locator('.verdict')).toContainText('the delegation from Head is dead');
});

test('a matrix cell opens its paths and its product, and a base cell edits the model', async ({
  page,
  studio,
}) => {
  await studio.example('Position network');
  await studio.view('Matrices');
  const cell = (name: string) => page.getByRole('gridcell', { name });
  await expect(page.getByRole('gridcell')).toHaveText([...'35311255221353300111']);
  await cell('User 1, Operation 2').click();
  await expect(page.getByRole('list', { name: 'Paths' }).getByRole('listitem')).toHaveCount(5);
  await expect(page.locator('.sum')).toHaveText('3×1 + 2×1 + 1×0 = 5');
  await studio.button('Animate the product').click();
  await expect(cell('User 1, Operation 3')).toHaveAttribute('aria-selected', 'true');

  await studio.choose(/^U_P/);
  await cell('User 4, Position 1').click();
  await studio.choose(/^P̂/);
  await cell('Position 5, Position 1').click();
  await cell('Position 1, Position 5').click();
  await expect(page.getByText('That would make a cycle')).toBeVisible();
  await studio.choose(/^T:/);
  await expect(cell('User 4, Operation 1')).toHaveText('2');
});

test('the effective matrix marks what the depth switch changes', async ({ page, studio }) => {
  await studio.view('Matrices');
  await studio.choose('Effective');
  await expect(page.getByRole('gridcell', { name: 'Deputy, Approve order: conditional' })).toBeVisible();
  await studio.depth(2);
  await expect(
    page.getByRole('gridcell', { name: 'Deputy, Approve order: denied' }).locator('.changed'),
  ).toBeVisible();
  await expect(page.locator('.changed')).toHaveCount(1);
});

test('a search that would take very long shows progress, and can be cancelled', async ({ page, studio }) => {
  const switches = Array.from(
    { length: 60 },
    (_, i) =>
      `<place id="p${i}"><initialMarking><text>1</text></initialMarking></place><transition id="t${i}"/><arc id="a${i}" source="p${i}" target="t${i}"/>`,
  );
  await studio.open({ 'big.pnml': `<pnml><net id="big">${switches.join('')}</net></pnml>` });
  await expect(studio.inspector).toContainText('the budget of 2,000,000 states ran out');
  await studio.enter('Most states', '1000000000');
  await expect(studio.inspector).toContainText('states so far');
  await page.evaluate(`{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, ...rest) {
      window.cancelled ||= message.path?.[0] === 'cancel';
      post.call(this, message, ...rest);
    };
  }`);
  await studio.button('Cancel').click();
  await expect(studio.button('Check the net')).toBeVisible();
  await expect.poll(() => page.evaluate('window.cancelled')).toBe(true);
});

test('Decide offers a field for what a rule misses, and the palette gives the focus back', async ({
  page,
  studio,
}) => {
  await studio.example('Ministry');
  await studio.view('Decide');
  await studio.pick('Actor', 'Chen');
  await studio.pick('Operation', 'Approve grant');
  await studio.button('Give a value for amount').click();
  await studio.field('amount').fill('500');
  await expect(page.locator('.verdict')).toContainText('Permitted');
  await page.keyboard.press('ControlOrMeta+K');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(studio.field('amount')).toBeFocused();
});
