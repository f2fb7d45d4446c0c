// Takes the README's picture from the built studio: `npm run build && npx tsx scripts/screenshot.ts`.
import { withStudio } from '../e2e/served';

await withStudio(async (studio) => {
  await studio.button('Play an attack').click();
  await studio.button(/^Enforce layer 4/).click();
  await studio.page.getByText('Denied at layer 4', { exact: true }).waitFor();
  await studio.page.locator('.react-flow__node.firing').waitFor({ state: 'detached' });
  await studio.page.waitForTimeout(1000);
  await studio.page.mouse.move(0, 0);
  await studio.page.screenshot({ path: 'docs/studio.png', animations: 'disabled' });
});
