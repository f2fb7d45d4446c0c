import { useEffect, useMemo } from 'react';
import type { NetSummary } from '../../analysis/state-space/bare-net';
import type { CheckName } from '../../analysis/state-space/checks';
import type { BareState } from '../../analysis/state-space/graph';
import type { Workflow } from '../../model/model';
import { useAnswer, type Answer } from '../asking/answers';
import { perDocument } from '../state/per-document';
import { useWorkflowMode } from '../state/reveal';
import { useBudget } from '../ui/searching';
import type { Scene } from '../workflows/picture';
import { useFiring } from '../workflows/player';
import { marksOf, type Marks } from './marks';

const STEP_MS = 700;

/** A run of the bare net. No guard and no layer holds it back, so that a fault can be shown whoever may cause it. */
interface BareRun {
  workflow: string;
  run: string[];
  cursor: number;
  playing: boolean;
  /** The fault that the canvas marks. Without one, it marks them all. */
  check?: CheckName;
}

const AT_START = { run: [], cursor: 0, playing: false, check: undefined };

const useBareRun = perDocument<BareRun>({ workflow: '', ...AT_START });

/** Whether the user has cancelled the analysis, which otherwise starts again after every edit. */
export const useCancelled = perDocument({ cancelled: false });

export function useSummary(workflow: Workflow, wanted = true): Answer<NetSummary> {
  const [budget, { cancelled }] = [useBudget(), useCancelled()];
  return useAnswer('stateSpace', { workflow: workflow.id, budget }, wanted && !cancelled);
}

export function playBareRun(workflow: Workflow, run: string[], check?: CheckName): void {
  useWorkflowMode.setState({ mode: 'analyse' });
  useBareRun.setState({ workflow: workflow.id, run, cursor: 0, playing: run.length > 0, check });
}

export interface BareGame extends Omit<BareRun, 'workflow'> {
  workflow: Workflow;
  state: BareState | undefined;
  tokens: Scene['tokens'];
  firing: Scene['firing'];
  marks: Marks | undefined;
  canFire: (transition: string) => boolean;
  fire: (transition: string) => void;
  change: (patch: Partial<BareRun>) => void;
}

export function useBareGame(workflow: Workflow, active: boolean): BareGame {
  const stored = useBareRun();
  const current = stored.workflow === workflow.id ? stored : { workflow: workflow.id, ...AT_START };
  const { run, cursor, playing, check } = current;
  const { value: state, stale } = useAnswer(
    'bareState',
    { workflow: workflow.id, run: run.slice(0, cursor) },
    active,
  );
  const summary = useSummary(workflow, active);
  const checks = summary.stale ? undefined : summary.value?.checks;
  const change: BareGame['change'] = (patch) => useBareRun.setState({ ...current, ...patch });

  // An edit may have made part of the run impossible.
  const possible = state && !stale ? state.steps : cursor;
  useEffect(() => {
    if (possible < cursor)
      useBareRun.setState({ run: run.slice(0, possible), cursor: possible, playing: false });
  }, [possible, cursor, run]);

  // A run that was played to show a fault has no more to say once that is mended.
  const isMended = !!checks?.some(({ name, holds }) => name === check && holds);
  useEffect(() => void (isMended && useBareRun.setState(AT_START)), [isMended]);

  // However long the run, it is over within about ten seconds.
  const duration = Math.max(60, Math.min(STEP_MS, 10_000 / run.length));
  useEffect(() => {
    if (!active || !playing || stale) return undefined;
    const step = (): void =>
      useBareRun.setState({ cursor: Math.min(cursor + 1, run.length), playing: cursor + 1 < run.length });
    const timer = window.setTimeout(step, cursor === 0 ? 350 : duration);
    return () => window.clearTimeout(timer);
  }, [active, playing, stale, cursor, run.length, duration]);

  return {
    ...current,
    workflow,
    state,
    change,
    tokens: useMemo(
      () => state && new Map([...workflow.places.map(({ id }) => [id, 0] as const), ...state.tokens]),
      [workflow, state],
    ),
    firing: useFiring(state?.steps, state && run[state.steps - 1], duration * 0.8),
    marks: useMemo(() => state && marksOf(checks ?? [], check, state.enabled), [checks, check, state]),
    canFire: (transition) => stale || !!state?.enabled.includes(transition),
    fire: (transition) =>
      change({ run: [...run.slice(0, cursor), transition], cursor: cursor + 1, playing: false }),
  };
}
