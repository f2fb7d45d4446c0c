import { readFileSync } from 'node:fs';
import { expect, test, type Studio } from './studio';

const cells = ({ page }: Studio, threat: string) =>
  page.getByRole('row', { name: threat }).getByRole('cell').getByRole('button');
const [YES, NO] = ['Reachable', 'Stopped'];

test('the grid shows what each layer stops and what it costs, and a cell plays its attack', async ({
  page,
  studio,
}) => {
  await studio.view('Attacks');
  await expect(cells(studio, 'approves more than 50,000')).toHaveText([YES, NO, YES, NO]);
  await expect(cells(studio, 'may approve 30,000')).toHaveText([
    'Permitted',
    'Denied',
    'Permitted',
    'Permitted',
  ]);

  await cells(studio, 'approves more than 50,000').nth(2).click();
  await expect(studio.inspector.locator('[aria-current=step]')).toContainText(
    'Deputy does “Approve” under a delegation',
  );
  await expect(studio.inspector).toContainText('50,001');
  await expect(studio.node('place Approved')).toHaveAccessibleName(/1 token/);
  await studio.choose('Organisation');
  await expect(studio.edge('Head delegates to Deputy')).toBeAttached();
  await expect(studio.node('position Head of purchasing')).toHaveCSS('margin-left', '0px');
  await studio.button('Open as a run').click();
  await expect(page.getByText('The attack works at depth 3')).toBeVisible();

  await studio.view('Attacks');
  await cells(studio, 'approves more than 50,000').nth(3).click();
  await expect(studio.node('transition Pay')).toHaveAccessibleName(/out of reach/);
  await expect(studio.node('transition Create')).toHaveAccessibleName(/attackers can fire it/);
  await studio.button('Show the rule').first().click();
  await expect(page.getByRole('button', { name: 'Limit on delegated' })).toHaveAttribute(
    'aria-current',
    'true',
  );
});

test('a threat that an edit opens shows in the diff, and its fix is one undo step', async ({
  page,
  studio,
}) => {
  await studio.view('Policy');
  await studio.choose('Regulations');
  await page.getByRole('button', { name: 'Limit on delegated' }).click();
  await studio.button('Delete regulation').click();
  await studio.view('Attacks');
  await studio.choose('Diff');
  await expect(page.getByRole('region', { name: 'Threats that change' })).toContainText(
    'more than 50,000Opens',
  );
  await expect(page.getByRole('region', { name: 'Gained' })).toContainText('Nobody gains');

  await studio.choose('Threats');
  const deepest = cells(studio, 'approves more than 50,000').nth(3);
  await deepest.click();
  await studio.choose('Fixes');
  await studio.button('Preview').click();
  await expect(page.getByRole('dialog')).toContainText(/Cap delegated.*Closes/);
  await studio.button('Apply', page.getByRole('dialog')).click();
  await expect(deepest).toHaveText(NO);
  await page.keyboard.press('Control+z');
  await expect(deepest).toHaveText(YES);

  await page.keyboard.press('Control+z');
  await cells(studio, 'approves their own order').nth(1).click();
  await studio.choose('Fixes');
  await studio
    .button('Preview', studio.inspector.getByRole('listitem').filter({ hasText: 'Enforce' }))
    .first()
    .click();
  await studio.button('Apply', page.getByRole('dialog')).click();
  await expect(page.getByRole('radio', { name: 'Depth 2: enforce' })).not.toBeChecked();
  await page.keyboard.press('Control+z');
  await expect(page.getByRole('radio', { name: 'Depth 2: enforce' })).toBeChecked();
});

test('a threat is composed with pickers, saved in the model, and has a smallest coalition', async ({
  page,
  studio,
}) => {
  await studio.view('Attacks');
  await studio.button('New threat').click();
  await studio.field('Other users').selectOption('Stand still');
  await studio.field('They want to').selectOption('Get a case to a place');
  await studio.pick(studio.field('Place'), 'Paid');
  await expect(cells(studio, 'get a case to “Paid”')).toHaveText([YES, NO, NO, NO]);
  await studio.choose('Collusion');
  await expect(studio.inspector).toContainText('It takes 3 users together, and no fewer');
  await expect(page.getByRole('list', { name: 'Coalitions' })).toContainText('Head, Clerk and Treasurer');
  expect((await studio.exported()).threats.at(-1)).toMatchObject({
    others: 'idle',
    goal: { kind: 'place', place: 'paid' },
  });
});

