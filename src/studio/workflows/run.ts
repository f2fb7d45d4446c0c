import { useEffect, useState } from 'react';
import type { Move } from '../../engine/workflow/instance';
import { byId } from '../../model/lookup';
import type { Attributes, Credentials, Workflow } from '../../model/model';
import type { RunState } from '../../worker/questions/workflows';
import { useAnswer, type Answer } from '../asking/answers';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { perDocument } from '../state/per-document';
import { useWorkflowMode } from '../state/reveal';
import { prefersStillness } from '../ui/motion';
import { resolveData, useOutsider, type DataDraft } from '../ui/request-fields';
import type { Scene } from './picture';

interface Run {
  moves: Move[];
  cursor: number;
  /** `recorded` stops at the last move. `onward` then goes on with moves of its own. */
  playing?: 'recorded' | 'onward';
  user?: string;
  credentials: Credentials;
  data: DataDraft;
  /** The expectation that this run was found to break. */
  breaks?: string;
}

const NEW_RUN: Run = { moves: [], cursor: 0, credentials: { kind: 'valid' }, data: {} };
const STEP_MS = 1100;
const MOST_MOVES = 1000;

const useRuns = perDocument({ runs: new Map<string, Run>(), speed: 1 });

export function changeRun(workflow: string, change: Partial<Run> | ((run: Run) => Partial<Run>)): void {
  useRuns.setState(({ runs }) => {
    const run = runs.get(workflow) ?? NEW_RUN;
    return {
      runs: new Map(runs).set(workflow, { ...run, ...(typeof change === 'function' ? change(run) : change) }),
    };
  });
}

export function useSpeed(): [number, (speed: number) => void] {
  return [useRuns((state) => state.speed), (speed) => useRuns.setState({ speed })];
}

/** Plays moves that a search found, from the start. */
export function playMoves(workflow: string, moves: Move[], more: Partial<Run> = {}): void {
  useWorkflowMode.setState({ mode: 'play' });
  changeRun(workflow, { moves, cursor: 0, playing: 'recorded', breaks: undefined, ...more });
}

export interface Player {
  workflow: Workflow;
  run: Run;
  actor: Omit<Move, 'transition'>;
  data: Attributes;
  answer: Answer<RunState>;
  firing: Scene['firing'];
  /** Tries a transition as the actor. Moves after the cursor are dropped. A refusal is a move too. */
  attempt: (transition: string) => void;
  seek: (cursor: number) => void;
  /** The next recorded move, else one that the actor can make. Absent if there is neither. */
  advance?: () => void;
}

/** The token game. The run moves on by the clock and by clicks; the animation only follows it. */
export function usePlayer(workflow: Workflow, active: boolean): Player {
  const { id } = workflow;
  const [{ users }, depth, at, outsider, [speed]] = [
    useModel(),
    useDepth(),
    useClock(),
    useOutsider(),
    useSpeed(),
  ];
  const run = useRuns((state) => state.runs.get(id) ?? NEW_RUN);
  const { moves, cursor, playing, credentials } = run;
  const user = run.user === outsider ? outsider : ((byId(users, run.user ?? '') ?? users[0])?.id ?? outsider);
  const [actor, data] = [{ user, credentials, at }, resolveData(workflow.fields, run.data)];
  const answer = useAnswer('run', { workflow: id, data, depth, moves, cursor, actor }, active);

  const append = (transition: string): void =>
    changeRun(id, (now) => ({
      moves: [...now.moves.slice(0, now.cursor), { ...actor, transition }],
      cursor: now.cursor + 1,
      breaks: undefined,
    }));
  const ready = [...(answer.value?.choices ?? [])].filter(([, { outcome }]) => outcome === 'fired');
  let advance: Player['advance'];
  if (cursor < moves.length) advance = () => changeRun(id, { cursor: cursor + 1 });
  else if (ready.length > 0)
    advance = () => answer.stale || append(ready[Math.floor(Math.random() * ready.length)]![0]);

  const duration = STEP_MS / speed;
  const finished = !advance || (cursor >= moves.length && (playing === 'recorded' || cursor >= MOST_MOVES));
  useEffect(() => {
    if (!active || !playing || answer.stale) return undefined;
    const timer = window.setTimeout(
      finished ? () => changeRun(id, { playing: undefined }) : advance!,
      finished ? 0 : cursor === 0 ? 350 : duration,
    );
    return () => window.clearTimeout(timer);
    // A new answer is what starts the wait for the next step. Rendering again must not restart it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [active, playing, answer.value, answer.stale, duration]);

  return {
    workflow,
    run,
    actor,
    data,
    answer,
    advance,
    firing: useFiring(answer.value, duration * 0.8),
    attempt(transition) {
      changeRun(id, { playing: undefined });
      append(transition);
    },
    seek: (to) => changeRun(id, { cursor: Math.max(0, Math.min(moves.length, to)), playing: undefined }),
  };
}

/** The step to animate: one that has just fired, for as long as its tokens travel. */
function useFiring(state: RunState | undefined, duration: number): Scene['firing'] {
  const [seen, setSeen] = useState<{ cursor?: number; firing?: Scene['firing'] }>({ cursor: state?.cursor });
  if (state?.cursor !== seen.cursor) {
    const step = state && state.cursor - 1 === seen.cursor ? state.steps[state.cursor - 1] : undefined;
    const moving = step?.outcome === 'fired' && !prefersStillness();
    setSeen({
      cursor: state?.cursor,
      firing: moving ? { transition: step.move.transition, id: String(state!.cursor), duration } : undefined,
    });
  }
  useEffect(() => {
    if (!seen.firing) return undefined;
    const timer = window.setTimeout(() => setSeen(({ cursor }) => ({ cursor })), seen.firing.duration);
    return () => window.clearTimeout(timer);
  }, [seen.firing]);
  return seen.firing;
}
