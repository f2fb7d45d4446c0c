import { create } from 'zustand';
import { diff, type Change } from '../../model/changes';
import type { Model } from '../../model/model';
import { currentModel, showDocument, useDocument } from '../state/document';
import { messageOf } from '../state/notices';
import { isLarge, writeStored, type Changes } from './shelf';

type SaveState =
  | { kind: 'saved' | 'saving' }
  | { kind: 'failed'; reason: string }
  /** Another tab has saved or deleted this model since this tab read it. */
  | { kind: 'outdated' };

export const useSaveState = create<SaveState>(() => ({ kind: 'saved' }));

/** Tells other tabs the id of each model that is saved. */
export const savedElsewhere = new BroadcastChannel('fourfold-saves');

interface Tracked {
  id: string;
  serial: number;
  saved: Model | undefined;
  savedBaseline: Model;
  /** What turns the stored file into `saved`. Absent if the next save must write the model whole. */
  edits?: Change[];
  example?: string;
}

/** Nothing is tracked, and so nothing is saved, until a model has finished loading. */
let tracked: Tracked | undefined;
let saving: Promise<void> | undefined;

/** Shows a model and saves it from now on. With a serial of 0 it is new, and is saved at once. */
export function track(
  id: string,
  model: Model,
  serial: number,
  { example, edits, baseline = model }: { example?: string; edits?: Change[]; baseline?: Model },
): void {
  tracked = { id, serial, saved: serial > 0 ? model : undefined, savedBaseline: baseline, example, edits };
  useSaveState.setState({ kind: 'saved' }, true);
  showDocument(id, model, baseline);
}

/** A small model is written whole. So is one with more edits than this waiting. */
const MOST_EDITS = 2000;
/** A baseline that is further away than this is kept only until the page is left. */
const FAR = 20_000;

function sizeOf(changes: readonly Change[]): number {
  return changes.reduce((sum, { before, after }) => sum + [before, after].flat().length, 0);
}

function changesFor({ saved, edits }: Tracked, model: Model, baseline: Model): Changes {
  const pending = saved && edits && isLarge(model) ? [...edits, ...diff(saved, model)] : [];
  const back = diff(model, baseline);
  return { edits: sizeOf(pending) > MOST_EDITS ? [] : pending, baseline: sizeOf(back) > FAR ? [] : back };
}

export function hasUnsavedWork(): boolean {
  // A model that was never edited can be made again from where it came.
  const { past, future } = useDocument.getState().history;
  return !!tracked && tracked.saved !== currentModel() && past.length + future.length > 0;
}

/** Resolves once the open model is stored, or storing it has failed. */
export function save(): Promise<void> {
  return (saving ??= saveUntilCurrent().finally(() => (saving = undefined)));
}

// One write at a time, with no delay. Edits made during a write go together into the next.
async function saveUntilCurrent(): Promise<void> {
  const isCurrent = ({ saved, savedBaseline }: Tracked): boolean =>
    saved === currentModel() && savedBaseline === useDocument.getState().baseline;
  while (tracked && !isCurrent(tracked) && useSaveState.getState().kind !== 'outdated') {
    const [target, model, { baseline }] = [tracked, currentModel(), useDocument.getState()];
    const report = (state: SaveState): void =>
      void (tracked === target && useSaveState.setState(state, true));
    if (useSaveState.getState().kind !== 'failed') report({ kind: 'saving' });
    try {
      const untouched = target.serial === 0 && useDocument.getState().history.past.length === 0;
      const changes = changesFor(target, model, baseline);
      if (
        await writeStored(target.id, model, changes, target.serial, untouched ? target.example : undefined)
      ) {
        Object.assign(target, {
          serial: target.serial + 1,
          saved: model,
          savedBaseline: baseline,
          edits: changes.edits,
        });
        savedElsewhere.postMessage(target.id);
        if (model === currentModel()) report({ kind: 'saved' });
      } else report({ kind: 'outdated' });
    } catch (error) {
      const full = error instanceof DOMException && error.name === 'QuotaExceededError';
      report({ kind: 'failed', reason: full ? "The browser's storage is full." : messageOf(error) });
      if (tracked === target) return;
    }
  }
}

useDocument.subscribe(() => void save());

window.addEventListener('beforeunload', (event) => {
  // Leaving a field is what commits the text in it.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  if (hasUnsavedWork()) event.preventDefault();
});
