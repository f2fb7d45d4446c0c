import { expose } from 'comlink';
import type { Search } from '../analysis/search';
import { needsXacml, prepare } from '../formats/xacml/load';
import { applyChanges } from '../model/changes';
import { InputError } from '../model/input-error';
import { emptyModel, type Model } from '../model/model';
import { withOrgChanges, type OrgChange } from '../model/org-changes';
import { takeOffer, withdrawOffers } from './offers';
import type { EngineWorker } from './protocol';
import { questionNamed } from './questions/questions';

/** How long a search runs before the worker looks at its messages again. */
const SLICE_MS = 25;

/** Each long search may fill its memory budget, so only this many go on at once. Short ones never wait. */
const MOST_LONG = 2;
const SHORT_MS = 300;

let model = emptyModel();
const running = new Set<number>();
const long = new Set<number>();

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

/** A search is charged for its own slices alone, so its verdict does not depend on what else is being asked. */
async function drive(search: Search<unknown>, job: number, seconds: number): Promise<unknown> {
  let [spent, reported, resumed] = [0, 0, performance.now()];
  let step = search.next();
  while (!step.done) {
    const slice = performance.now() - resumed;
    if (slice > SLICE_MS) {
      spent += slice;
      if (spent - reported > 150) {
        postMessage({ job, done: step.value });
        reported = spent;
      }
      await breathe();
      if (spent > SHORT_MS) await turnOf(job);
      resumed = performance.now();
    }
    if (!running.has(job)) return undefined;
    step = search.next(spent > seconds * 1000 ? 'time' : undefined);
  }
  return step.value;
}

async function turnOf(job: number): Promise<void> {
  while (running.has(job) && !long.has(job) && long.size >= MOST_LONG)
    await new Promise((resolve) => setTimeout(resolve, 50));
  long.add(job);
}

const worker: EngineWorker = {
  update(changes) {
    model = applyChanges(model, changes);
    withdrawOffers();
  },

  adopt(offer) {
    model = takeOffer(offer);
  },

  async ask(job, name, args, overlay) {
    running.add(job);
    try {
      // The model is taken first, since an update can arrive while code loads.
      const asked = overlay ? overlaid(overlay) : model;
      // If it cannot be loaded, its regulations fail and say so, and the model can still be edited and saved.
      if (needsXacml(asked)) await prepare(asked).catch(() => undefined);
      const answer = await (await questionNamed(name, asked, args))(asked, args as never);
      const seconds = (args as { budget?: { seconds: number } } | undefined)?.budget?.seconds ?? Infinity;
      return { value: isSearch(answer) ? await drive(answer, job, seconds) : answer };
    } catch (error) {
      return { error: error instanceof InputError ? error.message : `the engine failed (${String(error)})` };
    } finally {
      running.delete(job);
      long.delete(job);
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
