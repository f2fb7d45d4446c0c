import { byId, find } from '../../model/lookup';
import type { Model, Scene } from '../../model/model';
import { isoTime, parseTime } from '../../model/time';
import { formatNumber } from '../../model/words';
import { ask } from '../asking/client';
import { draftFor, staffedWorkflow, useStaffingData } from '../attacks/staffing-data';
import { useThreatPanel } from '../attacks/verdicts';
import { useInputs } from '../audit/verify-inputs';
import { requestOf, useRequestDraft } from '../decide/request';
import { askedOf, useViewAs } from '../profiles/view-as-state';
import { useRunSide } from '../shell/RunCopy';
import { resolveData } from '../state/case-data';
import { currentModel } from '../state/document';
import { useLocation } from '../state/location';
import { useWorkflowMode } from '../state/reveal';
import { scenarioOf, useRun } from '../state/run';

const LONGEST_DOCUMENT = 20_000;

function runOf(model: Model, at: number): Scene['run'] {
  const { cases, actions, cursor, shown, user, panel } = useRun.getState();
  const latest = actions[Math.max(0, cursor - 1)];
  const { view, tab } = useLocation.getState();
  const elsewhere =
    view === 'workflows' && byId(cases, shown ?? '')?.workflow !== (tab || model.workflows[0]?.id);
  return {
    cases: scenarioOf(model, cases, []).cases.filter(({ workflow }) => find(model, 'workflow', workflow)),
    actions: actions.map((action) => ({ ...action, at: action.at === at ? undefined : isoTime(action.at) })),
    cursor: cursor < actions.length ? cursor : undefined,
    shown: latest?.kind === 'fire' && latest.instance === shown && !elsewhere ? undefined : shown,
    user: latest && 'user' in latest && latest.user === user ? undefined : user,
    panel,
  };
}

function viewAsOf(model: Model, at: number): Scene['viewAs'] {
  const state = useViewAs.getState();
  const asked = askedOf(model, state, at, 4);
  if (!asked) return undefined;
  const [{ principal, resource, place, subject }, { step, row, column, value, tried }] = [asked.query, state];
  return {
    principal,
    outsider: !find(model, 'user', principal),
    resource,
    permission: asked.permission,
    place,
    subject,
    step,
    tried: !!tried,
    ...(tried && { row, ...(value !== undefined && { column, value }) }),
  };
}

function partsOf(model: Model, at: number): Partial<Scene> {
  const { view, tab, selection } = useLocation.getState();
  if (view === 'workflows') {
    const { mode } = useWorkflowMode.getState();
    const workflow = byId(model.workflows, tab) ?? model.workflows[0];
    return { tab: workflow?.id ?? '', mode, run: mode === 'play' ? runOf(model, at) : undefined };
  }
  if (view === 'decide') {
    const request = requestOf(model, useRequestDraft.getState(), at)?.request;
    if (!request) return {};
    const { user, operation, attributes, credentials } = request;
    // A selected expectation would fill the request in again.
    return { selection: [], request: { user, operation, attributes, credentials } };
  }
  if (view === 'organisation' || view === 'matrices')
    return useRun.getState().cursor > 0 && useRunSide.getState().side === 'run'
      ? { run: runOf(model, at) }
      : {};
  const staffed = view === 'attacks' && tab === 'staffing' && staffedWorkflow(model, selection);
  if (staffed) {
    return {
      staffing: {
        workflow: staffed.id,
        data: resolveData(staffed.fields, draftFor(staffed, useStaffingData.getState())),
      },
    };
  }
  if (view === 'attacks' && selection[0]?.startsWith('threat:'))
    return { panel: useThreatPanel.getState().panel };
  return view === 'policy' && tab === 'profiles' ? { viewAs: viewAsOf(model, at) } : {};
}

/** The studio as it is arranged now, but for the files in Verify, which take time to read. `at` is its clock. */
export function sceneOnScreen(at: number): Scene {
  const [model, { view, tab, selection, depth }] = [currentModel(), useLocation.getState()];
  const scene = {
    view,
    tab,
    selection,
    depth,
    at: at === parseTime(model.asOf ?? '') ? undefined : isoTime(at),
  };
  // A model holds no undefined.
  return JSON.parse(JSON.stringify({ ...scene, ...partsOf(model, at) })) as Scene;
}

export function showsEvidence(): boolean {
  const [{ view, tab }, { attached, signed, key }] = [useLocation.getState(), useInputs.getState()];
  return view === 'audit' && tab === 'verify' && !!attached && !!signed && !!key?.keys;
}

/** A scene keeps the deed and the document, and no key or signature: the engine signs anew when it is shown. */
async function evidenceOnScreen(): Promise<Partial<Scene>> {
  const { attached, signed, key, operation } = useInputs.getState();
  const bytes = attached!.size > LONGEST_DOCUMENT ? undefined : await attached!.arrayBuffer();
  const text = bytes && new TextDecoder().decode(bytes);
  if (text === undefined || text.includes('\uFFFD'))
    throw new Error(`A step can hold a text document of up to ${formatNumber(LONGEST_DOCUMENT)} bytes`);
  const files = { signed: signed!, attached: attached!, keys: key!.keys! };
  const { request, at, otherKey, otherHash } = await ask('stepDeed', files);
  const original = otherHash && `Another document, with the SHA-256 ${otherHash}`;
  const evidence = { name: attached!.name, text, otherKey };
  return {
    at,
    request,
    evidence: { ...evidence, ...(original && { original }), ...(operation && { operation }) },
  };
}

export async function captureScene(at: number): Promise<Scene> {
  return { ...sceneOnScreen(at), ...(showsEvidence() && (await evidenceOnScreen())) };
}
