import { create } from 'zustand';
import { applyStepEdits } from '../../model/edits/lessons';
import { visitEdit } from '../../model/lesson-references';
import type { Model, StepEdit } from '../../model/model';
import type { Rename } from '../../model/renames';
import { currentModel, edit, useDocument } from '../state/document';
import { SESSION_KEY, useInLesson } from '../state/lesson';
import { onRename } from '../state/renames';
import { noteProgress, progressKey, type Progress } from './progress';
import { recall, remember } from './stored';

/** The lesson that is being played or recorded. It outlasts a reload, and waits while another model is open. */
export interface Session extends Progress {
  mode: 'play' | 'record';
  /** Tells one sitting from the next. */
  started: number;
  model: string;
  lesson: string;
  title: string;
  /** Set for a bundled lesson. */
  example?: string;
  presenting: boolean;
  /** While recording: the step's scene is being taken again, and no step is added. */
  retaking?: boolean;
  /** The lesson's edits that are in force, and those that take them back. */
  made: StepEdit[];
  back: StepEdit[];
}

function stored(): Session | undefined {
  const session = recall(SESSION_KEY) as Session | null;
  const isWhole = session && [session.made, session.back, session.predictions].every(Array.isArray);
  return isWhole ? session : undefined;
}

export const useSession = create<{ session?: Session }>(() => ({ session: stored() }));

export function setSession(session: Session | undefined): void {
  useSession.setState({ session });
  useInLesson.setState(!!session, true);
  remember(SESSION_KEY, session);
  if (session?.mode !== 'play') return;
  const { step, predictions, finished } = session;
  noteProgress(progressKey(session), { step, predictions, finished });
}

/** The session, if its model is the open one. */
export function sessionHere(): Session | undefined {
  const { session } = useSession.getState();
  return session?.model === useDocument.getState().id ? session : undefined;
}

export function changeSession(change: Partial<Session>): void {
  const { session } = useSession.getState();
  if (session) setSession({ ...session, ...change });
}

export function withoutLessonEdits(model: Model, { back }: Pick<Session, 'back'>): Model {
  return applyStepEdits(model, back).model;
}

/** Puts just these of the lesson's edits in force, as one undo step. */
export function enforceEdits(made: StepEdit[]): void {
  const session = sessionHere();
  if (!session) return;
  const { model, back } = applyStepEdits(withoutLessonEdits(currentModel(), session), made);
  changeSession({ made, back });
  edit(
    made.length < session.made.length ? 'Take back a change of the lesson' : 'Change by the lesson',
    () => model,
  );
}

// Two tabs on one model must agree on which of the lesson's edits are in force.
window.addEventListener('storage', ({ key }) => {
  if (key !== SESSION_KEY) return;
  useSession.setState({ session: stored() });
  useInLesson.setState(!!stored(), true);
});

onRename((follow) => {
  const session = sessionHere();
  const followed = (edits: StepEdit[]): StepEdit[] =>
    edits.map((each) => visitEdit(each, (kind, id) => follow(kind as Rename['kind'], id)));
  if (session) changeSession({ made: followed(session.made), back: followed(session.back) });
});
