import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withStudio } from '../e2e/served';
import type { Studio } from '../e2e/studio';
import { writeModelFile } from '../src/formats/model-file/write';
import { largeOrganisation } from './organisations';
import { printTable } from './report';

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Waits in the page, frame by frame, since the test runner's own polling backs off to whole seconds. */
function until({ page }: Studio, selector: string) {
  return page.evaluate(`new Promise((done) => {
    const look = () => (document.querySelector(${JSON.stringify(selector)}) ? done() : requestAnimationFrame(look));
    look();
  })`);
}

const cellsShown = (studio: Studio) =>
  until(studio, '[role=grid][aria-busy=false] [role=gridcell]:not(.pending)');

async function seconds(act: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await act();
  return (performance.now() - began) / 1000;
}

/** From a click or a key to the frame after the one in which the cell has changed. */
function timeChange({ page }: Studio, trigger: string): Promise<number> {
  return page.evaluate(`new Promise((done) => {
    const cell = () => document.querySelector('[role=gridcell][aria-selected=true]');
    const [before, began] = [cell().ariaLabel, performance.now()];
    ${trigger};
    const look = () => requestAnimationFrame(cell().ariaLabel === before ? look : () => done(performance.now() - began));
    look();
  })`);
}

/**
 * T is not edited directly. The first user gets the first operation by two new links, and undo and redo of the later
 * one then change that cell of T while the totals are being counted. Each link takes a turn as the later one.
 */
async function editsInT(studio: Studio): Promise<number[]> {
  const { page } = studio;
  const firstCell = async (matrix: RegExp) => {
    await studio.choose(matrix);
    await cellsShown(studio);
    await page.getByRole('gridcell').first().click();
    await cellsShown(studio);
  };
  const times: number[] = [];
  for (const matrices of [
    [/^R_?O/, /^U_?D/],
    [/^U_?D/, /^R_?O/],
  ]) {
    for (const matrix of [...matrices, /^T:/]) await firstCell(matrix);
    for (let step = 0; step < 7; step++) {
      await page.waitForTimeout(300);
      times.push(
        await timeChange(
          studio,
          `document.querySelector('button[aria-label^=${step % 2 ? 'Redo' : 'Undo'}]').click()`,
        ),
      );
    }
    await page.getByRole('button', { name: /^Undo/ }).click();
  }
  // The cursor's panels would otherwise take part of the room for scrolling.
  await studio.choose(/^U_?P/);
  await studio.choose(/^T:/);
  await cellsShown(studio);
  return times;
}

const SCROLL = `new Promise((done) => {
  const [grid, times] = [document.querySelector('[role=grid]'), []];
  const step = (time) => {
    grid.scrollBy(10, 60);
    if (times.push(time) < 300) requestAnimationFrame(step);
    else done(times.slice(1).map((each, index) => each - times[index]));
  };
  requestAnimationFrame(step);
})`;

/** The most memory that the tab's process, workers included, has had resident. Linux only. */
async function peakMegabytes({ page }: Studio): Promise<number> {
  const session = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const peaks = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))![1]) / 1024);
  return Math.max(...peaks);
}

async function measure(studio: Studio, file: string) {
  const { page } = studio;
  const chooser = page.waitForEvent('filechooser');
  await studio.button('Import').click();
  const imported = await seconds(async () => {
    await (await chooser).setFiles(file);
    await until(studio, 'dialog footer .primary');
    await studio.button('Open as a new model').click();
    await until(studio, '[aria-label^="Organisation"] .org-node');
  });
  await studio.view('Matrices');
  await studio.saved();
  const reopened = await seconds(() => page.reload().then(() => cellsShown(studio)));

  const edits: number[] = [];
  for (const [matrix, column] of [
    [/^U_?P/, 1],
    [/^U_?D/, 2],
  ] as const) {
    await studio.choose(matrix);
    await cellsShown(studio);
    await page.getByRole('grid').press('ArrowDown');
    for (let step = 0; step < 5; step++) {
      await page.getByRole('grid').press(step < column ? 'ArrowRight' : 'ArrowDown');
      edits.push(await timeChange(studio, 'cell().click()'));
      await page.waitForTimeout(300);
    }
  }
  const inT = await editsInT(studio);
  const frames = (await page.evaluate(SCROLL)) as number[];
  const totals = await seconds(() => page.getByText('granted pairs').waitFor({ timeout: 120_000 }));
  await studio.view('Findings');
  const findings = await seconds(() => until(studio, '.finding-list, .empty-state'));
  return {
    'import and open, s': imported,
    'reopen, s': reopened,
    'edit, median ms': median(edits),
    'edit, slowest ms': Math.max(...edits),
    'edit in T, median ms': median(inT),
    'edit in T, slowest ms': Math.max(...inT),
    'scroll frame, median ms': median(frames),
    'totals, further s': totals,
    'findings, s': findings,
    'peak MB': await peakMegabytes(studio),
  };
}

/** The large organisation in Chromium, beside the same with a hundredth of its users. */
export async function browser(): Promise<void> {
  execFileSync('npm', ['run', '-s', 'build']);
  const [folder, model] = [mkdtempSync(join(tmpdir(), 'fourfold-')), largeOrganisation()];
  const rows = [];
  for (const users of [100_000, 1000]) {
    const file = join(folder, 'model.json');
    writeFileSync(file, writeModelFile({ ...model, users: model.users.slice(0, users) }));
    rows.push({ users, ...(await withStudio((studio) => measure(studio, file))) });
  }
  rmSync(folder, { recursive: true });
  printTable('A large organisation in the studio', rows);
}
