import { expect, test } from './studio';

test('a model drawn from nothing runs, is denied at layer 4, and is all there after a reload', async ({
  page,
  studio,
}) => {
  await studio.newModel();
  await studio.enter('Model name', 'Expenses');

  await studio.button('Add user').click();
  await studio.name('Ada');
  await studio.connect('user Ada', [150, 0]);
  await studio.name('Manager');
  await studio.connect('position Manager', [150, 0]);
  await studio.name('Approver');
  await studio.connect('role Approver', [150, 0]);
  await studio.name('Approve claim');
  await expect(studio.edge('Approver permits Approve claim')).toBeAttached();

  await studio.view('Workflows');
  await studio.button('New workflow').click();
  await studio.pick('Add field', 'Amount');
  await studio.button('Add place').click();
  await studio.name('Filed');
  await studio.connect('place Filed', [130, 0]);
  await studio.name('Approve');
  await studio.pick('Operation', 'Approve claim');
  await studio.connect('transition Approve', [110, 0]);
  await studio.name('Approved');

  await studio.view('Policy');
  await studio.choose('Regulations');
  await studio.button('Add regulation').click();
  await studio.enter('Title', 'Claim limit');
  await studio.pick('Add rule', 'Amount');
  await studio.enter('Value', '1,000');
  await studio.pick('Add to Operations', 'Approve claim');
  await expect(page.getByRole('list', { name: 'Regulations' })).toContainText('amount <= 1000');

  const runs = async () => {
    await studio.choose('Run');
    await studio.field('Amount').fill('5000');
    await expect(studio.node('transition Approve')).toContainText('Denied at layer 4');
    await studio.node('transition Approve').click();
    await expect(page.getByText('Denied at layer 4: “Claim limit” is not met')).toContainText(
      'amount is 5,000',
    );
    await expect(studio.node('place Filed')).toHaveAccessibleName(/1 token/);

    await studio.button('Clear the run').click();
    await studio.field('Amount').fill('900');
    await expect(studio.node('transition Approve')).toHaveAccessibleName(/can fire/);
    await studio.node('transition Approve').click();
    await expect(studio.node('place Approved')).toHaveAccessibleName(/1 token/);
  };
  await studio.view('Workflows');
  await runs();

  const before = await studio.exported();
  expect(before.users).toEqual([{ id: 'ada', name: 'Ada', positions: ['manager'] }]);
  await studio.saved();
  await page.reload();
  await expect(studio.field('Model name')).toHaveValue('Expenses');
  expect(await studio.exported()).toEqual(before);
  await runs();
});
