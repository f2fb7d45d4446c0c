import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';
import { expect, Studio, test } from './studio';

const MOST_FIRST_VIEW_BYTES = 350_000;

/** A plain static host, with the studio two folders down. `edition` makes its service worker differ, as a release would. */
async function host() {
  const state = { requested: [] as string[], edition: 1 };
  const serve = sirv('dist/studio', { dev: true });
  const server = createServer((request, response) => {
    const path = /^\/tools\/fourfold(\/.*)/.exec(request.url!)?.[1];
    state.requested.push(path ?? `outside: ${request.url}`);
    if (path === undefined) response.writeHead(404).end();
    else if (path !== '/sw.js') serve(Object.assign(request, { url: path }), response);
    else
      response
        .writeHead(200, { 'Content-Type': 'text/javascript' })
        .end(`${readFileSync('dist/studio/sw.js')}\n// ${state.edition}`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  return { state, stop, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/tools/fourfold/` };
}

test('the first view, with its worker, stays within its budget of JavaScript', async ({ page }) => {
  const { state, stop, url } = await host();
  await page.goto(url);
  await expect(page.getByRole('button', { name: 'Play an attack' })).toBeEnabled();
  await expect(page.getByText('The workflow is sound.')).toBeVisible();
  await expect(page.getByText('No problems')).toBeVisible();
  await page.waitForLoadState('networkidle');
  stop();
  const scripts = [...new Set(state.requested)].filter((path) => path.endsWith('.js'));
  const bytes = scripts.reduce((sum, path) => sum + gzipSync(readFileSync(`dist/studio${path}`)).length, 0);
  console.log(`The first view loads ${bytes} bytes of gzipped JavaScript, in ${scripts.length} files.`);
  expect(scripts.join()).toContain('worker');
  expect(bytes).toBeLessThanOrEqual(MOST_FIRST_VIEW_BYTES);
});

test('a pattern is matched although regular expressions are fetched late', async ({ page, studio }) => {
  const model = await studio.exported();
  model.regulations.push({ id: 'named', condition: 'actor.id.matches("^h.*d$")' });
  await studio.open({ 'patterns.json': JSON.stringify(model) });
  await studio.saved();
  await page.reload();
  await page.getByRole('button', { name: /\d (error|problem)/ }).click();
  await expect(studio.button(/deputy may approve 30,000.* fails/)).toBeVisible();
  await expect(studio.button(/head may approve 80,000.* fails/)).toBeHidden();
});

test.describe('with a service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('from a sub-path it asks no other host, takes an update, and then works with the host gone', async ({
    page,
    context,
  }) => {
    const { state, stop, url } = await host();
    const elsewhere: string[] = [];
    context.on(
      'request',
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(url) || elsewhere.push(request.url()),
    );
    const studio = new Studio(page);
    await page.goto(url);
    await studio.enter('Model name', 'Kept');
    await studio.saved();
    await expect.poll(() => page.evaluate('navigator.serviceWorker.controller !== null')).toBe(true);

    state.edition++;
    await page.reload();
    await page.evaluate('navigator.serviceWorker.ready.then((registration) => void registration.update())');
    const reloaded = page.waitForEvent('load');
    await studio.button('Reload').click();
    await reloaded;
    stop();
    await context.setOffline(true);

    await page.reload();
    await expect(studio.field('Model name')).toHaveValue('Kept');
    await expect(studio.button('Reload')).toBeHidden();
    const before = await studio.node('place Paid').getAttribute('style');
    await studio.button('Auto-layout').click();
    await expect(studio.node('place Paid')).not.toHaveAttribute('style', before!);
    await studio.button('Play an attack').click();
    await expect(page.getByText('The attack works')).toBeVisible();
    await studio.view('Attacks');
    await expect(studio.button('Reachable')).toHaveCount(10);
    await studio.example('Ministry');
    await studio.view('Findings');
    await expect(page.getByRole('button', { name: /Petra is disabled/ })).toBeVisible();
    expect([...elsewhere, ...state.requested.filter((path) => path.startsWith('outside'))]).toEqual([]);
  });
});
