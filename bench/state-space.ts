import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DEFAULT_BUDGET, finish } from '../src/analysis/search';
import { explore } from '../src/analysis/state-space/explore';
import type { Net } from '../src/engine/net/net';
import { printTable, timed } from './report';

/** Philosophers who take either fork first. It has 3^n states. */
function philosophers(count: number): Net {
  const places = Array.from({ length: 5 * count }, (_, index) => `p${index}`);
  const arcs = (list: number[]) => list.map((place) => ({ place, weight: 1 }));
  const transitions = Array.from({ length: count }, (_, i) => {
    const [think, left, hasLeft, hasRight, eat] = [0, 1, 2, 3, 4].map((offset) => 5 * i + offset);
    const right = (left + 5) % places.length;
    return [
      [[think, left], [hasLeft]],
      [[think, right], [hasRight]],
      [[hasLeft, right], [eat]],
      [[hasRight, left], [eat]],
      [[eat], [think, left, right]],
    ].map(([from, to], j) => ({
      id: `t${5 * i + j}`,
      inputs: arcs(from),
      outputs: arcs(to),
      inhibitors: [],
      resets: [],
      broken: false,
    }));
  });
  return {
    places,
    transitions: transitions.flat(),
    initial: places.map((_, index) => (index % 5 < 2 ? 1 : 0)),
  };
}

/** Breadth first, with no reduction and one bit per place. Generating and compiling are not timed. */
function spin({ places, transitions, initial }: Net) {
  const steps = transitions.map(({ inputs, outputs }) => {
    const changes = [
      ...inputs.map(({ place }) => `p${place}--`),
      ...outputs.map(({ place }) => `p${place}++`),
    ];
    return `:: d_step { ${inputs.map(({ place }) => `p${place}`).join(' && ')} -> ${changes.join('; ')} }`;
  });
  const cwd = mkdtempSync(join(tmpdir(), 'fourfold-'));
  const declarations = places.map((_, index) => `bit p${index} = ${initial[index]};`);
  writeFileSync(
    join(cwd, 'net.pml'),
    [...declarations, 'active proctype net() { end: do', ...steps, 'od }'].join('\n'),
  );
  execFileSync('spin', ['-a', 'net.pml'], { cwd });
  execFileSync(
    'cc',
    ['-O2', '-w', '-DBFS', '-DSAFETY', '-DNOREDUCE', '-DMEMLIM=8000', '-o', 'pan', 'pan.c'],
    { cwd },
  );
  const [seconds, output] = timed(() => String(execFileSync('./pan', ['-w24'], { cwd })));
  rmSync(cwd, { recursive: true });
  const figure = (pattern: RegExp) => Number(pattern.exec(output)![1]);
  return {
    seconds,
    states: figure(/(\S+) states, stored/),
    bytes: figure(/(\S+)\s+total actual memory/) * 2 ** 20,
  };
}

export function stateSpace(): void {
  const hasSpin = !spawnSync('spin', ['-V']).error;
  const rows = [13, 14].map((count) => {
    const net = philosophers(count);
    const [seconds, { states, bytes }] = timed(() =>
      finish(explore(net, DEFAULT_BUDGET, { watchGrowth: true })),
    );
    const peer = hasSpin ? spin(net) : undefined;
    assert.deepEqual([states, peer?.states ?? states], [3 ** count, 3 ** count]);
    return {
      net: `${count} philosophers`,
      states,
      'Fourfold, states/s': states / seconds,
      'Fourfold, bytes/state': bytes / states,
      'spin, states/s': peer ? states / peer.seconds : 'not installed',
      'spin, bytes/state': peer ? peer.bytes / states : 'not installed',
    };
  });
  printTable('Listing a state space', rows);
}
