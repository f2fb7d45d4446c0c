import { ask } from '../asking/client';
import { placeIn, startLesson } from '../learn/playing';
import { sessionHere } from '../learn/session';
import { useArranging } from '../matrices/layout';
import { currentModel, useDocument } from '../state/document';
import { go, useLocation } from '../state/location';
import { notify } from '../state/notices';
import { useWorkflowMode } from '../state/reveal';
import { openNew } from '../storage/open';
import type { ArgsOf } from '../../worker/protocol';

/** What a link to the present view needs, besides the model. */
export function viewToShare(): ArgsOf<'link'> {
  const { view, tab, selection, depth } = useLocation.getState();
  const arranging = view === 'matrices' ? useArranging.getState() : undefined;
  const session = sessionHere();
  const step = session?.mode === 'play' && !session.finished && placeIn(currentModel(), session).step;
  const isAtStep = step && step.scene.view === view;
  return {
    back: isAtStep ? session.back : [],
    page: window.location.href.replace(/[?#].*/s, ''),
    view: {
      view,
      tab,
      selection: selection.slice(0, 50),
      depth,
      mode: useWorkflowMode.getState().mode,
      arranging,
      lesson: isAtStep ? { id: session.lesson, step: step.id } : undefined,
    },
  };
}

/** False if the user would rather stay with work that is not saved. */
export async function openLink(fragment: string): Promise<boolean> {
  const { model, view: shared } = await ask('openLink', fragment);
  const { view, mode, arranging, lesson, ...place } = shared;
  const before = useDocument.getState().id;
  await openNew(model, view);
  if (useDocument.getState().id === before) return false;
  go(place, 'replace');
  useWorkflowMode.setState({ mode });
  if (arranging) useArranging.setState(arranging);
  if (lesson) await startLesson({ lesson: lesson.id, step: lesson.step });
  notify('The link was opened as a new model. Changes to it stay in this browser.');
  return true;
}
