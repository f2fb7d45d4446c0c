import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser';

const port = Number(process.env.FOURFOLD_TEST_PORT ?? 4455);

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  workers: 2,
  forbidOnly: !!process.env.CI,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    viewport: { width: 1280, height: 720 },
    // It would copy the whole build into the cache of every test.
    serviceWorkers: 'block',
    actionTimeout: 15_000,
    launchOptions: await launchOptions(),
    screenshot: 'only-on-failure',
  },
  webServer: { command: `node dist/cli.js studio --port ${port}`, port },
});
