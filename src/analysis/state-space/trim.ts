import { fire, isEnabled, type Net } from '../../engine/net/net';
import type { Search } from '../search';

/** How many token counts may be worked out in all, and between two yields. */
const [MOST_WORK, SLICE] = [100_000_000, 500_000];

/** Leaves out of a run each step that it can do without, along with the later ones that this disables. */
export function* trimmed(
  net: Net,
  run: number[],
  arrives: (marking: Int32Array) => boolean,
): Search<number[]> {
  let [work, pausedAt] = [0, 0];
  for (let omit = run.length - 1; omit >= 0 && work < MOST_WORK; omit = Math.min(omit, run.length) - 1) {
    let marking = net.initial;
    const shorter: number[] = [];
    for (const [step, index] of run.entries()) {
      if (step === omit || !isEnabled(net.transitions[index]!, marking)) continue;
      marking = fire(net.transitions[index]!, marking);
      shorter.push(index);
      if ((work += 20 + marking.length) - pausedAt < SLICE) continue;
      pausedAt = work;
      if (yield 0) return run;
    }
    if (arrives(Int32Array.from(marking))) run = shorter;
  }
  return run;
}
