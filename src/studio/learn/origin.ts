import { useMemo } from 'react';
import { create } from 'zustand';
import { equal } from '../../model/changes';
import { applyStepEdits } from '../../model/edits/lessons';
import { stepFault } from '../../model/lessons';
import { byId } from '../../model/lookup';
import type { Model } from '../../model/model';
import { asFile } from '../../model/versions';
import { ask } from '../asking/client';
import { currentModel, edit, useDocument, useModel } from '../state/document';
import { notify } from '../state/notices';
import { database, writeStored } from '../storage/shelf';
import { changeSession, sessionHere, useSession, withoutLessonEdits, type Session } from './session';

const KEY = 'lesson/origin';

/** The model as it was when the lesson began. It is stored once it differs from the open one, to outlast a reload. */
const useOrigin = create<{ origin?: { started: number; model: Model; isStored: boolean } }>(() => ({}));

export function noteOrigin(started: number, model: Model): void {
  useOrigin.setState({ origin: { started, model, isStored: false } });
}

export function forgetOrigin(): void {
  useOrigin.setState({ origin: undefined });
  void database()
    .then((shelf) => shelf.delete('files', KEY))
    .catch(() => undefined);
}

export async function recallOrigin(session: Session): Promise<void> {
  if (useOrigin.getState().origin?.started === session.started) return;
  const { started } = session;
  const now = withoutLessonEdits(currentModel(), session);
  const kept = (await (await database()).get('files', KEY)) as { started: number; file: unknown } | undefined;
  const isStored = kept?.started === started;
  const model = isStored ? await ask('openStored', kept.file) : now;
  if (sessionHere()?.started === started) useOrigin.setState({ origin: { started, model, isStored } });
}

useDocument.subscribe(({ history }) => {
  const [{ origin }, session] = [useOrigin.getState(), sessionHere()];
  if (!origin || origin.isStored || session?.mode !== 'play' || history.model === origin.model) return;
  useOrigin.setState({ origin: { ...origin, isStored: true } });
  // Autosave reports storage that fails.
  void database()
    .then((shelf) => shelf.put('files', { started: origin.started, file: asFile(origin.model) }, KEY))
    .catch(() => undefined);
});

function meaningOf(model: Model): unknown {
  return { ...model, name: '', layout: '', lessons: '' };
}

/** Whether the model means something else than the lesson has it at this step. */
export function useHasChanged(): boolean {
  const [model, { origin }, made] = [useModel(), useOrigin(), useSession(({ session }) => session?.made)];
  const start = origin?.model;
  return useMemo(
    () => !!start && !!made && !equal(meaningOf(model), meaningOf(applyStepEdits(start, made).model)),
    [model, start, made],
  );
}

/** Puts the lesson's model back, as one undo step. The learner's version is first stored as a model of its own. */
export async function restoreOrigin(): Promise<void> {
  const [{ origin }, session] = [useOrigin.getState(), sessionHere()];
  if (!origin || !session) return;
  const before = currentModel();
  const theirs = { ...withoutLessonEdits(before, session), name: `${before.name} (my changes)` };
  const differs = !equal({ ...theirs, name: origin.model.name }, origin.model);
  if (differs)
    await writeStored(`${session.model}-${Date.now().toString(36)}`, theirs, { edits: [], baseline: [] }, 0);
  if (currentModel() !== before) return;
  // Lessons that were edited meanwhile stay, unless they name what only the learner's version has.
  const fit =
    !!byId(theirs.lessons, session.lesson) &&
    theirs.lessons.every(({ steps }) => steps.every((step) => !stepFault(origin.model, step)));
  changeSession({ made: [], back: [] });
  edit('Restore the lesson’s model', () => ({
    ...origin.model,
    name: before.name,
    lessons: fit ? theirs.lessons : origin.model.lessons,
  }));
  if (differs) notify(`Your version is kept under Models, as “${theirs.name}”.`);
}
