import { randomUUID } from 'node:crypto';
import { largeWorkflow } from './large-workflow';
import { expect, Studio, test } from './studio';
import { tour } from './tour';

/** The models in the browser's storage, after the first of them is overwritten with `file`. */
function storedFiles({ page }: Studio, file?: object) {
  return page.evaluate(async (file) => {
    const result = (request: IDBRequest) =>
      new Promise<never>((resolve) => (request.onsuccess = () => resolve(request.result as never)));
    const files = ((await result(indexedDB.open('fourfold'))) as IDBDatabase)
      .transaction('files', 'readwrite')
      .objectStore('files');
    if (file) await result(files.put(file, (await result(files.getAllKeys()))[0]));
    return (await result(files.getAll())) as object[];
  }, file);
}

test('bad input names its file, line and cause, and leaves the model as it was', async ({ page, studio }) => {
  const before = await studio.exported();
  await studio.upload({ 'good.csv': 'user,role\na,b', 'bad.csv': 'role,inherits\na,b\nb,a' });
  await expect(page.getByRole('dialog')).toContainText('bad.csv, line 3: the roles inherit in a cycle');
  await studio.button('OK').click();
  await studio.upload({ 'new.json': '{"format": "fourfold", "version": 99}' });
  await expect(page.getByRole('dialog')).toContainText('Update Fourfold to open it');
  await studio.button('OK').click();
  expect(await studio.exported()).toEqual(before);
});

test('a corrupt file is refused with its cause, and a corrupt stored model can be downloaded', async ({
  page,
  studio,
}) => {
  const file = await studio.exportAs('Model file');
  for (const [name, content, cause] of [
    ['cut.json', file.slice(0, 900), /cut\.json, line \d+: not valid JSON/],
    ['cut.pnml', (await studio.exportAs('PNML')).slice(0, 900), /cut\.pnml, line \d+/],
    ['cut.xlsx', 'PK\x03\x04cut', /cut\.xlsx: the workbook is damaged/],
    ['zeroed.json', Buffer.alloc(4096), /zeroed\.json: .*text/],
  ] as const) {
    await studio.upload({ [name]: content });
    await expect(page.getByRole('dialog')).toContainText(cause);
    await studio.button('OK').click();
  }
  expect(await studio.exportAs('Model file')).toBe(file);

  await studio.saved();
  const damaged = { format: 'fourfold', version: 1, users: 'lost' };
  await storedFiles(studio, damaged);
  await page.reload();
  await expect(page.getByRole('dialog')).toContainText('users: expected array');
  expect(JSON.parse(await studio.download(studio.button(/^Download/)))).toEqual(damaged);
  await studio.button('OK').click();
  await studio.saved();
  expect(await storedFiles(studio)).toContainEqual(damaged);
});

test('dropped files merge after a preview, in one undo step', async ({ page, studio }) => {
  const before = await studio.exported();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['user,role,email\nclerk,payer,c\nkim,payer,k'], 'a.csv'));
    transfer.items.add(new File(['role;operation\npayer;refund'], 'b.csv'));
    return transfer;
  });
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page.getByRole('dialog')).toContainText(
    'add 1 user and 1 operation, and change 1 user and 1 role',
  );
  await expect(page.getByRole('dialog')).toContainText('left out the column “email”');
  await studio.button('Merge into the open model').click();
  expect((await studio.exported()).users).toHaveLength(5);
  await studio.button('Undo: Import').click();
  expect(await studio.exported()).toEqual(before);
});

test('a model with broken references opens in every view, with its problems listed', async ({
  page,
  studio,
}) => {
  const model = {
    format: 'fourfold',
    version: 1,
    users: [{ id: '__proto__', name: '<img src=x onerror=alert(1)>', roles: ['gone', 'a"]'] }],
    roles: [{ id: 'a"]', inherits: ['a"]'], operations: ['constructor'] }],
    operations: [{ id: 'constructor' }],
    workflows: [
      {
        id: '__proto__',
        places: [{ id: '__proto__' }],
        arcs: [{ id: 'x', place: '__proto__', transition: 'gone', kind: 'input' }],
      },
    ],
  };
  await studio.open({ 'odd.json': JSON.stringify(model) });
  await studio.button('3 problems').click();
  await expect(page.getByRole('region', { name: 'Problems' })).toContainText(
    'User “<img src=x onerror=alert(1)>” names the role “gone”',
  );
  await expect(studio.inspector).toContainText('has an end that does not exist');
  await studio.view('Organisation');
  await studio.connect('user <img src=x onerror=alert\\(1\\)>', [150, 0]);
  await studio.name('Post');
  await studio.view('Decide');
  await expect(page.locator('.verdict')).toContainText('the roles inherit in a cycle');
  await studio.view('Matrices');
  await expect(page.getByText('Paths cannot be counted')).toBeVisible();
  await tour(studio, (place) => expect(page.getByText('This view failed'), place).toBeHidden());
});

