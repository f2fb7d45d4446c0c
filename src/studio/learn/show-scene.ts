import { equal } from '../../model/changes';
import { actionsOf, cursorOf, subjectOf, timeOf } from '../../model/lessons';
import { find } from '../../model/lookup';
import type { Model, Scene } from '../../model/model';
import { parseTime } from '../../model/time';
import { fieldsFor } from '../../model/values';
import { ask } from '../asking/client';
import { useStaffingData } from '../attacks/staffing-data';
import { useThreatPanel } from '../attacks/verdicts';
import { setInputs } from '../audit/verify-inputs';
import { useRequestDraft } from '../decide/request';
import { useArranging } from '../matrices/layout';
import { useViewAs } from '../profiles/view-as-state';
import { useRunSide } from '../shell/RunCopy';
import { draftOf } from '../state/case-data';
import { setClock } from '../state/clock';
import { currentModel } from '../state/document';
import { go, type Location } from '../state/location';
import { complain } from '../state/notices';
import { useWorkflowMode } from '../state/reveal';
import { moveCursor, useRun } from '../state/run';
import { prefersStillness } from '../ui/motion';

/** Whether the studio shows the scene's part of its view, at its depth. */
export function isAt({ view, tab, depth }: Scene, location: Location): boolean {
  return view === location.view && depth === location.depth && tab === location.tab;
}

/** Goes to the scene's view, and sets nothing that would answer its question. */
export function goToScene({ view, tab, selection, depth, at }: Scene): void {
  go({ view, tab, selection, depth }, 'replace');
  setClock(parseTime(at ?? ''));
}

function showRun(model: Model, { run, view }: Scene, at: number, lastMoveOnly: boolean): void {
  const before = useRun.getState();
  const actions = run ? actionsOf(run, at) : [];
  const cursor = run ? cursorOf(run) : 0;
  const latest = actions[Math.max(0, cursor - 1)];
  useRun.setState(
    {
      ...useRun.getInitialState(),
      cases: (run?.cases ?? []).map(({ id, workflow, data }) => ({
        id,
        workflow,
        data: draftOf(find(model, 'workflow', workflow)?.fields ?? [], data),
      })),
      actions,
      user: run?.user ?? (latest && 'user' in latest ? latest.user : undefined),
      panel: run?.panel,
    },
    true,
  );
  // The moves that are new since the scene before are played, so that the tokens are seen to travel.
  const known = actions.findIndex(
    (action, index) => index >= before.cursor || !equal(action, before.actions[index]),
  );
  const plays = view === 'workflows' && cursor === actions.length && !run?.shown && !prefersStillness();
  const from = !plays || known < 0 ? cursor : lastMoveOnly ? cursor - 1 : known;
  if (view === 'workflows' && !run?.shown) moveCursor(from);
  else useRun.setState({ cursor, shown: run?.shown });
  if (from < cursor) useRun.setState({ playing: 'recorded', speed: 1 });
}

let deliveries = 0;

/** Has the engine sign the scene's document, and hands Verify what the second institution would get. */
async function showEvidence(scene: Scene, at: number): Promise<void> {
  const [subject, serial] = [subjectOf(scene), ++deliveries];
  if (subject?.kind !== 'evidence') return;
  const { name, text, operation } = subject.evidence;
  const attached = new File([text], name, { type: 'text/plain' });
  setInputs({ attached, operation, signed: undefined, key: undefined });
  const delivery = await ask('stepEvidence', { subject, at });
  if (!delivery || serial !== deliveries) return;
  setInputs({
    signed: new File([JSON.stringify(delivery.record, null, 2)], `${name}.evidence.json`),
    key: { keys: delivery.keys, file: new File([delivery.keys.publicKey], 'issuer.public.pem') },
  });
}

/** Arranges the studio as the scene has it. The views then ask the engine, as they always do. */
export function showScene(scene: Scene, lastMoveOnly = false): void {
  const model = currentModel();
  const { view, request, viewAs, run, staffing } = scene;
  const at = timeOf(model, scene) ?? Date.now();
  goToScene(scene);
  if (view === 'workflows') useWorkflowMode.setState({ mode: scene.mode ?? (run ? 'play' : 'draw') });
  if (view === 'workflows' || view === 'organisation' || view === 'matrices') {
    showRun(model, scene, at, lastMoveOnly);
    useRunSide.setState({ side: 'run' });
  }
  if (view === 'matrices') useArranging.setState({ rowText: '', columnText: '' });
  if (view === 'attacks') useThreatPanel.setState({ panel: scene.panel ?? 'answer' });
  if (view === 'decide' && request) {
    const { user, operation, credentials, attributes } = request;
    useRequestDraft.setState({
      user,
      operation,
      credentials,
      data: draftOf(fieldsFor(model, operation), attributes),
    });
  }
  if (staffing) {
    const { workflow, data } = staffing;
    useStaffingData.setState({
      workflow,
      draft: draftOf(find(model, 'workflow', workflow)?.fields ?? [], data),
    });
  }
  if (viewAs) useViewAs.setState(viewAs, true);
  showEvidence(scene, at).catch(complain);
}
