import { CLAIM } from '../src/formats/bpmn/testing/diagrams';
import { expect, test } from './studio';

test('a BPMN diagram opens in its lanes, plays, and can be attacked', async ({ studio, page }) => {
  await studio.open({ 'claim.bpmn': CLAIM });
  await expect(page.locator('.net-backdrop')).toHaveText(['Insurer', 'Clerk', 'Manager', 'Archive']);

  await studio.choose('Run');
  await studio.node('transition To Record, can fire').click();
  await studio.node('transition Record, can fire').click();
  await studio.node('transition To Approve, can fire').click();
  await expect(studio.node('transition Approve, denied at layer 3')).toBeVisible();

  await studio.choose('Draw');
  await studio.node('transition Notify, only approximated').click();
  await expect(studio.inspector).toContainText('Here it runs once');
  await studio.button(/1 (problem|warning)/).click();
  await expect(studio.button(/^warning: “Notify” only approximates/)).toBeVisible();
  await studio.button('Accept it as drawn').click();
  await expect(studio.node('transition Notify, only approximated')).toBeHidden();

  await studio.view('Attacks');
  await expect(page.getByText('One person takes Diagram to “end” alone')).toBeVisible();
});

test('a model with a final marking comes back from PNML as it was', async ({ studio }) => {
  await studio.pick('Add final marking', 'Paid');
  await expect(studio.inspector).toContainText('complete in exactly this marking');
  const before = await studio.exported();
  expect(before.workflows[0].finalMarkings).toHaveLength(1);

  await studio.open({ 'purchase.pnml': await studio.exportAs('PNML') });
  expect(await studio.exported()).toEqual(before);
});
