import { expose } from 'comlink';
import type { Search } from '../analysis/search';
import { applyChanges } from '../model/changes';
import { InputError } from '../model/input-error';
import { emptyModel, type Model } from '../model/model';
import { withOrgChanges, type OrgChange } from '../model/org-changes';
import type { EngineWorker } from './protocol';
import { QUESTIONS } from './questions/questions';

/** How long a search runs before the worker looks at its messages again. */
const SLICE_MS = 25;

let model = emptyModel();
const running = new Set<number>();

let copy: { of: Model; key: string; model: Model } | undefined;

/** The latest copy is kept, since indexes are cached on a model's identity. */
function overlaid(overlay: readonly OrgChange[]): Model {
  const key = JSON.stringify(overlay);
  if (copy?.of !== model || copy.key !== key)
    copy = { of: model, key, model: withOrgChanges(model, overlay) };
  return copy.model;
}

/** Lets waiting messages through. A timer would do too, but browsers slow timers down. */
function breathe(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

function isSearch(value: unknown): value is Search<unknown> {
  return Object.prototype.toString.call(value) === '[object Generator]';
}

async function drive(search: Search<unknown>, job: number, seconds: number): Promise<unknown> {
  const began = performance.now();
  let [breathed, reported] = [began, began];
  let step = search.next();
  while (!step.done) {
    const now = performance.now();
    if (now - reported > 150) {
      postMessage({ job, done: step.value });
      reported = now;
    }
    if (now - breathed > SLICE_MS) {
      await breathe();
      breathed = performance.now();
    }
    if (!running.has(job)) return undefined;
    step = search.next(now - began > seconds * 1000 ? 'time' : undefined);
  }
  return step.value;
}

const worker: EngineWorker = {
  update(changes) {
    model = applyChanges(model, changes);
  },

  async ask(job, name, args, overlay) {
    running.add(job);
    try {
      const answer = await (QUESTIONS[name] as (model: Model, args: unknown) => unknown)(
        overlay ? overlaid(overlay) : model,
        args,
      );
      const seconds = (args as { budget?: { seconds: number } } | undefined)?.budget?.seconds ?? Infinity;
      return { value: isSearch(answer) ? await drive(answer, job, seconds) : answer };
    } catch (error) {
      return { error: error instanceof InputError ? error.message : `the engine failed (${String(error)})` };
    } finally {
      running.delete(job);
    }
  },

  cancel(job) {
    running.delete(job);
  },

  holdLock(name) {
    return new Promise((granted) => {
      void navigator.locks.request(name, () => new Promise<never>(() => granted()));
    });
  },
};

expose(worker);
