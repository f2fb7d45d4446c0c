import { largeWorkflow } from './large-workflow';
import { expect, test } from './studio';

test('a workflow that is too large for elements is still worked by pointer, keyboard and Find', async ({
  page,
  studio,
}) => {
  await studio.open({ 'lanes.json': largeWorkflow(20, 10) });
  await studio.view('Workflows');
  await expect(page.locator('.sketch')).toBeVisible();
  expect(await page.locator('.react-flow__node').count()).toBeLessThan(10);
  const { x, y, width } = (await studio.node('place p0-0').boundingBox())!;
  const at = (across: number, down: number) =>
    [x + ((across + 20) * width) / 40, y + ((down + 20) * width) / 40] as const;
  const drag = async (from: readonly [number, number], to: readonly [number, number], node?: string) => {
    await page.mouse.move(...from);
    if (node) await expect(studio.node(node)).toBeVisible();
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 4 });
    await page.mouse.up();
  };

  await page.mouse.click(...at(295, 450));
  await expect(studio.field('Weight', studio.inspector)).toBeVisible();
  await page.mouse.click(...at(375, 450));
  await expect(studio.field('Name', studio.inspector)).toHaveValue('Task 5-1');

  // The box takes the lower ten lanes, which are too many to get elements.
  await drag(at(-80, 860), at(2460, 1760));
  await drag(at(375, 990), at(375, 1190), 'transition Task 11-1');
  const { lanes } = (await studio.exported()).layout.workflows;
  const drop = lanes['t11-1'][1] - 990;
  expect(drop).toBeGreaterThan(100);
  expect([lanes['p9-0'][1], lanes['p10-0'][1], lanes['t19-9'][1]]).toEqual([810, 900 + drop, 1710 + drop]);
  await studio.button('Undo: Move').click();
  await expect(studio.button('Undo')).toBeDisabled();

  await studio.node('place p0-0').focus();
  for (const next of ['p0-1', 'p0-2', 'p0-3']) {
    await expect(studio.node(`place ${next}`)).toBeAttached();
    await page.keyboard.press('Tab');
    await expect(studio.node(`place ${next}`)).toBeFocused();
  }
  await page.keyboard.press('Enter');
  await expect(studio.field('Id', studio.inspector)).toHaveValue('p0-3');

  await studio.choose('Run');
  await studio.pick('Find', 'Task 12-0');
  await expect(page.locator('.sketch')).toBeHidden();
  await studio.node('transition Task 12-0').press('Enter');
  await expect(studio.node('place p12-1')).toHaveAccessibleName(/1 token/);
});

test('a task takes its boundary events along', async ({ page, studio }) => {
  await studio.open({
    'a.bpmn': `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">
      <startEvent id="s"/><task id="t" name="Check"/><endEvent id="e" name="Done"/><endEvent id="f"/>
      <boundaryEvent id="b" name="Late" attachedToRef="t"><timerEventDefinition/></boundaryEvent>
      <sequenceFlow id="f1" sourceRef="s" targetRef="t"/><sequenceFlow id="f2" sourceRef="t" targetRef="e"/>
      <sequenceFlow id="f3" sourceRef="b" targetRef="f"/></process></definitions>`,
  });
  const nodes = ['transition Check', 'transition Late', '\\w+ Done'].map((name) => studio.node(name).first());
  const { x, y } = await studio.centreOf(nodes[0]);
  const tops = () => Promise.all(nodes.map(async (node) => (await node.boundingBox())!.y));
  const before = await tops();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 100, { steps: 5 });
  await page.mouse.up();
  await expect(studio.button('Undo: Move')).toBeEnabled();
  const [task, event, end] = (await tops()).map((top, index) => before[index] - top);
  expect(task).toBeGreaterThan(50);
  expect(event).toBeCloseTo(task, 0);
  expect(end).toBe(0);
});
