import { expect, test } from './studio';

test('a ticket keeps its time when the field is emptied', async ({ page, studio }) => {
  await studio.view('Policy');
  await studio.choose(/^Kerberos/);
  await studio.view('Decide');
  await studio.field('Presents').selectOption('ticket');
  await studio.enter('Ticket issued (UTC)', '2026-07-05 09:30');
  await studio.enter('Ticket issued (UTC)', '');
  await studio.button('Save as an expectation').click();
  const { expectations } = await studio.exported();
  expect(Date.parse(expectations.at(-1).credentials.issued)).toBe(Date.UTC(2026, 6, 5, 9, 30));
  await page.reload();
  await expect(studio.field('Ticket issued (UTC)')).toHaveValue('2026-07-05 09:30');
});

test('the rule builder refuses a condition that is too long for a model file', async ({ page, studio }) => {
  const model = await studio.exported();
  model.regulations = [{ id: 'coded', name: 'Coded', condition: 'code == "a"' }];
  await studio.open({ 'coded.json': JSON.stringify(model) });
  await studio.view('Policy');
  await studio.choose('Regulations');
  await studio.button(/^Coded/).click();
  await studio.enter('Value', 'b'.repeat(20_000));
  await expect(page.getByText('Condition is unchanged. The limit is 20,000 characters.')).toBeVisible();
  await expect(studio.field('Value')).toHaveValue('a');
  expect((await studio.exported()).regulations[0].condition).toBe('code == "a"');
});

test('adding an attribute that a request has already keeps its value', async ({ studio }) => {
  await studio.view('Decide');
  await studio.field('Amount').fill('1234');
  await studio.pick('Add attribute', 'amount');
  await expect(studio.field('Amount')).toHaveValue('1,234');
});

test('fields of the same name each get an id that a condition can use', async ({ studio }) => {
  for (let count = 0; count < 3; count++) {
    await studio.pick('Add field', 'Cost centre');
    await studio.button('Back to the workflow').click();
  }
  const { fields } = (await studio.exported()).workflows[0];
  expect(fields.slice(-3)).toMatchObject(
    ['cost_centre', 'cost_centre_2', 'cost_centre_3'].map((id) => ({ id })),
  );
});
