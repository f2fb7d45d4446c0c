import { readFileSync } from 'node:fs';
import { watchLongTasks, withStudio } from '../e2e/served';
import { expect, type Studio } from '../e2e/studio';
import { dataFile, type Case } from './harness';

const patiently = expect.configure({ timeout: 60_000 });

function inBrowser(name: string, steps: (studio: Studio) => Promise<void>): Case {
  return {
    name: `studio/${name}`,
    run: () =>
      withStudio(async (studio) => {
        const longest = await watchLongTasks(studio);
        await steps(studio);
        console.log(`      longest main-thread task: ${await longest()} ms`);
      }),
  };
}

export function browserCases(): Case[] {
  const files = (folder: string, ...names: string[]) =>
    Object.fromEntries(names.map((name) => [name, readFileSync(dataFile(folder, name))]));
  return [
    inBrowser('americas_small', async (studio) => {
      await studio.open(files('roles/americas_small', 'user_role.csv', 'role_operation.csv'));
      await studio.view('Matrices');
      await patiently(studio.inspector).toContainText(
        '105,205 granted pairs, 13,632 of them by several paths',
      );
    }),
    inBrowser('Philosophers-PT-000010', async (studio) => {
      await studio.open(files('nets', 'Philosophers-PT-000010.pnml'));
      await patiently(studio.inspector).toContainText('59,049 states');
      await studio.button('Play').click();
      await patiently(studio.page.getByText('Nothing is enabled now')).toBeVisible();
    }),
  ];
}
