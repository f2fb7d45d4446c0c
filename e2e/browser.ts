import { chromium, type LaunchOptions } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The headless shell draws no window of its own round each page, which makes the tests a third quicker. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

/** Finds a Chromium, or installs one: FOURFOLD_CHROMIUM, then PATH, then Playwright's own, then the one in npm. */
export async function launchOptions(): Promise<LaunchOptions> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  process.env.FOURFOLD_CHROMIUM ??=
    [...onPath, chromium.executablePath()].find(existsSync) ?? (await install());
  return { executablePath: process.env.FOURFOLD_CHROMIUM };
}

async function install(): Promise<string> {
  if (process.platform === 'linux' && process.arch === 'x64') {
    // With this set, the package also unpacks the system libraries that its Chromium needs.
    process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
    return (await import('@sparticuz/chromium')).default.executablePath();
  }
  spawnSync('npx playwright install chromium', { shell: true, stdio: 'inherit' });
  return chromium.executablePath();
}
