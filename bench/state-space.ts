import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dataFile } from '../conformance/harness';
import { watchLongTasks, withStudio } from '../e2e/served';
import { expect, type Studio } from '../e2e/studio';
import { DEFAULT_BUDGET, finish } from '../src/analysis/search';
import { explore } from '../src/analysis/state-space/explore';
import { netOf } from '../src/engine/net/net';
import { importFiles } from '../src/formats/import';
import { printTable, timed } from './report';
import { hasSpin, spin } from './spin';

const NETS = ['Kanban-PT-00005', 'FMS-PT-00005', 'SharedMemory-PT-000010', 'Peterson-PT-3', 'MAPK-PT-00008'];

const patiently = expect.configure({ timeout: 300_000 });
const file = (net: string) => ({ name: `${net}.pnml`, bytes: readFileSync(dataFile('nets', `${net}.pnml`)) });

function inNode(name: string) {
  const net = netOf(importFiles([file(name)]).model.workflows[0]);
  const [seconds, { states, bytes, ending, space }] = timed(() =>
    finish(explore(net, DEFAULT_BUDGET, { watchGrowth: true })),
  );
  const peer = hasSpin ? spin(net, space.safe) : undefined;
  assert.deepEqual([ending.kind, peer?.states ?? states], ['complete', states]);
  return { name, seconds, states, bytes, peer };
}

/** Notes how long the worker takes to reply to each call, by the name of the question or of the method. */
const WATCH_WORKER = `{
  const [times, post] = [{}, Worker.prototype.postMessage];
  Worker.prototype.postMessage = function (message, ...rest) {
    const [began, name] = [performance.now(), message.argumentList?.[1]?.value ?? message.path?.[0]];
    const listen = ({ data }) => {
      if (data.id !== message.id) return;
      (times[name] ??= []).push(performance.now() - began);
      this.removeEventListener('message', listen);
    };
    this.addEventListener('message', listen);
    post.call(this, message, ...rest);
  };
  times;
}`;

/** The studio's whole analysis of each net, and then a search that is too long, cancelled at several sizes. */
async function inBrowser(studio: Studio) {
  const watched = await studio.page.evaluateHandle(WATCH_WORKER);
  const times = async (name: string) => ((await watched.jsonValue()) as Record<string, number[]>)[name];
  const open = (net: string) => studio.open({ [file(net).name]: file(net).bytes });
  await open('Kanban-PT-00010');
  await patiently(studio.inspector).toContainText('ran out');
  await studio.enter('Most states', '1000000000');
  const longest = await watchLongTasks(studio);
  for (const wait of [300, 700, 1500, 2500, 4000, 5000]) {
    await studio.page.waitForTimeout(wait);
    await studio.button('Cancel').click();
    await studio.button('Check the net').click();
  }
  const responsiveness = {
    'slowest cancel, ms': Math.max(...(await times('cancel'))),
    'longest task on the page, ms': (await longest()) || 'under 50',
  };

  const seconds = [];
  for (const net of NETS) {
    await open(net);
    await patiently(studio.inspector).toContainText('The bare net has');
    await patiently(studio.inspector.locator('[aria-busy=true], .searching')).toHaveCount(0);
    seconds.push((await times('stateSpace')).at(-1)! / 1000);
  }
  return { seconds, responsiveness };
}

export async function stateSpace(): Promise<void> {
  const runs = NETS.map(inNode);
  const browser = await withStudio(inBrowser);
  printTable(
    'Listing a state space',
    runs.map(({ name, seconds, states, bytes, peer }, index) => ({
      net: name,
      states,
      'Node, states/s': states / seconds,
      'worker, states/s': states / browser.seconds[index],
      'spin, states/s': peer ? states / peer.seconds : 'not installed',
      'Node ÷ spin': peer ? peer.seconds / seconds : '',
      'bytes/state': bytes / states,
      'spin, bytes/state': peer ? peer.bytes / states : '',
    })),
  );
  const product = runs.reduce((all, { seconds, peer }) => (all * (peer?.seconds ?? NaN)) / seconds, 1);
  printTable('Over all', [
    { 'Node ÷ spin, geometric mean': product ** (1 / runs.length), ...browser.responsiveness },
  ]);
}
