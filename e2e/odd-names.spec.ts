import { strFromU8, unzipSync } from 'fflate';
import { readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { SaxesParser } from 'saxes';
import { fourfold } from './cli';
import { MARKUP, ODD, oddModelFile } from './odd-names';
import { expect, test, type Studio } from './studio';
import { settled, tour } from './tour';

test.beforeEach(({ studio }) => studio.open({ 'odd.json': oddModelFile() }));

/** A name that ran as markup leaves an image behind, and one that was looked up in an object leaves these words. */
async function staysText({ page }: Studio, place: string) {
  expect.soft(await page.locator('img[src=x]').count(), place).toBe(0);
  expect
    .soft(await page.locator('body').innerText(), place)
    .not.toMatch(/\[object |native code|\bundefined\b|\bNaN\b|&lt;|This view failed/);
}

/** All the text and attribute values of well-formed XML. */
function textsIn(xml: string) {
  const [parser, texts] = [new SaxesParser(), [] as string[]];
  parser.on('text', (text) => texts.push(text));
  parser.on('opentag', ({ name, attributes }) => {
    expect(['img', 'f']).not.toContain(name);
    texts.push(...Object.values(attributes));
  });
  parser.write(xml).close();
  return texts;
}

function cellsIn(csv: string) {
  const cells = Papa.parse<string[]>(csv.trim()).data.flat();
  expect(cells.filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
  return cells;
}

function saved(name: string, content: string) {
  writeFileSync(test.info().outputPath(name), content);
  return test.info().outputPath(name);
}

test('odd names and ids stay text in every view, tab and inspector', async ({ page, studio }) => {
  test.slow();
  await expect(page.getByText('No problems')).toBeVisible();
  const showing: string[] = [];
  await tour(studio, async (place) => {
    await staysText(studio, place);
    if ((await page.getByRole('main').innerText()).includes(MARKUP)) showing.push(place.split(' / ')[0]);
    const first = page.locator('main :is(.list-row, [role=gridcell], .react-flow__node:visible)').first();
    if ((await first.count()) === 0) return;
    await first.dispatchEvent('click');
    await settled(studio);
    await staysText(studio, `${place}, with a selection`);
    if (await page.getByRole('dialog').isVisible()) await page.keyboard.press('Escape');
  });
  expect(showing).toEqual(
    expect.arrayContaining(['Organisation', 'Policy', 'Workflows', 'Decide', 'Matrices', 'Attacks']),
  );

  for (const name of ODD.slice(0, 3)) {
    await page.keyboard.press('Control+K');
    await studio.typeInPicker(name);
    await expect(studio.field('Id', studio.inspector)).toHaveValue(name);
  }
  await studio.saved();
  const before = await studio.exported();
  await page.reload();
  await expect(studio.field('Name', studio.inspector)).toHaveValue('=1+1');
  expect(await studio.exported()).toEqual(before);
  expect(await page.evaluate(() => Object.keys(Object.prototype))).toEqual([]);
});

test('odd names change no answer, and stay text in every export', async ({ page, studio }) => {
  test.slow();
  await studio.view('Attacks');
  const overLimit = page.getByRole('row', { name: '=1+1 5' }).first().locator('.verdict-cell');
  await expect(overLimit).toHaveText(['Reachable', 'Stopped', 'Reachable', 'Stopped']);
  await overLimit.nth(2).click();
  await expect(studio.inspector).toContainText(`=1+1 does “${MARKUP}” under a delegation`);
  await staysText(studio, 'an attack');
  await studio.depth(4);

  const model = await studio.exported();
  expect(model).toEqual(JSON.parse(oddModelFile()));
  const pnml = await studio.exportAs('PNML');
  expect(textsIn(pnml)).toEqual(expect.arrayContaining(ODD));
  expect(textsIn(await studio.exportAs('XACML'))).toEqual(expect.arrayContaining(ODD.slice(0, 4)));

  await studio.view('Matrices');
  await studio.button('Download').click();
  expect(cellsIn(await studio.download(studio.button('A list of its cells, as CSV')))).toEqual(
    expect.arrayContaining(['__proto__', MARKUP, "'=1+1"]),
  );
  await studio.button('Download').click();
  const workbook = page.waitForEvent('download');
  await studio.button('The grid, as XLSX').click();
  const parts = Object.values(unzipSync(readFileSync(await (await workbook).path())));
  expect(parts.flatMap((part) => textsIn(strFromU8(part)))).toEqual(expect.arrayContaining(ODD));
  await studio.view('Findings');
  await studio.button('Download').click();
  expect(cellsIn(await studio.download(studio.button('As CSV')))).toContain("'=1+1 7");

  await studio.view('Policy');
  await studio.choose('XACML');
  await studio.button('Use a sample').click();
  await expect(page.getByRole('list', { name: 'Evaluation' })).toBeVisible();
  await staysText(studio, 'an XACML evaluation');
  await studio.choose('Profiles');
  await studio.pick('Principal', '=1+1 5');
  await studio.choose('XML');
  await settled(studio);
  expect(textsIn(await studio.download(studio.button('Download')))).toContain(MARKUP);
  await studio.choose('JSON');
  await settled(studio);
  expect(JSON.stringify(JSON.parse(await studio.download(studio.button('Download'))))).toContain(MARKUP);

  await studio.view('Workflows');
  await studio.choose('Run');
  await studio.pick('Actor', MARKUP);
  await studio.node('transition __proto__').click();
  await studio.pick('Actor', '=1+1');
  await page.getByLabel(`transition ${MARKUP}, can fire`).click();
  await studio.button('Attach document').click();
  await studio.upload({ [MARKUP]: 'order' }, studio.button('Document'));
  await studio.button('Make a key and sign').click();
  const record = await studio.download(studio.button('Download'));
  const key = saved('key.pem', await studio.download(studio.button('Download the public key')));
  await staysText(studio, 'evidence');
  await page.keyboard.press('Escape');
  const evidence = ['--evidence', saved('record.json', record), '--key', key, '--json'];
  expect(fourfold('verify', saved('order', 'order'), ...evidence).json()).toMatchObject({
    valid: true,
    reason: expect.stringContaining('under a delegation from __proto__'),
  });

  await studio.button('Execution list').click();
  const executions = await studio.download(studio.button('CSV'));
  expect(cellsIn(executions)).toEqual(expect.arrayContaining([MARKUP, "'=1+1", '__proto__']));
  await studio.button('Signed').click();
  await studio.button('Sign').click();
  const list = await studio.download(studio.button('Download'));
  expect(fourfold('verify', saved('list.json', list), '--key', key).status).toBe(0);
  await page.keyboard.press('Escape');

  await studio.view('Audit');
  const log = `case,activity,user\n=1+1,__proto__,__proto__\n=1+1,${MARKUP},__proto__`;
  await studio.upload({ 'log.csv': log }, studio.button('Open a log'));
  await studio.field('Check').selectOption('model');
  await expect(page.getByRole('list', { name: 'By rule' })).toContainText(`Separation: ${MARKUP}`);
  await staysText(studio, 'an audit');
  expect(cellsIn(await studio.download(studio.button(/CSV/)))).toContain("'=1+1");

  await studio.open({ 'odd.pnml': pnml });
  expect(await studio.exported()).toEqual(model);
});
