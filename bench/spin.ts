import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { incidence } from '../src/engine/net/incidence';
import type { Net } from '../src/engine/net/net';
import { timed } from './report';

export const hasSpin = !spawnSync('spin', ['-V']).error;

/** One process that loops over the transitions, each a single step. A place is a bit if the net is safe. */
function promela(net: Net, safe: boolean): string {
  const steps = incidence(net).map((cells) => {
    const guard = cells.filter(({ taken }) => taken > 0).map(({ place, taken }) => `p${place} >= ${taken}`);
    const changes = cells
      .filter(({ given, taken }) => given !== taken)
      .map(({ place, given, taken }) => `p${place} = p${place} + (${given - taken})`);
    return `:: d_step { ${guard.join(' && ') || 'true'} -> ${changes.join('; ') || 'skip'} }`;
  });
  const places = net.initial.map((tokens, place) => `${safe ? 'bit' : 'byte'} p${place} = ${tokens};`);
  return [...places, 'active proctype net() { end: do', ...steps, 'od }'].join('\n');
}

/** Breadth first, with no reduction, and a hash table that is large enough from the start. Only the search is timed. */
export function spin(net: Net, safe: boolean) {
  const cwd = mkdtempSync(join(tmpdir(), 'fourfold-'));
  writeFileSync(join(cwd, 'net.pml'), promela(net, safe));
  // Without -o2, spin leaves out of the state any place that no guard reads.
  execFileSync('spin', ['-o2', '-a', 'net.pml'], { cwd });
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
