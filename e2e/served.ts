import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { launchOptions } from './browser';
import { Studio } from './studio';

/** Serves the built studio and opens it, for scripts that run outside the test runner. */
export async function withStudio<Result>(use: (studio: Studio) => Promise<Result>): Promise<Result> {
  const server = spawn(process.execPath, ['dist/cli.js', 'studio', '--port', '0', '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await chromium.launch(await launchOptions());
  try {
    const [announcement] = await once(server.stdout, 'data');
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
    await page.goto(JSON.parse(String(announcement)).url);
    const studio = new Studio(page);
    await studio.saved();
    return await use(studio);
  } finally {
    await browser.close();
    server.kill();
  }
}

/** Starts watching for tasks that block the page. The result gives the longest so far, in ms; 0 if none passed 50. */
export async function watchLongTasks({ page }: Studio): Promise<() => Promise<number>> {
  const durations = await page.evaluateHandle(`{
    const seen = [0];
    new PerformanceObserver((list) => seen.push(...list.getEntries().map((entry) => entry.duration))).observe({ type: 'longtask' });
    seen;
  }`);
  return async () => Math.max(...((await durations.jsonValue()) as number[]));
}
