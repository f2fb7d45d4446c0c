import { ask } from '../asking/client';
import { useArranging } from '../matrices/layout';
import { useDocument } from '../state/document';
import { go, useLocation } from '../state/location';
import { notify } from '../state/notices';
import { useWorkflowMode } from '../state/reveal';
import { openNew } from '../storage/open';
import type { ArgsOf } from '../../worker/protocol';

/** What a link to the present view needs, besides the model. */
export function viewToShare(): ArgsOf<'link'> {
  const { view, tab, selection, depth } = useLocation.getState();
  const arranging = view === 'matrices' ? useArranging.getState() : undefined;
  return {
    page: window.location.href.replace(/[?#].*/s, ''),
    view: {
      view,
      tab,
      selection: selection.slice(0, 50),
      depth,
      mode: useWorkflowMode.getState().mode,
      arranging,
    },
  };
}

/** False if the user would rather stay with work that is not saved. */
export async function openLink(fragment: string): Promise<boolean> {
  const { model, view: shared } = await ask('openLink', fragment);
  const { view, mode, arranging, ...place } = shared;
  const before = useDocument.getState().id;
  await openNew(model, view);
  if (useDocument.getState().id === before) return false;
  go(place, 'replace');
  useWorkflowMode.setState({ mode });
  if (arranging) useArranging.setState(arranging);
  notify('The link was opened as a new model. Changes to it stay in this browser.');
  return true;
}
