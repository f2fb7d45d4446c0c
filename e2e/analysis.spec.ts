import { expect, test } from './studio';

/** Arcs as "from>to". Transitions start with a capital. */
function pnml(arcs: string): string {
  const pairs = arcs.split(' ').map((arc) => arc.split('>'));
  const nodes = [...new Set(pairs.flat())].map(
    (id) => `<${/^[A-Z]/.test(id) ? 'transition' : 'place'} id="${id}"/>`,
  );
  const links = pairs.map(([from, to], index) => `<arc id="a${index}" source="${from}" target="${to}"/>`);
  return `<pnml><net id="claim">${nodes.join('')}${links.join('')}</net></pnml>`;
}

test('a fault is named, marked and played, and is gone once it is mended', async ({ page, studio }) => {
  await studio.open({
    'claim.pnml': pnml('in>Small Small>left in>Large Large>right left>Join right>Join Join>out'),
  });
  await expect(studio.inspector).toContainText('The workflow is not sound.');
  await expect(studio.node('place in')).toHaveAccessibleName(/1 token/);
  await studio.button('See all checks').click();
  await expect(studio.inspector).toContainText('“Join” can never happen.');
  await expect(studio.node('transition Join')).toContainText('Never happens');

  await studio.button('Play', studio.inspector.getByRole('listitem', { name: 'Deadlock' })).click();
  await expect(page.getByText('Nothing is enabled now.')).toBeVisible();
  await expect(studio.node('place left')).toHaveAccessibleName(/1 token, stuck here/);

  const graph = page.getByRole('radiogroup', { name: 'State graph' });
  await expect(graph.getByRole('radio')).toHaveCount(3);
  await graph.getByRole('radio', { name: 'right: deadlock' }).click();
  await expect(studio.node('place right')).toHaveAccessibleName(/1 token/);
  await page.keyboard.press('ArrowRight');
  await expect(studio.node('place in')).toHaveAccessibleName(/1 token/);
  await studio.node('transition Large').click();
  await expect(graph.getByRole('radio', { checked: true })).toHaveAccessibleName('right: deadlock');

  await studio.pick('Add a place to the goal', 'left');
  await expect(studio.inspector).toContainText('Reachable in 1 step');
  await studio.pick('Add a place to the goal', 'right');
  await expect(studio.inspector).toContainText('Unreachable.');

  await studio.choose('Draw');
  await studio.node('transition Join').click();
  await page.keyboard.press('Delete');
  await expect(studio.inspector).toContainText('The workflow is sound.');
});

test('an unbounded net is recognised, and its loop is played', async ({ studio }) => {
  await studio.open({
    'pile.pnml': pnml('in>Begin Begin>busy busy>Send Send>busy Send>pile pile>Drop busy>End End>out'),
  });
  await studio.button('See all checks').click();
  const fault = studio.inspector.getByRole('listitem', { name: 'Unbounded' });
  await expect(fault).toContainText('Tokens pile up without end in “pile”, by repeating “Send”.');
  await studio.button('Play', fault).click();
  await expect(studio.node('place pile')).toHaveAccessibleName(/3 tokens, piles up/);
});
