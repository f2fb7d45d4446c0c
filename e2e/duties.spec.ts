import { writeFileSync } from 'node:fs';
import { fourfold } from './cli';
import { expect, test, type Studio } from './studio';

async function run(studio: Studio, workflow: string) {
  await studio.example('Investment bank');
  await studio.pick('Workflow', workflow);
  await studio.choose('Run');
}

/** Does a task from someone's inbox, which must be open. */
async function work(studio: Studio, user: string, instance: string, task: string) {
  const inbox = studio.page.getByRole('region', { name: 'Inbox' });
  await inbox.getByRole('button', { name: user }).click();
  await expect(inbox.locator('[aria-busy=true]')).toHaveCount(0);
  await studio.button(task, inbox.getByRole('region', { name: instance })).click();
  await expect(studio.page.getByText(`${user} does “${task}”`)).toBeVisible();
}

function saved(name: string, content: string) {
  writeFileSync(test.info().outputPath(name), content);
  return test.info().outputPath(name);
}

test('a role change runs from request to close, and changes the run and not the document', async ({
  page,
  studio,
}) => {
  await run(studio, 'Role change');
  const document = await studio.exported();
  await studio.button('Inbox').click();
  await work(studio, 'Bob', 'Role change #1', 'Request');

  await studio.pick('Actor', 'Duncan');
  await expect(page.getByRole('region', { name: 'Inbox' })).toContainText(
    'The first approver manages the department that the employee leaves',
  );
  await studio.node('transition Current manager').click();
  await studio.button('Trace').click();
  await expect(page.getByRole('list', { name: 'Trace' })).toContainText(
    'Not met:Role change approval check: department left',
  );
  await page.keyboard.press('Escape');

  await work(studio, 'Mat', 'Role change #1', 'Current manager');
  await work(studio, 'Duncan', 'Role change #1', 'New manager');
  await work(studio, 'Bob', 'Role change #1', 'Close');
  await expect(studio.node('place Closed')).toHaveAccessibleName(/1 token/);
  await studio.button('People').click();
  await expect(studio.edge('Sam holds Trader (given in the run)')).toBeAttached();

  await studio.button('Execution list').click();
  const csv = await studio.download(studio.button('CSV'));
  expect(
    csv
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').slice(1, 4).join()),
  ).toEqual([
    'bob,coordinator,change-role',
    'duncan,manager,change-role-current-approve',
    'mat,manager,change-role-current-approve',
    'duncan,manager,change-role-new-approve',
    'bob,coordinator,change-role-close',
  ]);
  await studio.button('Signed').click();
  await studio.button('Make a key and sign').click();
  const [list, key] = [
    await studio.download(studio.button('Download')),
    saved('key.pem', await studio.download(studio.button('Download the public key'))),
  ];
  expect(fourfold('verify', saved('list.json', list), '--key', key).status).toBe(0);
  expect(
    fourfold('verify', saved('edited.json', list.replace('"refused"', '"done"')), '--key', key).stdout,
  ).toContain('breaks at entry 2');
  await page.keyboard.press('Escape');

  await studio.view('Organisation');
  await expect(studio.edge('Sam holds Settlements clerk (taken in the run)')).toBeAttached();
  await studio.view('Matrices');
  await expect(page.getByRole('gridcell', { name: 'Sam, Book trade' })).toHaveText('1');
  await studio.choose('The document');
  await expect(page.getByRole('gridcell', { name: 'Sam, Book trade' })).toHaveText('0');
  expect(await studio.exported()).toEqual(document);
});

test('instances keep their own duties, and a delegation can be revoked in a run', async ({
  page,
  studio,
}) => {
  await run(studio, 'Security request');
  await studio.button('Start another instance').click();
  await studio.button('Inbox').click();
  await work(studio, 'Pat', 'Security request #1', 'Request');
  await work(studio, 'Bob', 'Security request #2', 'Request');
  await work(studio, 'Pat', 'Security request #2', 'Approve');
  await expect(page.getByRole('region', { name: 'Security request #1' })).toContainText(
    'need different people, and Pat did “Request”',
  );

  await studio.field('Instance').selectOption('Instance #1');
  await studio.pick('Actor', 'Sam');
  await studio.enter('Time (UTC)', '2018-03-27 09:00');
  await expect(studio.node('transition Approve')).toHaveAccessibleName(/can fire/);
  await studio.button('Delegations').click();
  await studio.button('Revoke').click();
  await expect(studio.node('transition Approve')).toHaveAccessibleName(/denied at layer 3/);
  await expect(studio.button('Undo')).toBeDisabled();
});

test('emergency access expires as the clock moves', async ({ studio }) => {
  await run(studio, 'Emergency password');
  await studio.button('Inbox').click();
  await work(studio, 'Sam', 'Emergency password #1', 'Ask');
  await work(studio, 'Mat', 'Emergency password #1', 'Grant for four hours');
  await studio.pick('Actor', 'Sam');
  await studio.button('+1 hour').click();
  await expect(studio.node('transition Use')).toHaveAccessibleName(/can fire/);
  await studio.button('+1 day').click();
  await expect(studio.node('transition Use')).toHaveAccessibleName(/denied at layer 3/);
});