test('a failed save is shown, offers a download, and can be tried again', async ({ page, studio }) => {
  const restore = await page.evaluateHandle(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
    return () => (IDBObjectStore.prototype.put = put);
  });
  await studio.enter('Model name', 'Precious');
  await expect(page.getByRole('alert')).toContainText("The browser's storage is full");
  expect(JSON.parse(await studio.download(studio.button('Download'))).name).toBe('Precious');
  // Downloading marks the version for Diff, which is another try at saving.
  await page.evaluate(() => new Promise((done) => setTimeout(done, 500)));
  await restore.evaluate((run) => void run());
  await studio.button('Try again').click();
  await studio.saved();
  await page.reload();
  await expect(studio.field('Model name')).toHaveValue('Precious');
});

test("the browser's own quota is reported when it is reached, and the stored model survives", async ({
  page,
  baseURL,
}) => {
  // The browser remembers how much room it had, so the quota is set before the first visit.
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: baseURL!, quotaSize: 200_000 });
  await page.goto('/');
  const studio = new Studio(page);
  await studio.saved();
  await studio.upload({
    'a.csv': `user,role\n${Array.from({ length: 20_000 }, () => `${randomUUID()},payer`).join('\n')}`,
  });
  await studio.button('Merge into the open model').click();
  await expect(page.getByRole('alert')).toContainText("The browser's storage is full");
  page.on('dialog', (warning) => void warning.accept());
  await page.reload();
  expect((await studio.exported()).users).toHaveLength(4);
});

test('an idle tab follows another, and a stale tab never overwrites it', async ({
  page,
  context,
  studio,
}) => {
  const other = new Studio(await context.newPage());
  await other.page.goto(page.url());
  await other.enter('Model name', 'First');
  await expect(studio.field('Model name')).toHaveValue('First');

  // As when this tab is frozen, and misses the news.
  await other.page.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => undefined));
  await other.enter('Model name', 'Newer');
  await other.saved();
  await studio.enter('Model name', 'Stale');
  await expect(page.getByRole('alert')).toContainText('Another tab has changed');
  await studio.button('Keep mine as a copy').click();
  await studio.saved();
  await studio.button('Models').click();
  await expect(page.getByRole('region', { name: 'In this browser' }).locator('b')).toHaveText([
    'Stale (copy)',
    'Newer',
  ]);
});

test('a stored model from a newer version is refused and left untouched', async ({ page, studio }) => {
  const newer = { format: 'fourfold', version: 99, unheardOf: [1] };
  await storedFiles(studio, newer);
  await page.reload();
  await expect(page.getByRole('dialog')).toContainText('format version 99');
  await studio.button('OK').click();
  await studio.saved();
  expect(await storedFiles(studio)).toContainEqual(newer);
});

test('a worker that is killed is restarted, with the edited model', async ({ page, studio }) => {
  await studio.view('Policy');
  await studio.pick('Add to Disabled accounts', 'Deputy');
  await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
  await expect.poll(() => page.workers().length).toBe(0);
  await studio.view('Decide');
  await expect(page.locator('.verdict')).toContainText('the account of Deputy is disabled');
});

test('a worker that is killed in the middle of a search leaves no one waiting', async ({ page, studio }) => {
  await studio.open({ 'lanes.json': largeWorkflow(12, 4) });
  await studio.view('Attacks');
  await expect(page.locator('.verdict-cell .spinner').first()).toBeVisible();
  const [worker] = page.workers();
  await Promise.all([
    worker.waitForEvent('close'),
    worker.evaluate(() => void setTimeout(() => self.close())),
  ]);
  await studio.view('Decide');
  await expect(page.locator('.verdict')).toContainText('Permitted');
});

test('models are kept side by side, and one can be deleted', async ({ page, studio }) => {
  await studio.enter('Model name', 'Mine');
  await studio.example('Kerberos');
  await page.goBack();
  await expect(studio.field('Model name')).toHaveValue('Mine');
  await studio.button('Models').click();
  await studio.button('Delete Mine').click();
  await studio.button('Delete').click();
  await expect(page.getByRole('region', { name: 'In this browser' }).locator('b')).toHaveText(['Kerberos']);
});
