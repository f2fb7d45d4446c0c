import { wrap, type Remote } from 'comlink';
import { diff, oneWay } from '../../model/changes';
import { emptyModel, type Model } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import type { Offer } from '../../worker/offers';
import type { AnswerOf, ArgsOf, EngineWorker, Progress, QuestionName, Reply } from '../../worker/protocol';
import { currentModel } from '../state/document';
import { notify } from '../state/notices';

interface Job {
  settle: (reply: Reply | 'crashed') => void;
  onProgress?: (done: number) => void;
}

/** One life of the worker. */
class Connection {
  readonly jobs = new Map<number, Job>();
  readonly remote: Remote<EngineWorker>;
  dead = false;
  private readonly worker = new Worker(new URL('../../worker/worker.ts', import.meta.url), {
    type: 'module',
  });
  private known = emptyModel();
  private offers = new WeakMap<Model, Offer>();

  constructor() {
    this.remote = wrap<EngineWorker>(this.worker);
    this.worker.addEventListener('error', () => this.die());
    this.worker.addEventListener('message', ({ data }: MessageEvent<Partial<Progress>>) => {
      if (data.job !== undefined) this.jobs.get(data.job)?.onProgress?.(data.done!);
    });
    // Web Locks exist only on secure origins. Elsewhere, only a crash that raises an error is noticed.
    if ('locks' in navigator) {
      const name = `fourfold-worker-${crypto.randomUUID()}`;
      void this.remote.holdLock(name).then(() => navigator.locks.request(name, () => this.die()));
    }
  }

  /** Sends only what differs from the worker's copy. */
  sync(model: Model): void {
    if (model === this.known) return;
    const offer = this.offers.get(model);
    const sent =
      offer === undefined ? this.remote.update(oneWay(diff(this.known, model))) : this.remote.adopt(offer);
    sent.catch(() => this.die());
    this.known = model;
    this.offers = new WeakMap();
  }

  noteOffers(base: Model, offers: [Model, Offer][]): void {
    if (base === this.known) this.offers = new WeakMap(offers);
  }

  private die(): void {
    if (this.dead) return;
    this.dead = true;
    this.worker.terminate();
    for (const job of this.jobs.values()) job.settle('crashed');
  }
}

let connection: Connection | undefined;
let lastJob = 0;

/** Says that the worker has its own copy of these models, which it offered when it was asked about `base`. */
export function noteOffers(base: Model, ...offers: [Model, Offer][]): void {
  connection?.noteOffers(base, offers);
}

export interface AskOptions {
  signal?: AbortSignal;
  overlay?: readonly OrgChange[];
  onProgress?: (done: number) => void;
}

/** Asks the engine about the open model. If the worker dies, a new one is started and asked once more. */
export async function ask<Name extends QuestionName>(
  name: Name,
  args: ArgsOf<Name>,
  options: AskOptions = {},
): Promise<AnswerOf<Name>> {
  const model = currentModel();
  let reply = await send(model, name, args, options);
  if (reply === 'crashed') reply = await send(model, name, args, options);
  if (reply === 'crashed')
    throw new Error('The engine stopped twice on this question. Your model is unchanged.');
  if ('error' in reply) throw new Error(reply.error);
  return reply.value as AnswerOf<Name>;
}

function send(
  model: Model,
  name: QuestionName,
  args: unknown,
  { signal, overlay, onProgress }: AskOptions,
): Promise<Reply | 'crashed'> {
  signal?.throwIfAborted();
  if (connection?.dead) notify('The engine stopped and was restarted. Nothing was lost.');
  if (!connection || connection.dead) connection = new Connection();
  connection.sync(model);

  const { jobs, remote } = connection;
  const job = ++lastJob;
  return new Promise<Reply | 'crashed'>((settle, reject) => {
    jobs.set(job, { settle, onProgress });
    remote.ask(job, name, args, overlay).then(settle, reject);
    signal?.addEventListener('abort', () => {
      void remote.cancel(job);
      reject(signal.reason);
    });
  }).finally(() => jobs.delete(job));
}