test('an ARBAC file is an ordinary model, whose rules are edited in Policy', async ({ page, studio }) => {
  await studio.open({
    'pay.arbac':
      'Roles boss clerk payer;\nUsers ann bob;\nUA <ann,boss> <bob,clerk>;\nCA <boss,clerk,payer>;\nGoal payer;',
  });
  await studio.view('Attacks');
  await cells(studio, 'the role payer').last().click();
  await expect(page.getByRole('list', { name: 'Steps of the attack' }).getByRole('listitem')).toHaveCount(1);
  await studio.view('Policy');
  await studio.choose('Roles');
  await page.getByRole('button', { name: 'boss may give payer' }).click();
  await studio.pick(
    page.getByRole('group', { name: 'If the user holds all of' }).getByRole('button').last(),
    'boss',
  );
  await studio.view('Attacks');
  await expect(cells(studio, 'the role payer')).toHaveText([NO, NO, NO, NO]);
});

test('staffing gives a plan or a conflict, and a model with no threats is offered some', async ({
  page,
  studio,
}) => {
  await studio.view('Attacks');
  await studio.choose('Staffing');
  await studio.enter('Amount', '80000');
  await expect(page.getByText('Every plan needs Head and Treasurer')).toBeVisible();
  await studio.depth(2);
  await studio.choose('Blast radius');
  await studio.pick(studio.field('Stolen account'), 'Clerk');
  await page.getByRole('button', { name: /Approve order.*passing a result off/ }).click();
  await expect(page.getByRole('list', { name: 'Steps of the attack' })).toContainText('Sign document');

  const lines = [
    'Separation-of-duty s1 s2',
    'Binding-of-duty s1 s3',
    'Binding-of-duty s2 s3',
    'Separation-of-duty s3 s4',
  ];
  await studio.open({ 'knot.txt': ['#Steps: 4', '#Users: 3', '#Constraints: 4', ...lines].join('\n') });
  await studio.view('Attacks');
  await studio.button('Add 2 suggested threats').click();
  await expect(cells(studio, 'One person takes')).toHaveText([YES, NO, NO, NO]);
  await studio.choose('Staffing');
  await expect(
    page.getByRole('region', { name: 'Constraints that conflict' }).getByRole('button'),
  ).toHaveCount(3);
});

test('an attack is stepped through by key, with names, and a fix that has a price is applied only from its preview', async ({
  page,
  studio,
}) => {
  await studio.example('Investment bank');
  await studio.view('Attacks');
  const open = cells(studio, 'with the coordinator').last();
  await open.click();
  await expect(studio.inspector).toContainText('EmployeeSamFromSettlements clerkToTrader');
  const told = page.getByRole('region', { name: 'The attack', exact: true }).getByRole('status');
  await studio.button('Back to the start').click();
  await page.keyboard.press('ArrowRight');
  await expect(told).toHaveText('Step 1 of 5. In Role change: Bob does “Request”.');

  await studio.choose('Fixes');
  await expect(studio.inspector).toContainText('The attack relies on Mat and Duncan', { timeout: 90_000 });
  await expect(studio.button('Apply')).toHaveCount(0);
  await studio
    .button('Preview', studio.inspector.getByRole('listitem').filter({ hasText: 'Trader carries' }))
    .click();
  await expect(page.getByRole('dialog')).toContainText('would permit “Book trade” any more');
  await studio.button('Apply all the same').click();
  await expect(open).toHaveText(NO);
});

test('a cell that runs out of time at a glance is searched on with the whole budget, until that is cancelled', async ({
  studio,
}) => {
  const bank = JSON.parse(readFileSync('src/examples/bank.json', 'utf8'));
  const hard = {
    id: 'hard',
    name: 'Hard',
    attackers: { kind: 'users', users: ['bob'] },
    goal: { kind: 'roles', roles: ['front-office'], holder: { kind: 'user', id: 'bob' } },
  };
  await studio.open({ 'bank.json': JSON.stringify({ ...bank, lessons: [], threats: [hard] }) });
  await studio.view('Attacks');
  await cells(studio, 'Hard').last().click();
  await studio.button('Cancel', studio.inspector).click({ timeout: 60_000 });
  await expect(cells(studio, 'Hard').last()).toHaveText('Unknown');
  await expect(studio.inspector).toContainText('the time limit of 4 s ran out', { ignoreCase: true });
  await studio.button('Search with this budget').click();
  await expect(cells(studio, 'Hard').last()).toHaveText('Searching');
});
