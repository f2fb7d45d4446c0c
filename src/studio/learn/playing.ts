import { equal } from '../../model/changes';
import { editsUpTo } from '../../model/edits/lessons';
import { stepFault, subjectOf } from '../../model/lessons';
import { byId, indexOfId, label } from '../../model/lookup';
import type { Lesson, LessonStep, Model } from '../../model/model';
import { asFile } from '../../model/versions';
import { ask } from '../asking/client';
import { currentModel, useDocument } from '../state/document';
import { go, useLocation } from '../state/location';
import { perDocument } from '../state/per-document';
import { useRun } from '../state/run';
import { openNew, openStored } from '../storage/open';
import { listCards, readStored } from '../storage/shelf';
import { forgetOrigin, noteOrigin, recallOrigin, restoreOrigin } from './origin';
import type { Progress } from './progress';
import { changeSession, enforceEdits, sessionHere, setSession, useSession, type Session } from './session';
import { goToScene, isAt, showScene } from './show-scene';

/** Where a session stands in its lesson. If its step was deleted, that is the first. */
export function placeIn(
  model: Model,
  session: Session,
): { lesson?: Lesson; index: number; step?: LessonStep } {
  const lesson = byId(model.lessons, session.lesson);
  const index = (lesson && indexOfId(lesson.steps, session.step)) ?? 0;
  return { lesson, index, step: lesson?.steps[index] };
}

export function asks(model: Model, step: LessonStep): boolean {
  return !!step.question && !!subjectOf(step.scene) && !stepFault(model, step);
}

export function awaitsPrediction(model: Model, session: Session, step: LessonStep): boolean {
  return (
    session.mode === 'play' && asks(model, step) && !session.predictions.some((each) => each.step === step.id)
  );
}

/** Whether a scene has been shown since the model was opened. */
const useArranged = perDocument({ arranged: false });

function arrange(session: Session, step: LessonStep): void {
  const model = currentModel();
  useArranged.setState({ arranged: true });
  useRun.setState({ playing: undefined });
  if (stepFault(model, step) || awaitsPrediction(model, session, step)) goToScene(step.scene);
  else showScene(step.scene);
}

/** After a reload the URL still has the view, but the view has forgotten its request or its run. */
export function resume(): void {
  const session = sessionHere();
  const step = session && placeIn(currentModel(), session).step;
  if (!step) return;
  // Without the stored origin, the lesson plays on and offers no restoring.
  recallOrigin(session).catch(() => undefined);
  if (!useArranged.getState().arranged && isAt(step.scene, useLocation.getState())) arrange(session, step);
}

export function goToStep(index: number): void {
  const session = sessionHere();
  const lesson = session && placeIn(currentModel(), session).lesson;
  const step = lesson?.steps[index];
  if (!step) return;
  // The learner may have taken an edit back. It is made again only if they ask for this same step.
  const edits = editsUpTo(lesson, index);
  if (step.id === session!.step || !equal(edits, session!.made)) enforceEdits(edits);
  changeSession({ step: step.id, finished: false });
  arrange(session!, step);
}

/** With no choice, the learner has asked to be shown. */
export function predict(step: LessonStep, choice?: string): void {
  showScene(step.scene, true);
  changeSession({ predictions: [...(sessionHere()?.predictions ?? []), { step: step.id, choice }] });
}

/** Takes the lesson's edits back. False if its model, which has some, could not be opened. */
async function releaseModel(): Promise<boolean> {
  const { session } = useSession.getState();
  if (session && session.back.length > 0 && !sessionHere()) {
    const exists = (await listCards()).some(({ id }) => id === session.model);
    if (exists && !(await openStored(session.model))) return false;
  }
  enforceEdits([]);
  return true;
}

export async function endSession(): Promise<boolean> {
  if (!(await releaseModel())) return false;
  setSession(undefined);
  forgetOrigin();
  return true;
}

export async function leaveForLearn(tab = '', selection: string[] = []): Promise<void> {
  if (await endSession()) go({ view: 'learn', tab, selection });
}

/** Opens a copy of an example that is just as it is bundled. A copy that someone has changed is left alone. */
async function openPristine(example: string): Promise<boolean> {
  const model = await ask('openExample', example);
  if (equal(currentModel(), model)) return true;
  for (const { id, name } of await listCards().catch(() => [])) {
    if (name === model.name && equal((await readStored(id))?.file, asFile(model))) return openStored(id);
  }
  await openNew(model);
  return currentModel() === model;
}

export interface Start extends Partial<Progress>, Pick<Partial<Session>, 'mode' | 'presenting' | 'retaking'> {
  lesson: string;
  /** Without it, the lesson is one of the open model's. */
  example?: string;
}

let starting: Promise<void> | undefined;

/** A second press while the model is being opened starts nothing more. */
export function startLesson(start: Start): Promise<void> {
  return (starting ??= begin(start).finally(() => (starting = undefined)));
}

async function begin({ lesson: id, ...start }: Start): Promise<void> {
  const wanted = useDocument.getState().id;
  if (!(await releaseModel())) return;
  if (!(await (start.example ? openPristine(start.example) : openStored(wanted)))) return;
  const lesson = byId(currentModel().lessons, id);
  if (!lesson) return;
  const started = Date.now();
  noteOrigin(started, currentModel());
  setSession({
    mode: 'play',
    step: '',
    predictions: [],
    presenting: false,
    ...start,
    started,
    model: useDocument.getState().id,
    lesson: id,
    title: label(lesson),
    finished: false,
    made: [],
    back: [],
  });
  // A step in the history, so that Back leads to where the lesson was started from.
  window.history.pushState(null, '', window.location.hash);
  if (lesson.steps.length > 0) goToStep(indexOfId(lesson.steps, start.step ?? '') ?? 0);
  else
    go({ view: currentModel().workflows.length > 0 ? 'workflows' : 'organisation', tab: '', selection: [] });
}

export async function restoreModel(): Promise<void> {
  await restoreOrigin();
  const session = sessionHere();
  if (session) goToStep(placeIn(currentModel(), session).index);
}
