import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { CLAIMS } from '../src/examples/testing/lesson-claims';
import { expect, test, type Studio } from './studio';

const lessons = ['purchase', 'bank', 'records', 'positions'].flatMap(
  (id) => JSON.parse(readFileSync(`src/examples/${id}.json`, 'utf8')).lessons,
);

const bar = (page: Page) => page.getByRole('region', { name: 'Lesson', exact: true });
const said = (page: Page) => bar(page).getByRole('status');
const question = (page: Page) => page.getByRole('region', { name: 'Question' });
const view = (page: Page) => page.locator('main .view').first();
const card = (page: Page, name: string) => page.getByRole('listitem', { name });

async function start(studio: Studio, name: string, button = 'Start') {
  await studio.view('Learn');
  await studio.button(button, card(studio.page, name)).click();
  await expect(bar(studio.page)).toContainText(name);
}

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: 'reduce' }));

for (const { id, name, steps } of lessons) {
  test(`“${name}” plays to its end, with the engine's answers`, async ({ page, studio }) => {
    await start(studio, name);
    for (const [index, step] of steps.entries()) {
      const claim = CLAIMS[id][step.id];
      await expect(said(page)).toContainText(`Step ${index + 1} of ${steps.length}. ${step.caption}`);
      if (step.question) {
        await expect(question(page).getByRole('heading')).toHaveText(step.question);
        await expect(view(page)).toHaveCount(0);
        await studio.button(claim[0], question(page)).click();
        await expect(said(page)).toContainText(`Right: ${claim[0]}. ${step.explanation}`);
        await expect(said(page)).toContainText(claim[1]);
      }
      const shown =
        typeof claim === 'string' ? claim : claim[0] === 'No record is issued' ? 'To get a record' : claim[1];
      await expect(view(page)).toContainText(shown);
      await expect(studio.button('Show this step again')).toBeVisible();
      await studio.button(/^(Next|Finish)$/, bar(page)).click();
    }
    const asked = steps.filter((step) => step.question).length;
    await studio.button('All lessons').click();
    await expect(card(page, name)).toContainText(`${asked} of ${asked} right`);
    await expect(page.getByRole('region', { name: 'Lessons in this model' })).toBeHidden();
  });
}

test('a learner leaves the path, changes the model, reloads, comes back and restores it', async ({
  page,
  studio,
}) => {
  await start(studio, 'Layer 4: regulations');
  await studio.button('Next').click();
  await studio.choose('Builder');
  await studio.inspector.getByRole('textbox', { name: 'Value' }).fill('90000');
  await page.keyboard.press('Enter');
  await studio.button('Next').click();
  await studio.view('Matrices');
  await studio.saved();
  await page.reload();
  await expect(page.getByRole('grid')).toBeVisible();
  await studio.button('Back to the step').click();
  await studio.button('Denied at layer 4').click();
  await expect(said(page)).toContainText(
    'You said “Denied at layer 4”. The answer: Goes through. Deputy does “Approve”',
  );
  await page.reload();
  await expect(view(page)).toContainText('Deputy does “Approve” under a delegation');

  await studio.button('Restore the lesson’s model').click();
  await expect(said(page)).toContainText('Right: Denied at layer 4.');
  await expect(studio.button('Restore the lesson’s model')).toBeHidden();
  await studio.button('Models').click();
  await page.getByRole('button', { name: /^Purchasing office \(my changes\)/ }).click();
  await expect(bar(page)).toContainText('is paused');
  expect((await studio.exported()).regulations[0].condition).toBe('amount <= 90000');
  await studio.button('Back to the lesson').click();
  await expect(said(page)).toContainText('Right: Denied at layer 4.');
  await studio.button('End the lesson').click();
  await expect(card(page, 'Layer 4: regulations')).toContainText('Step 3 of 7');
});

