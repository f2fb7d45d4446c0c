import { execFileSync } from 'node:child_process';
import { largeWorkflow } from '../e2e/large-workflow';
import { watchLongTasks, withStudio } from '../e2e/served';
import type { Studio } from '../e2e/studio';
import { printTable } from './report';

type Row = Record<string, string | number>;

const [ROUNDS, ROUND_MS] = [3, 3000];

/** The times between frames while `act` runs. With a selector, only of the frames in which that is on the page. */
async function frames({ page }: Studio, act: () => Promise<unknown>, selector = 'body'): Promise<Row> {
  const watch = await page.evaluateHandle(`{
    const watch = { times: [], on: true };
    let last;
    const step = (time) => {
      if (last && document.querySelector(${JSON.stringify(selector)})) watch.times.push(time - last);
      last = time;
      if (watch.on) requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
    watch;
  }`);
  await act();
  const times = await watch.evaluate((each) => {
    const seen = each as { times: number[]; on: boolean };
    seen.on = false;
    return seen.times.sort((a, b) => a - b);
  });
  if (times.length < 20) throw new Error(`Only ${times.length} frames showed ${selector}`);
  return {
    frames: times.length,
    'median ms': times[times.length >> 1],
    '95th percentile ms': times[Math.floor(times.length * 0.95)],
    'slowest ms': times.at(-1)!,
  };
}

/** Moves the pointer in every frame. The test runner's mouse would leave frames idle, which flatters the median. */
function circle(x: number, y: number): string {
  return `new Promise((done) => {
    let turn = 0;
    const step = () => {
      const [clientX, clientY] = [${x} + 90 * Math.sin(turn / 15), ${y} + 60 * Math.sin(turn / 10)];
      window.dispatchEvent(new MouseEvent('mousemove', { clientX, clientY, buttons: 1, view: window }));
      if (++turn < 200) requestAnimationFrame(step);
      else done();
    };
    step();
  })`;
}

async function find(studio: Studio, name: string, fitted: boolean): Promise<void> {
  await studio.pick('Find', name);
  if (fitted) await studio.button('Fit to window').click();
  await studio.page.waitForTimeout(500);
}

async function drag(studio: Studio, name: string): Promise<Row> {
  const { page } = studio;
  const { x, y } = await studio.centreOf(studio.node(`transition ${name}`));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 5, y + 5, { steps: 2 });
  const row = await frames(studio, () => page.evaluate(circle(x, y)), '.react-flow__node.dragging');
  await page.mouse.up();
  await studio.button('Undo: Move').click();
  return row;
}

/** Steps along the first lane, so that the tokens travel in sight. */
async function play(studio: Studio): Promise<Row> {
  const fire = async () => {
    for (let step = 0; step < 3; step++) {
      const { x, y } = steps[step];
      await studio.page.mouse.click(x, y);
      await studio.page.waitForTimeout(1100);
    }
  };
  const { x, y, width, height } = (await studio.node('place p0-0').boundingBox())!;
  const steps = [125, 375, 625].map((dx) => ({ x: x + width / 2 + (dx * width) / 40, y: y + height / 2 }));
  const row = await frames(studio, fire, '.travelling-token');
  await studio.button('Clear the run').click();
  return row;
}

async function motion(studio: Studio, lanes: number, length: number): Promise<Row[]> {
  await studio.open({ 'lanes.json': largeWorkflow(lanes, length) });
  await studio.view('Workflows');
  // The search has a table of its own.
  await studio
    .button('Cancel')
    .click({ timeout: 3000 })
    .catch(() => undefined);
  const rows: Row[] = [];
  const middle = `Task ${lanes >> 1}-${length >> 1}`;
  for (const fitted of [true, false]) {
    const about = { nodes: 2 * lanes * length, view: fitted ? 'fitted' : 'zoomed in' };
    await studio.choose('Draw');
    await find(studio, middle, fitted);
    rows.push({ ...about, what: 'dragging', ...(await drag(studio, middle)) });
    await studio.choose('Run');
    await find(studio, 'Task 0-1', fitted);
    rows.push({ ...about, what: 'tokens', ...(await play(studio)) });
  }
  return rows;
}

async function searches(studio: Studio): Promise<Row[]> {
  const { page } = studio;
  await studio.open({ 'lanes.json': largeWorkflow(50, 20) });
  const rows: Row[] = [];
  let budget = 500_000_000;
  for (const [search, view, busy] of [
    ['state space', 'Workflows', '.searching'],
    ['attack', 'Attacks', '.verdict-cell .spinner'],
  ]) {
    await studio.view('Policy');
    const sinceOpening = await watchLongTasks(studio);
    await studio.view(view);
    await page.locator(busy).first().waitFor();
    await page.waitForTimeout(1000);
    const longest = await watchLongTasks(studio);
    // A search that has used up its budget starts again when that is raised.
    const keepSearching = async () => {
      for (let round = 1; round <= ROUNDS; round++) {
        await studio.enter('Most states', String(++budget));
        await page.waitForTimeout(ROUND_MS);
      }
    };
    const seen = await frames(studio, keepSearching, busy);
    rows.push({
      search,
      ...seen,
      'longest task ms': (await longest()) || 'under 50',
      'with opening the view': (await sinceOpening()) || 'under 50',
    });
  }
  return rows;
}

/** A workflow of 2,000 nodes in Chromium, beside one of 24. */
export async function canvas(): Promise<void> {
  execFileSync('npm', ['run', '-s', 'build']);
  printTable('Frames on the canvas', [
    ...(await withStudio((studio) => motion(studio, 50, 20))),
    ...(await withStudio((studio) => motion(studio, 3, 4))),
  ]);
  printTable('The page during a long search on 2,000 nodes', await withStudio(searches));
}