test('constraints, effects and exclusions are made without writing JSON', async ({ page, studio }) => {
  await studio.field('Dragging between nodes draws').selectOption('Binding');
  await studio.connect('transition Create', 'transition Pay');
  await expect(studio.edge('Binding of Create and Pay')).toBeAttached();
  await studio.node('transition Pay').click();
  await studio.button('Add effect').click();
  await studio.field('Effect').selectOption('Take a role');
  await studio.pick('Role', 'Payer');
  await studio.field('Lasts').selectOption('For a time');
  expect((await studio.exported()).workflows[0].transitions[3].effects).toEqual([
    {
      kind: 'take',
      user: { from: 'actor' },
      what: 'role',
      target: { from: 'model', id: 'payer' },
      until: { from: 'firing', minutes: 60 },
    },
  ]);

  await studio.view('Policy');
  await studio.choose('Roles');
  await studio.button('Add exclusion').click();
  await studio.pick('Add to Roles', 'Buyer');
  await studio.pick('Add to Roles', 'Approver');
  await studio.button(/problems$/).click();
  await expect(page.getByRole('region', { name: 'Problems' }).locator('.path-line').first()).toHaveText(
    'HeadHead of purchasingPurchasing clerkBuyer',
  );
});

test('a record made in the browser verifies there and in the command line, after the delegation has ended', async ({
  page,
  studio,
}) => {
  const order = 'Order 17\r\n';
  await studio.choose('Run');
  await studio.pick('Actor', 'Clerk');
  await studio.node('transition Create').click();
  await studio.pick('Actor', 'Deputy');
  await studio.node('transition Approve').click();
  await expect(page.getByText('Deputy does “Approve” under a delegation')).toBeVisible();
  await studio.button('Attach document').click();
  await studio.upload({ 'order.txt': order }, studio.button('Document'));
  await studio.button('Make a key and sign').click();
  const [record, key] = [
    await studio.download(studio.button('Download')),
    await studio.download(studio.button('Download the public key')),
  ];
  await page.keyboard.press('Escape');

  const verify = (document: string, ...more: string[]) =>
    fourfold(
      'verify',
      saved('order.txt', document),
      '--evidence',
      saved('record.json', record),
      '--key',
      saved('key.pem', key),
      '--json',
      ...more,
    );
  expect(Date.now()).toBeGreaterThan(Date.parse(JSON.parse(record).delegations[0].end));
  expect(verify(order).json()).toMatchObject({
    valid: true,
    reason: expect.stringContaining('under a delegation from Head'),
  });
  expect([verify(order.trim()).status, verify(order, '--operation', 'pay-order').status]).toEqual([1, 1]);

  await studio.view('Audit');
  await studio.choose('Verify');
  await studio.upload({ 'record.json': record }, studio.button('Evidence record or execution list'));
  await studio.upload({ 'order.txt': order }, studio.button('Document, for a record'));
  await studio.upload({ 'key.pem': key }, studio.button("Issuer's public key"));
  await expect(page.getByText('Valid. Deputy did “Approve order”')).toBeVisible();
  await studio.upload({ 'order.txt': 'Order 18\r\n' }, studio.button('Document, for a record'));
  await expect(page.getByText('Not valid. The document is not the one')).toBeVisible();

  // Importing the public half again leaves the private one in place.
  await studio.choose('Keys');
  await studio.upload({ 'key.pem': key }, studio.button('Import a key'));
  expect(await studio.download(studio.button('Private key'))).toContain('BEGIN PRIVATE KEY');
  expect(await studio.exportAs('Model file')).not.toContain('KEY');
});

test('a log is audited with a corrected mapping, and a case opens its timeline', async ({ page, studio }) => {
  const log =
    'Vorgang;activity;user;time;amount\nA;create;head;2026-07-02;1\nA;approve;head;2026-07-03;1\nB;create;clerk;2026-07-02;9\nB;approve;deputy;2026-07-03;90000';
  await studio.view('Audit');
  await studio.upload({ 'log.csv': log }, studio.button('Open a log'));
  await expect(page.getByText('no column is known to hold the case')).toBeVisible();
  await studio.field('Case column').selectOption('Vorgang');
  await expect(studio.inspector).toContainText('2 cases, 4 events');
  await studio.pick('One activity', 'create');
  await studio.pick('The other activity', 'approve');
  await expect(page.getByText('1 violation in 1 of 2 cases')).toBeVisible();

  await studio.field('Check').selectOption('model');
  await expect(page.getByRole('list', { name: 'By rule' }).locator('.cell')).toHaveText([
    'Separation: Four eyes',
    'Regulation: Limit on delegated approvals',
  ]);
  await page.getByRole('list', { name: 'By case' }).getByRole('button', { name: 'B' }).click();
  await expect(page.getByRole('list', { name: 'Events' }).getByRole('listitem')).toHaveText([
    /create.*clerk/,
    /approve.*Amount is 90,000/,
  ]);

  const result = fourfold(
    'audit',
    saved('log.csv', log),
    '--model',
    'example:purchase',
    '--case-column',
    'Vorgang',
    '--json',
  );
  expect([result.status, result.json()]).toMatchObject([
    0,
    { cases: 2, events: 4, violatingCases: 2, violations: [{ case: 'A', line: 3 }, { user: 'deputy' }] },
  ]);
});