test('a lesson takes its own edits back, also after a reload', async ({ page, studio }) => {
  await start(studio, 'Positions and redundant paths');
  const before = await studio.exported();
  await studio.button('Step 5').click();
  expect((await studio.exported()).users[0].positions).toEqual(['pos2', 'pos3']);
  await studio.saved();
  await page.reload();
  await expect(question(page)).toContainText('Cut the link “Role 1 permits Operation 1”');
  await studio.button('End the lesson').click();
  await expect(bar(page)).toBeHidden();
  expect(await studio.exported()).toEqual(before);
});

test('presenter mode has large type, and its keys move the lesson and not the run', async ({
  page,
  studio,
}) => {
  await start(studio, 'Layer 1: who gets in', 'Present');
  await expect(said(page)).toHaveCSS('font-size', '24px');
  await expect(view(page)).toContainText('3 / 3');
  expect((await view(page).boundingBox())!.height).toBeGreaterThan(540);
  await studio.depth(1);
  await page.keyboard.press('ArrowLeft');
  await expect(view(page)).toContainText('3 / 3');
  await page.keyboard.press('ArrowRight');
  await expect(question(page).getByRole('heading')).toBeFocused();
  await page.keyboard.press('a');
  await expect(said(page)).toContainText('You said “Goes through”. The answer: Denied at layer 1.');
  await page.keyboard.press('PageDown');
  await expect(question(page)).toBeVisible();
  await page.keyboard.press('PageDown');
  await expect(said(page)).toContainText('Step 3 of 5. Denied at layer 1.');
  await expect(page.getByRole('radio', { name: /^Depth 4\s*Denied/ })).toBeHidden();
  await page.keyboard.press('PageUp');
  await expect(view(page)).toContainText('2 / 2');
  await page.keyboard.press('Control+k');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('link', { name: 'Learn' })).toBeVisible();
  await studio.button('Step back').focus();
  await page.keyboard.press('ArrowLeft');
  await expect(view(page)).toContainText('1 / 2');
  await expect(said(page)).toContainText('Step 2 of 5');
});

