import { expect, test } from './studio';

test('selecting a node lights what it reaches and what reaches it, and Back undoes the selection', async ({
  page,
  studio,
}) => {
  await studio.view('Organisation');
  await studio.node('position Purchasing clerk').click();
  const lit = page.locator('.react-flow__node.lit');
  await expect(lit).toHaveText([
    'Head',
    'Clerk',
    'Deputy',
    'Head of purchasing',
    'Purchasing clerk',
    'Buyer',
    'Create order',
    'Sign document',
  ]);
  await page.reload();
  await expect(lit).toHaveCount(8);
  await page.goBack();
  await expect(lit).toHaveCount(0);
  await page.goBack();
  await expect(studio.node('place Needed')).toBeVisible();
});

test('an illegal edge shows its reason before the drop, and draws nothing', async ({ page, studio }) => {
  await studio.view('Organisation');
  await studio.pull('position Purchasing clerk', 'position Head of purchasing');
  await expect(page.locator('.drop-hint')).toContainText('That would make a cycle');
  await page.mouse.up();
  await expect(studio.button('Undo')).toBeDisabled();

  await studio.connect('role Payer', 'role Buyer');
  await expect(studio.edge('Payer inherits Buyer')).toBeAttached();
});

test('dragging from the palette, moving, pasting and deleting are one undo step each', async ({
  page,
  studio,
}) => {
  const original = await studio.exported();
  await studio
    .button('Add place')
    .dragTo(page.locator('.react-flow__pane'), { targetPosition: { x: 200, y: 450 } });
  await studio.name('Archived');

  const start = await studio.centreOf(studio.node('place Archived'));
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x + 90, start.y, { steps: 6 });
  await page.mouse.up();
  expect((await studio.centreOf(studio.node('place Archived'))).x).toBeGreaterThan(start.x + 50);

  await studio.node('transition Pay').click();
  await studio.node('place Paid').click({ modifiers: ['Shift'] });
  await page.keyboard.press('ControlOrMeta+c');
  await page.keyboard.press('ControlOrMeta+v');
  await expect(studio.edge('output arc from Pay copy to Paid copy')).toBeAttached();
  await page.keyboard.press('Delete');
  await expect(studio.node('place Paid copy')).toBeHidden();

  await studio.button('Auto-layout').click();
  await expect(studio.button('Undo: Auto-layout')).toBeVisible();
  for (const step of ['Auto-layout', 'Delete', 'Paste', 'Move', 'Add place'])
    await studio.button(`Undo: ${step}`).click();
  expect(await studio.exported()).toEqual(original);
});

test('a box selects several nodes, and a double click renames one in place', async ({ page, studio }) => {
  await studio.view('Organisation');
  await studio.node('user Clerk').dblclick();
  await studio.name('Junior');
  const [first, last] = [
    await studio.centreOf(studio.node('user Head')),
    await studio.centreOf(studio.node('user Junior')),
  ];
  await page.mouse.move(first.x - 100, first.y - 30);
  await page.mouse.down();
  await page.mouse.move(last.x, last.y, { steps: 5 });
  await page.mouse.up();
  await expect(page.locator('.react-flow__node.selected')).toHaveText(['Head', 'Junior']);
});

test('an organisation can be drawn with the keyboard alone', async ({ page, studio }) => {
  await studio.newModel();
  for (const [key, name] of [
    ['o', 'Ship'],
    ['u', 'Kim'],
    ['a', 'Lead'],
    ['a', 'Shipper'],
  ]) {
    await page.keyboard.press(key);
    await studio.name(name);
  }
  await page.keyboard.press('c');
  await studio.typeInPicker('Ship');
  await page.keyboard.press('/');
  await studio.typeInPicker('Kim');
  await expect(page.locator('.react-flow__node.lit')).toHaveText(['Kim', 'Lead', 'Shipper', 'Ship']);
});

test('a condition is completed as it is typed, and a fault in it is underlined', async ({ page, studio }) => {
  await studio.view('Policy');
  await studio.choose('Regulations');
  await page.getByRole('button', { name: 'Limit on delegated' }).click();
  await studio.choose('Expression');
  const editor = page.getByRole('textbox', { name: 'Condition expression' });
  await editor.fill('');
  await editor.pressSequentially('amo');
  await page.getByRole('option', { name: /^amount/ }).click();
  await editor.pressSequentially(' = 5');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('=');
  await expect(studio.inspector).toContainText('Write == to compare.');

  await editor.fill('amount < 90000');
  await studio.choose('Builder');
  await expect(studio.field('Value')).toHaveValue('90,000');
  await expect(page.getByRole('region', { name: 'Problems' })).toContainText(
    '“The deputy may not approve 80,000” fails',
  );
});

test('each layer can be edited in Policy', async ({ page, studio }) => {
  await studio.view('Policy');
  await studio.choose(/^Kerberos/);
  await studio.enter('Ticket lifetime in minutes', '60');
  await studio.pick('Add to Disabled accounts', 'Treasurer');
  await studio.choose('Access list');
  await studio.button('Add entry').click();
  await studio.choose('Deny');
  await studio.pick('User or group', 'Treasury');
  await studio.choose('Roles');
  await page.getByRole('button', { name: 'Head lends' }).click();
  await studio.button(/^Revoke as of/).click();

  const model = await studio.exported();
  expect(model.systemAccess).toEqual({ mechanism: 'kerberos', ticketMinutes: 60 });
  expect(model.users[3].status).toBe('disabled');
  expect(model.accessList.at(-1)).toMatchObject({
    subject: { kind: 'group', id: 'treasury' },
    effect: 'deny',
  });
  expect(model.delegations[0].revokedAt).toBe('2026-07-05T00:00:00Z');
});

test('Escape calls off a drag, and no shortcut acts during one', async ({ page, studio }) => {
  await studio.view('Organisation');
  await studio.connect('role Payer', 'role Buyer');
  await studio.pull('user Clerk', 'role Approver');
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  const { users, roles } = await studio.exported();
  expect([users[1].roles, roles[2].inherits]).toEqual([undefined, ['buyer']]);
});

test('a form keeps the focus when a first name sets the id', async ({ page, studio }) => {
  await studio.view('Policy');
  await studio.choose('Regulations');
  await studio.button('Add regulation').click();
  await studio.field('Title').fill('Daily cap');
  await studio.field('Wording').click();
  await page.keyboard.type('At most 2');
  await expect(studio.field('Id')).toHaveValue('daily-cap');
  await expect(studio.field('Wording')).toHaveValue('At most 2');
});

test('a run follows a change of id, and a deletion says which rules it took along', async ({
  page,
  studio,
}) => {
  await studio.choose('Run');
  await studio.node('transition Create').click();
  await studio.choose('Draw');
  await studio.node('transition Create').click();
  await studio.enter('Id', 'raise');
  await studio.choose('Run');
  await expect(studio.node('place Created')).toHaveAccessibleName(/1 token/);
  await studio.choose('Draw');
  await studio.button('Delete transition').click();
  await expect(page.getByText('That also removed 1 constraint')).toBeVisible();
});
