import AxeBuilder from '@axe-core/playwright';
import type { Locator } from '@playwright/test';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { writeModelFile } from '../src/formats/model-file/write';
import { AWKWARD, awkwardModel, chainFile, crowdFile } from '../src/formats/testing/awkward';
import { fourfold } from './cli';
import { expect, test, type Studio } from './studio';

const AWKWARD_FILE = { 'awkward.json': writeModelFile(awkwardModel()) };
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

async function openDialog(studio: Studio, item: string) {
  await studio.button('Export').click();
  await studio.page.getByRole('menuitem', { name: item }).click();
  return studio.page.getByRole('dialog');
}

/** The text in the SVG that a menu saves, read as XML. */
async function picture(studio: Studio, menu: Locator) {
  await menu.click();
  const svg = await studio.download(studio.button('A picture, as SVG'));
  return studio.page.evaluate((source) => {
    const parsed = new DOMParser().parseFromString(source, 'image/svg+xml');
    if (parsed.querySelector('parsererror, img, script, foreignObject')) throw new Error('Not plain SVG');
    return [...parsed.querySelectorAll('text, title')].map(({ textContent }) => textContent);
  }, svg);
}

async function png(studio: Studio, menu: Locator) {
  await menu.click();
  const saving = studio.page.waitForEvent('download');
  await studio.button('A picture, as PNG').click();
  const download = await saving;
  const bytes = readFileSync(await download.path());
  expect(bytes.toString('latin1', 1, 4)).toBe('PNG');
  return { name: download.suggestedFilename(), width: bytes.readUInt32BE(16) };
}

test('the report is one inert page in which names are text, and the command line writes the same', async ({
  studio,
  page,
  context,
}, info) => {
  await studio.open(AWKWARD_FILE);
  const modelFile = await studio.exportAs('Model file');
  await openDialog(studio, 'Report');
  const html = await studio.download(studio.button('Make the report'));
  await expect(page.getByRole('dialog')).toContainText('with all four layers enforced: 6 stopped');
  await page.keyboard.press('Escape');
  await expect(studio.button('Export')).toBeFocused();

  const [model, output] = [info.outputPath('model.json'), info.outputPath('report.html')];
  writeFileSync(model, modelFile);
  const run = fourfold('report', model, '-o', output, '--json');
  expect([run.status, run.json().hash]).toEqual([0, sha256(modelFile)]);
  expect(sha256(fourfold('export', model, '--to', 'json').stdout)).toBe(sha256(modelFile));
  const body = (text: string) => text.slice(text.indexOf('<h1>'), text.indexOf('<h3>Bounds'));
  expect(body(readFileSync(output, 'utf8'))).toBe(body(html));

  const reader = await context.newPage();
  const requests: string[] = [];
  reader.on('request', (request) => requests.push(request.url()));
  await reader.goto(`file://${output}`);
  await expect(reader.getByRole('heading', { level: 1 })).toHaveText(AWKWARD[0]!);
  await expect(reader.locator('script, img')).toHaveCount(0);
  await expect(reader.locator('figure > svg')).toHaveCount(3);
  for (const name of AWKWARD) await expect(reader.locator('table.grid')).toContainText(name);
  expect(requests).toHaveLength(1);
  expect(
    (await new AxeBuilder({ page: reader }).analyze()).violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    ),
  ).toEqual([]);
  await reader.emulateMedia({ media: 'print' });
  await reader.setViewportSize({ width: 672, height: 900 });
  expect(await reader.evaluate(() => document.documentElement.scrollWidth)).toBe(672);

  const short = fourfold('report', model, '-o', output, '--max-states', '1', '--json');
  expect([short.status, short.json().complete]).toEqual([3, false]);
});

test('a report is asked for in the command palette, shows its progress, and can be cancelled', async ({
  studio,
  page,
}) => {
  await studio.example('Investment bank');
  let downloads = 0;
  page.on('download', () => downloads++);
  await page.keyboard.press('ControlOrMeta+K');
  await studio.typeInPicker('Make a report');
  await studio.button('Make the report').click();
  await expect(page.getByText(/^[1-9]\d?% of the searches/)).toBeVisible();
  await studio.button('Cancel').click();
  await studio.enter('Most states', '1');
  expect(await studio.download(studio.button('Make the report'))).toContain('a budget of its own: 1 state,');
  await expect(page.getByRole('dialog')).toContainText('Some of its answers are unknown');
  expect(downloads).toBe(1);
});

test('a link opens as a new model at its view, once, in a new tab or an open one', async ({
  studio,
  page,
  browser,
}) => {
  await studio.open(AWKWARD_FILE);
  const sent = await studio.exportAs('Model file');
  await studio.choose('Analyse');
  await studio.depth(2);
  await openDialog(studio, 'Link');
  const link = await studio.field('Link').inputValue();

  const stranger = await browser.newPage();
  await stranger.goto(link);
  await expect(stranger.getByLabel('Model name')).toHaveValue(AWKWARD[0]!);
  await expect(stranger.getByRole('radio', { name: 'Analyse' })).toBeChecked();
  await expect(stranger.getByRole('radio', { name: 'Depth 2: enforce' })).toBeChecked();
  await stranger.close();

  await page.keyboard.press('Escape');
  await studio.enter('Model name', 'Mine');
  await studio.view('Matrices');
  await page.goto(link);
  await expect(studio.field('Model name')).toHaveValue(AWKWARD[0]!);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Workflows');
  await studio.saved();
  expect(page.url()).not.toContain('/link/');
  await page.reload();
  expect(await studio.exportAs('Model file')).toBe(sent);
  await page.goBack();
  await expect(studio.field('Model name')).toHaveValue('Mine');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Matrices');
  await studio.button('Models').click();
  await expect(page.getByRole('dialog').getByText(AWKWARD[0]!, { exact: true })).toHaveCount(1);
});