test('a trainer records a lesson, edits it and plays it', async ({ page, studio }) => {
  const [name, caption] = ['__proto__', '<img src=x onerror=alert(1)> =1+1'];
  const recorder = page.getByRole('form', { name: 'Recorder' });
  let count = 0;
  const record = async (text: string, asked: string) => {
    await studio.field('Question', recorder).fill(asked);
    await studio.enter('Caption', text, recorder);
    await expect(recorder).toContainText(`${++count} step`);
  };
  await studio.view('Learn');
  await studio.choose('Record');
  await studio.button('New lesson').click();
  await studio.enter('Name', name);
  await studio.button('Record steps').click();
  await expect(studio.field('Question', recorder)).toBeDisabled();

  await studio.button('Play an attack').click();
  await expect(view(page)).toContainText('The attack works');
  await record(caption, 'Does it work?');

  await studio.view('Decide');
  await studio.depth(4);
  await studio.button('Attach document').click();
  await studio.upload({ 'order.txt': 'Ten chairs' }, studio.field('Document'));
  await studio.button('Make a key and sign').click();
  const signed = await studio.download(studio.button('Download'));
  const key = await studio.download(studio.button('Download the public key'));
  await studio.button('Close').click();
  await studio.view('Audit');
  await studio.choose('Verify');
  await studio.upload({ 'r.json': signed }, studio.field('Evidence record or execution list'));
  await studio.upload({ 'order.txt': 'Ten chains' }, studio.field('Document, for a record'));
  await studio.upload({ 'k.pem': key }, studio.field("Issuer's public key"));
  await expect(view(page)).toContainText('Not valid');
  await record('A changed order', 'Valid?');

  await studio.view('Organisation');
  await studio.edge('Approver permits Approve order').focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Delete');
  await studio.button('Delete', page.getByRole('dialog')).click();
  await expect(recorder).toContainText('Cut the link “Approver permits Approve order”');
  await studio.view('Decide');
  await record('Without the link', 'And now?');
  await studio.button('Done').click();

  const step = (number: number) => card(page, `Step ${number}`);
  await studio.button('Move up', step(2)).click();
  await studio.button('Delete the step', step(3)).click();
  await expect(step(3)).toBeHidden();
  await studio.button('Undo: Delete step').click();
  await studio.field('Explanation', step(3)).fill('No role is left.');
  await page.keyboard.press('Tab');
  const file = await studio.exported();
  expect(file.roles[0].operations).toEqual(['approve-order']);
  expect(file.lessons.at(-1).steps.map((each) => each.caption)).toEqual([
    'A changed order',
    caption,
    'Without the link',
  ]);

  await studio.open({ 'course.json': JSON.stringify(file) });
  await start(studio, name);
  for (const [choice, text] of [
    ['Not valid', 'its hash differs'],
    ['Goes through', 'Deputy does “Approve” under a delegation'],
    ['Denied at layer 3', 'Denied at layer 3'],
  ]) {
    await studio.button(choice!, question(page)).click();
    await expect(said(page)).toContainText(`Right: ${choice}.`);
    await expect(view(page)).toContainText(text!);
    if (choice !== 'Denied at layer 3') await studio.button('Next').click();
  }
  await expect(said(page)).toContainText('No role is left.');
  await studio.view('Organisation');
  await studio.node('user Deputy').click();
  await page.keyboard.press('Delete');
  await studio.button('Delete', page.getByRole('dialog')).click();
  await expect(said(page)).toContainText(
    'This step is about the user “deputy”, which is no longer in the model.',
  );
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`Learn has no serious accessibility fault in ${colorScheme}`, async ({ page, studio }) => {
    await page.emulateMedia({ colorScheme });
    const check = async (ready: string) => {
      await expect(page.getByText(ready).first()).toBeVisible();
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).include('main').analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`))
        .toEqual([]);
    };
    await studio.view('Learn');
    await studio.choose('Layers compared');
    await check('6 of 6 threats');
    await studio.choose('Record');
    await check('Lessons in this model');
    await studio.button('Record steps').click();
    await studio.view('Learn');
    await studio.choose('Lessons');
    await check('Bundled lessons');
    await start(studio, 'Layer 1: who gets in', 'Present');
    await studio.button('Step 3').click();
    await check('Presents');
    await studio.button('Denied at layer 1').click();
    await check('Right:');
  });
}

test('a link made during a lesson starts it at that step, with the edits that lead there', async ({
  page,
  studio,
  browser,
}) => {
  await start(studio, 'Positions and redundant paths');
  await studio.button('Step 5').click();
  await studio.button('Export').click();
  await page.getByRole('menuitem', { name: 'Link' }).click();
  const learner = await browser.newPage();
  await learner.goto(await studio.field('Link').inputValue());
  await expect(said(learner)).toContainText('Step 5 of 6');
  const [answer] = CLAIMS[lessons.at(-1).id][lessons.at(-1).steps[4].id];
  await studio.button(answer, question(learner)).click();
  await expect(said(learner)).toContainText(`Right: ${answer}`);
  await expect(studio.button('Restore the lesson’s model', learner)).toBeHidden();
  await learner.close();
});

test('a recorded step of Staffing keeps its case data', async ({ page, studio }) => {
  await studio.view('Learn');
  await studio.choose('Record');
  await studio.button('New lesson').click();
  await studio.button('Record steps').click();
  await studio.view('Attacks');
  await studio.choose('Staffing');
  await studio.enter('Amount', '80000');
  await studio.choose('Threats');
  await studio.choose('Staffing');
  await studio.enter('Caption', 'Only the head', page.getByRole('form', { name: 'Recorder' }));
  await expect
    .poll(async () => (await studio.exported()).lessons.at(-1).steps?.[0]?.scene.staffing)
    .toEqual({ workflow: 'purchase', data: { amount: 80000 } });
  const file = await studio.exported();
  await studio.open({
    'mine.json': JSON.stringify({ ...file, lessons: [{ ...file.lessons.at(-1), name: 'Mine' }] }),
  });
  await start(studio, 'Mine');
  await expect(view(page)).toContainText('Every plan needs Head and Treasurer');
});
