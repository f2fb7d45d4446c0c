import { setImmediate } from 'node:timers/promises';

const SLICE = 5;

/** Cuts a long call into slices of a few milliseconds, so that other calls are answered in between. */
export class Pace {
  private due = performance.now() + SLICE;

  async rest(): Promise<void> {
    if (performance.now() < this.due) return;
    await setImmediate();
    this.due = performance.now() + SLICE;
  }
}
