import { create } from 'zustand';
import { applyChanges } from '../../model/changes';
import { without } from '../../model/lookup';
import { emptyModel, type Model } from '../../model/model';
import { FORMAT_VERSION } from '../../model/versions';
import { ask, noteOffers } from '../asking/client';
import { takeLink } from '../sharing/state';
import { currentModel, useDocument } from '../state/document';
import { go, useLocation, type View } from '../state/location';
import { messageOf, notify } from '../state/notices';
import { hasUnsavedWork, save, savedElsewhere, track } from './autosave';
import { deleteStored, listCards, readStored, type Stored } from './shelf';

const FIRST_EXAMPLE = 'purchase';

/** A stored model that could not be opened. It is left in storage as it is. */
export const useUnopened = create<{ failure?: { name: string; reason: string; file: unknown } }>(() => ({}));

function openId(): string {
  return useDocument.getState().id;
}

/** Whether the open model can be put away. Work that could not be saved is dropped only if the user says so. */
async function mayLeave(): Promise<boolean> {
  await save();
  return (
    !hasUnsavedWork() ||
    window.confirm(`The latest changes to “${currentModel().name}” are not saved. Drop them?`)
  );
}

function arrive(id: string, model: Model, view?: View): void {
  if (useLocation.getState().model === id) return;
  const first = model.workflows.length > 0 ? 'workflows' : 'organisation';
  const { model: named, view: asked } = useLocation.getState();
  // On a first visit, a link may ask for a view without naming a model.
  const wanted = view ?? (named === '' && window.location.hash.length > 2 ? asked : first);
  go({ model: id, view: wanted, tab: '', selection: [], depth: 4 }, named === '' ? 'replace' : 'push');
}

function adopt(model: Model, view?: View, example?: string): void {
  const id = Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');
  track(id, model, 0, { example });
  arrive(id, model, view);
}

export async function openNew(model: Model = emptyModel(), view?: View): Promise<void> {
  if (await mayLeave()) adopt(model, view);
}

export function keepAsCopy(): void {
  const model = currentModel();
  adopt({ ...model, name: `${model.name} (copy)` }, useLocation.getState().view);
}

async function checked(stored: Stored): Promise<Model> {
  const { text, edits } = stored;
  if (text === undefined) return ask('openStored', stored.file);
  // The page parses the text while the worker checks it.
  const [base, checking] = [currentModel(), ask('openStoredText', { text, edits })];
  const own = without(stored.file as Record<string, unknown>, ['format', 'version']) as Model;
  const { model = own, offer } = await checking;
  noteOffers(base, [model, offer]);
  return model;
}

/** Replaces what is on screen with what storage holds. `stillWanted` is asked last, since reading takes time. */
export async function load(id: string, stillWanted: () => boolean = () => true): Promise<boolean> {
  const stored = await readStored(id).catch(() => undefined);
  if (!stored) {
    notify('That model is not stored in this browser.');
    return false;
  }
  try {
    const model = await checked(stored);
    // Stored changes fit the model only if it needed no migration.
    const isCurrent = (stored.file as { version: number }).version === FORMAT_VERSION;
    const baseline = isCurrent
      ? applyChanges(model, stored.baseline)
      : await ask('openStored', applyChanges(stored.file, stored.baseline));
    if (!stillWanted()) return false;
    track(id, model, stored.card.serial, { baseline, edits: isCurrent ? stored.edits : undefined });
    arrive(id, model);
    return true;
  } catch (error) {
    useUnopened.setState({
      failure: { name: stored.card.name, reason: messageOf(error), file: stored.file },
    });
    return false;
  }
}

export async function openStored(id: string): Promise<boolean> {
  return id === openId() || ((await mayLeave()) && load(id));
}

export async function openExample(example: string): Promise<void> {
  if (!(await mayLeave())) return;
  const untouched = (await listCards().catch(() => [])).find((card) => card.example === example);
  if (!untouched || !(await load(untouched.id))) adopt(await ask('openExample', example), undefined, example);
}

export async function deleteModel(id: string): Promise<void> {
  await save();
  await deleteStored(id);
  if (id !== openId()) return;
  const [latest] = await listCards();
  if (!latest || !(await load(latest.id))) adopt(emptyModel());
}

/** Opens the model that the URL carries or names, else the latest one, else the first example. */
export async function start(): Promise<void> {
  const named = useLocation.getState().model;
  const [latest] = await listCards().catch(() => []);
  const opened =
    (await takeLink()) ||
    (named !== '' && (await load(named))) ||
    (!!latest && latest.id !== named && (await load(latest.id)));
  if (!opened) await openExample(FIRST_EXAMPLE);

  // A link pasted into this tab.
  window.addEventListener('popstate', () => void takeLink());

  // Back and Forward can lead to another model.
  useLocation.subscribe(({ model }, before) => {
    if (model === before.model || model === openId()) return;
    void (model === '' ? Promise.resolve(false) : openStored(model)).then(
      (done) => done || go({ model: openId() }, 'replace'),
    );
  });

  // A tab with nothing of its own to lose follows along. Any other is told when it next tries to save.
  savedElsewhere.onmessage = ({ data: id }: MessageEvent<string>) => {
    const idle = (): boolean => id === openId() && !hasUnsavedWork();
    if (idle()) void load(id, idle);
  };
}