test('a link past a limit, cut off or newer is refused, and the open model stays', async ({
  studio,
  page,
}) => {
  const data = deflateSync(' '.repeat(5_000_000)).toString('base64url');
  for (const [fragment, message] of [
    [`1/${data.length}/${data}`, 'more than the limit of 1 MB'],
    [`1/${data.length}/${data.slice(0, 99)}`, 'The link is cut off'],
    ['1/8/AAAAAAAA', 'The link is damaged'],
    ['2/new', 'Update Fourfold'],
  ] as const) {
    await page.goto(`/#/link/${fragment}`);
    await expect(page.getByRole('dialog', { name: 'The link cannot be opened' })).toContainText(message);
    await studio.button('OK').click();
    await expect(studio.field('Model name')).toHaveValue('Purchasing office');
  }
  await page.goto('about:blank');
  await page.goto('/#/link/1/500/abc');
  await expect(page.getByRole('dialog')).toContainText('3 of its 500 characters');
  await studio.button('OK').click();

  await studio.open({ 'crowd.json': JSON.stringify(crowdFile(12_000)) });
  await expect(await openDialog(studio, 'Link')).toContainText('too large for a link');
  expect(JSON.parse(await studio.download(studio.button('Download the model file'))).users).toHaveLength(
    12_000,
  );
  await page.keyboard.press('Escape');

  await studio.view('Matrices');
  expect((await picture(studio, studio.button('Download'))).join(' ')).toContain('all 12,000 rows');
  await expect(page.getByText('all of it in shaded tiles')).toBeVisible();
});

test('each picture shows what its view shows, with names as text', async ({ studio, page }) => {
  await studio.open(AWKWARD_FILE);
  const menu = (name: string) => studio.button(new RegExp(`^Save a picture: ${name}`));
  const names = expect.arrayContaining(['=1+1', '__proto__']);

  await studio.choose('Analyse');
  await page.locator('.react-flow__node.ready').click();
  await expect(studio.node('place =1\\+1, 1 token')).toBeVisible();
  expect(await picture(studio, menu('Workflow'))).toEqual(
    expect.arrayContaining(['place =1+1, 1 token', `place ${AWKWARD[0]}, 0 tokens`]),
  );
  expect(await picture(studio, menu('State graph'))).toEqual(names);

  await studio.choose('Run');
  await studio.button('Incidence').click();
  expect(await picture(studio, menu('Incidence'))).toEqual(names);

  await studio.view('Organisation');
  expect(await picture(studio, menu('Organisation'))).toEqual(names);
  expect((await png(studio, menu('Organisation'))).width).toBeGreaterThan(1800);

  await studio.view('Matrices');
  await studio.field('Filter the rows').fill('=1');
  await expect(page.getByRole('rowheader')).toHaveCount(1);
  expect((await picture(studio, studio.button('Download'))).filter((text) => /^[01]$/.test(text))).toEqual([
    '1',
    '1',
    '0',
    '0',
  ]);

  await studio.view('Attacks');
  await expect(studio.button('Searching')).toHaveCount(0);
  await studio.button('Reachable').first().click();
  const grid = await picture(studio, menu('Threat grid'));
  expect(grid).toEqual(expect.arrayContaining(AWKWARD));
  expect(grid.filter((text) => text === 'Reachable')).toHaveLength(await studio.button('Reachable').count());
  expect(await picture(studio, menu('Workflow'))).toEqual(names);
  await studio.choose('Organisation');
  expect(await picture(studio, menu('Path'))).toEqual(names);

  await studio.view('Learn');
  await studio.choose('Layers compared');
  expect(await picture(studio, menu('Layers'))).toEqual(
    expect.arrayContaining([AWKWARD[0], '8 of 16 pairs']),
  );

  await studio.example('Records');
  await studio.view('Policy');
  await studio.choose('Profiles');
  await studio.pick('Principal', 'Maya');
  await expect(page.getByRole('region', { name: 'View', exact: true })).toContainText('••••5521');
  expect(await picture(studio, menu('View'))).toEqual(expect.arrayContaining(['••••5521', '(hidden)']));
});

test('a drawing too large for the screen is saved whole, and shrunk to fit in a PNG', async ({
  studio,
  page,
}) => {
  await studio.open({ 'chain.json': JSON.stringify(chainFile(250)) });
  const menu = studio.button('Save a picture: Workflow chain');
  expect((await picture(studio, menu)).filter((text) => /^[pt]\d+$/.test(text))).toHaveLength(501);
  const { name, width } = await png(studio, menu);
  expect([name, width > 16_000, width <= 16_384]).toEqual(['chain-workflow.png', true, true]);
  await expect(page.getByText('to fit in a PNG')).toBeVisible();
});
