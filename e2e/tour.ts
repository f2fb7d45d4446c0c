import type { Locator } from '@playwright/test';
import { expect, type Studio } from './studio';

export async function settled({ page }: Studio) {
  await expect(page.locator('.view > *').first()).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
}

/**
 * Opens every view, its tabs and their tabs. It finds them on the
 * page, so a new one is covered as soon as it exists. Returns the places, as "View / Tab".
 */
export async function tour(studio: Studio, visit: (place: string) => Promise<void>, views = /./) {
  const { page } = studio;
  const places: string[] = [];
  const groups = page.locator('main [role=radiogroup]:is(.tabs, .segmented)');
  const nameOf = (each: Locator) =>
    each.evaluate((element) => element.ariaLabel ?? element.textContent!.trim());

  const explore = async (place: string, known: Set<string>) => {
    await settled(studio);
    const labels = await groups.evaluateAll((all) => all.map((each) => each.ariaLabel!));
    const label = labels.find((each) => !known.has(each));
    if (label === undefined) return places.push(place) && visit(place);
    known.add(label);
    const radios = groups
      .and(page.getByLabel(label, { exact: true }))
      .first()
      .getByRole('radio');
    for (let index = 0; index < (await radios.count()); index++) {
      const name = await nameOf(radios.nth(index));
      await radios.nth(index).click();
      await explore(`${place} / ${name}`, known);
    }
  };
  for (const view of await page.getByRole('navigation').first().getByRole('link').allInnerTexts()) {
    if (!views.test(view)) continue;
    await studio.view(view.trim());
    await explore(view.trim(), new Set());
  }
  return places;
}
