import { useEffect, useState } from 'react';
import type { Move } from '../../engine/workflow/instance';
import { outsiderIn } from '../../model/ids';
import { byId } from '../../model/lookup';
import type { Attributes, Workflow } from '../../model/model';
import type { Played, RunState } from '../../worker/questions/runs';
import { useAnswer, type Answer } from '../asking/answers';
import { resolveData, type DataDraft } from '../state/case-data';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { useDepth } from '../state/location';
import { moveCursor, newCase, record, scenarioOf, useRun, type CaseDraft, type Run } from '../state/run';
import { prefersStillness } from '../ui/motion';
import type { Scene } from './picture';

const STEP_MS = 1100;
const MOST_ACTIONS = 1000;

export interface Player {
  workflow: Workflow;
  run: Run;
  /** The instance on the canvas, and its data. */
  current: CaseDraft;
  data: Attributes;
  actor: Omit<Move, 'transition'>;
  /** The run up to the cursor. */
  played: Played;
  answer: Answer<RunState>;
  firing: Scene['firing'];
  setData: (data: DataDraft) => void;
  /** Tries a transition as the actor. A refusal is a step too. */
  attempt: (transition: string, instance?: string) => void;
  seek: (cursor: number) => void;
  /** The next recorded action, else a move that the actor can make, else a colleague's. Absent if there is none. */
  advance?: () => void;
}

/** The token game. The run moves on by the clock and by clicks; the animation only follows it. */
export function usePlayer(workflow: Workflow, active: boolean): Player {
  const [model, depth, at, stored] = [useModel(), useDepth(), useClock(), useRun()];
  const outsider = outsiderIn(model);
  const own = stored.cases.filter((each) => each.workflow === workflow.id);
  const current = own.find(({ id }) => id === stored.shown) ?? own[0] ?? newCase(stored.cases, workflow.id);
  // The open workflow always has an instance. It is stored once something is done with it.
  const run = own.length > 0 ? stored : { ...stored, cases: [...stored.cases, current] };
  const { cases, actions, cursor, playing, credentials } = run;

  const user =
    run.user === outsider
      ? outsider
      : ((byId(model.users, run.user ?? '') ?? model.users[0])?.id ?? outsider);
  const actor = { user, credentials, at };
  const scenario = scenarioOf(model, cases, actions);
  const answer = useAnswer('run', { scenario, depth, cursor, instance: current.id, actor }, active);

  const fire = (transition: string, instance = current.id, by = user): void => {
    useRun.setState({ cases, ...(by !== user && { user: by }) });
    record({ kind: 'fire', instance, ...actor, user: by, transition });
  };
  const ready = [...(answer.value?.choices ?? [])].filter(([, { outcome }]) => outcome === 'fired');
  const colleague = answer.value?.colleague;
  let advance: Player['advance'];
  if (cursor < actions.length) advance = () => moveCursor(cursor + 1);
  else if (ready.length > 0)
    advance = () => answer.stale || fire(ready[Math.floor(Math.random() * ready.length)]![0]);
  else if (colleague) advance = () => answer.stale || fire(colleague.transition, current.id, colleague.user);

  const duration = STEP_MS / run.speed;
  const finished =
    !advance || (cursor >= actions.length && (playing === 'recorded' || cursor >= MOST_ACTIONS));
  useEffect(() => {
    if (!active || !playing || answer.stale) return undefined;
    const timer = window.setTimeout(
      finished ? () => useRun.setState({ playing: undefined }) : advance!,
      finished ? 0 : cursor === 0 ? 350 : duration,
    );
    return () => window.clearTimeout(timer);
    // A new answer is what starts the wait for the next step. Rendering again must not restart it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [active, playing, answer.value, answer.stale, duration]);

  const pause = (): void => useRun.setState({ playing: undefined });
  return {
    workflow,
    run,
    current,
    actor,
    answer,
    advance,
    data: resolveData(workflow.fields, current.data),
    played: { scenario: { ...scenario, actions: actions.slice(0, cursor) }, depth },
    firing: useFiring(answer.value?.cursor, firedHere(answer.value), duration * 0.8),
    setData: (data) =>
      useRun.setState({ cases: cases.map((each) => (each === current ? { ...each, data } : each)) }),
    attempt(transition, instance) {
      pause();
      fire(transition, instance);
    },
    seek(to) {
      pause();
      moveCursor(to);
    },
  };
}

function firedHere(state: RunState | undefined): string | undefined {
  const step = state?.steps[state.cursor - 1];
  const action = step?.outcome === 'fired' ? step.action : undefined;
  return action?.kind === 'fire' && action.instance === state!.instance ? action.transition : undefined;
}

/** The step to animate: when the cursor has moved on by one, the transition that fired, while its tokens travel. */
export function useFiring(
  cursor: number | undefined,
  transition: string | undefined,
  duration: number,
): Scene['firing'] {
  const [seen, setSeen] = useState<{ cursor?: number; firing?: Scene['firing'] }>({ cursor });
  if (cursor !== seen.cursor) {
    const moves = cursor !== undefined && cursor - 1 === seen.cursor && !prefersStillness();
    setSeen({
      cursor,
      firing: moves && transition !== undefined ? { transition, id: String(cursor), duration } : undefined,
    });
  }
  useEffect(() => {
    if (!seen.firing) return undefined;
    const timer = window.setTimeout(() => setSeen(({ cursor }) => ({ cursor })), seen.firing.duration);
    return () => window.clearTimeout(timer);
  }, [seen.firing]);
  return seen.firing;
}
