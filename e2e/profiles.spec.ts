import AxeBuilder from '@axe-core/playwright';
import { fourfold } from './cli';
import { expect, test } from './studio';

test('a view follows its principal, time and place, and is stepped through', async ({ page, studio }) => {
  test.slow();
  const view = page.getByRole('region', { name: 'View', exact: true });
  const sequence = page.getByRole('region', { name: 'Call sequence' });
  const accessible = async () => {
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      const { violations } = await new AxeBuilder({ page }).include('main').analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect.soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    }
  };
  await studio.example('Records');
  await studio.view('Policy');
  await studio.choose('Profiles');
  await expect(page.getByRole('radio', { name: 'XACML' })).toBeInViewport({ ratio: 1 });
  await expect(view.getByRole('row', { name: /Omar/ })).toContainText('54000••••0467');
  await expect(view.getByRole('row', { name: /Hana/ })).toContainText('hidden');
  await accessible();

  await studio.button('First step').click();
  await expect(view).toContainText('7781 3350 1204');
  for (let step = 0; step < 5; step++) await page.keyboard.press('ArrowRight');
  await expect(sequence.getByRole('status')).toContainText('For Manager, the platform applies “Filter rows');
  await expect(view.getByRole('row')).toHaveCount(4);

  await studio.button('Try a change').click();
  await studio.button('Change salary in row 2: 54000').click();
  await expect(studio.inspector).toContainText('A salary lies between');
  await studio.enter('New value', '120000');
  await expect(studio.inspector).toContainText('Denied. That salary is outside the pay band.');
  await studio.choose('XML');
  await expect(studio.field('Profile as XML')).toContainText('<accessValidator id="pay-band"');
  await accessible();
  await studio.enter('New value', '60000');
  await expect(studio.inspector).toContainText('Permitted.');

  await studio.pick('Principal', 'Tom');
  await studio.pick('Resource', 'Server room');
  await expect(view).toContainText('Tom has “enter” on Server room.');
  await studio.enter('Time (UTC)', '2026-07-06 18:00');
  await expect(view).toContainText('open only from 08:00 to 17:00');
  await studio.pick('Resource', 'Web accounts');
  await expect(view).toContainText('Tom is denied.');
  await studio.pick('Place', 'Princeton');
  await expect(view).toContainText('tom@example.org');

  await studio.choose('Filters');
  await studio.button(/^Grants are anonymous/).click();
  await accessible();
  await studio.choose('Resources');
  await studio.button(/^Staff records/).click();
  await accessible();
});

test('a resource, its filters, a validator and a grant are made with forms', async ({ page, studio }) => {
  test.slow();
  const view = page.getByRole('region', { name: 'View', exact: true });
  await studio.view('Policy');
  await studio.choose('Profiles');
  await studio.button('Go to resources').click();
  await studio.button('Add resource').click();
  await studio.enter('Name', 'Orders');
  for (const [index, name] of ['buyer', 'price'].entries()) {
    await studio.button('Add column').click();
    await studio.enter(`Name of column ${index + 1}`, name);
  }
  for (const [index, buyer] of ['head', '<img src=x onerror=alert(1)>'].entries()) {
    await studio.button('Add row').click();
    await studio.enter(`buyer in row ${index + 1}`, buyer);
    await studio.enter(`price in row ${index + 1}`, '250');
  }

  await studio.choose('Filters');
  await studio.button('Add filter').click();
  await studio.pick('Permission', 'write');
  await studio.pick('Handler', 'Filter rows');
  await studio.pick('Match a column to the principal', 'buyer is their id');
  await studio.button('Add filter').click();
  await studio.pick('Permission', 'grant');
  await studio.pick('Handler', 'Mask values');
  await studio.pick('Add to Columns', 'buyer');

  await studio.choose('Validators');
  await studio.button('Add validator').click();
  await studio.pick('Handler', 'In range');
  await studio.pick('Column', 'price');
  await studio.enter('At most', '300');
  await studio.enter('Exception', 'Too dear.');

  await studio.choose('Grants');
  await studio.button('Add grant').click();
  await expect(studio.inspector).toContainText('has no such view of Orders');
  await studio.pick('Add to Permissions', 'write');
  await studio.pick('Add to Outsiders', 'guest');
  await expect(page.getByText('In force', { exact: true })).toBeVisible();
  await expect(page.getByText('No problems')).toBeVisible();

  await studio.choose('View as');
  await studio.pick('Principal', 'guest');
  await expect(view.getByRole('row')).toHaveText(['Rowbuyerprice', '1••••250']);
  await studio.enter('New value', '301');
  await expect(studio.inspector).toContainText('Too dear.');
  await studio.button(/^Undo/).click();
  await expect(view).toContainText('guest has no account');
});

test('the command line prints a profile', () => {
  const profile = (...more: string[]) =>
    fourfold('profile', 'example:records', '--user', 'tom', '--at', '2026-07-06T10:00', ...more);
  expect(profile().stdout).toContain('Server room, enter: Allow as it is, from 08:00 to 17:00 UTC');
  expect(profile('--resource', 'accounts', '--place', 'Princeton', '--view', '--json').json()).toMatchObject({
    subjects: [{ id: 'employee' }],
    views: [{ permission: 'read', rows: [{ index: 4 }] }],
  });
  expect(profile('--subject', 'technician', '--xml').stdout.match(/<accessFilter /g)).toHaveLength(1);
  expect(profile('--resource', 'staf')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean “staff”?'),
  });
});
