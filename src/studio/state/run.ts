import type { Move } from '../../engine/workflow/instance';
import type { Action, Scenario } from '../../engine/workflow/simulation';
import { IdSource } from '../../model/ids';
import { find } from '../../model/lookup';
import type { Attributes, Credentials, Model, Workflow } from '../../model/model';
import { draftOf, followData, resolveData, type DataDraft } from './case-data';
import { currentModel } from './document';
import { go, useLocation } from './location';
import { perDocument } from './per-document';
import { onRename } from './renames';
import { useWorkflowMode } from './reveal';

export interface CaseDraft {
  id: string;
  workflow: string;
  data: DataDraft;
}

/** The one run of the open model. Its instances, of any workflow, share a timeline and a copy of the organisation. */
export interface Run {
  cases: CaseDraft[];
  /** The instance on the canvas, if it is one of the open workflow. */
  shown?: string;
  actions: Action[];
  /** How many of the actions have been played. */
  cursor: number;
  /** `recorded` stops at the last action. `onward` then goes on with moves of its own. */
  playing?: 'recorded' | 'onward';
  speed: number;
  user?: string;
  credentials: Credentials;
  /** For a run that a search found as an attack: what it achieves, as a clause. */
  breaks?: string;
  /** The panel under the timeline. */
  panel?: string;
}

export const useRun = perDocument<Run>({
  cases: [],
  actions: [],
  cursor: 0,
  speed: 1,
  credentials: { kind: 'valid' },
});

export function newCase(cases: readonly CaseDraft[], workflow: string): CaseDraft {
  return { id: new IdSource(cases).numbered(workflow), workflow, data: {} };
}

export function scenarioOf(model: Model, cases: readonly CaseDraft[], actions: Action[]): Scenario {
  const fields = (workflow: string): Workflow['fields'] => find(model, 'workflow', workflow)?.fields ?? [];
  return {
    cases: cases.map(({ id, workflow, data }) => ({
      id,
      workflow,
      data: resolveData(fields(workflow), data),
    })),
    actions,
  };
}

/** Puts an instance on the canvas, opening its workflow if need be. */
export function showCase(id: string): void {
  const workflow = useRun.getState().cases.find((each) => each.id === id)?.workflow;
  useRun.setState({ shown: id });
  const { view, tab } = useLocation.getState();
  if (view === 'workflows' && workflow !== undefined && workflow !== tab)
    go({ tab: workflow, selection: [] }, 'replace');
}

/** Moves the cursor, and shows the instance in which the step before it happens. */
export function moveCursor(cursor: number): void {
  const { actions } = useRun.getState();
  const to = Math.max(0, Math.min(actions.length, cursor));
  const action = actions[Math.max(0, to - 1)];
  useRun.setState({ cursor: to });
  if (action?.kind === 'fire') showCase(action.instance);
}

/** Adds an action at the cursor, and drops those after it. */
export function record(action: Action): void {
  useRun.setState(({ actions, cursor }) => ({
    actions: [...actions.slice(0, cursor), action],
    breaks: undefined,
  }));
  moveCursor(Infinity);
}

/** Replaces the run with one that a search found, and plays it. */
export function playScenario({ cases, actions }: Scenario, more: Partial<Run> = {}): void {
  const drafts = cases.map(({ id, workflow, data }) => ({
    id,
    workflow,
    data: draftOf(find(currentModel(), 'workflow', workflow)?.fields ?? [], data),
  }));
  useWorkflowMode.setState({ mode: 'play' });
  useRun.setState({ cases: drafts, actions, playing: 'recorded', breaks: undefined, ...more });
  moveCursor(0);
}

export function playMoves(
  workflow: Workflow,
  data: Attributes,
  moves: readonly Move[],
  more?: Partial<Run>,
): void {
  const { id } = newCase([], workflow.id);
  playScenario(
    {
      cases: [{ id, workflow: workflow.id, data }],
      actions: moves.map((move) => ({ kind: 'fire', instance: id, ...move })),
    },
    more,
  );
}

onRename((follow) => {
  const { cases, actions, user } = useRun.getState();
  const workflows = new Map(cases.map(({ id, workflow }) => [id, follow('workflow', workflow)]));
  useRun.setState({
    user: user && follow('user', user),
    cases: cases.map(({ id, data }) => {
      const workflow = workflows.get(id)!;
      return {
        id,
        workflow,
        data: followData(data, find(currentModel(), 'workflow', workflow)?.fields ?? [], follow, workflow),
      };
    }),
    actions: actions.map((action): Action => {
      if (action.kind === 'revoke') return action;
      const actor = follow('user', action.user);
      if (action.kind === 'perform')
        return { ...action, user: actor, operation: follow('operation', action.operation) };
      if (action.kind === 'fire') {
        const transition = follow('transition', action.transition, workflows.get(action.instance));
        return {
          ...action,
          user: actor,
          transition,
          passOff: action.passOff && follow('operation', action.passOff),
        };
      }
      const moved = { ...action, user: actor, target: follow('user', action.target) };
      return moved.kind === 'delegate' ? { ...moved, role: follow('role', moved.role) } : moved;
    }),
  });
});
