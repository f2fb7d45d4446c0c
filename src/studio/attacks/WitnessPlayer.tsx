import { Pause, Play, SquareArrowOutUpRight, StepBack, StepForward } from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactElement, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Witness } from '../../analysis/attack/witness';
import { byId, find, nameIn } from '../../model/lookup';
import { withOrgChanges } from '../../model/org-changes';
import { describeTime } from '../../model/time';
import { describeValue } from '../../model/values';
import { useAnswer } from '../asking/answers';
import { PathPicture } from '../organisation/PathPicture';
import { setClock } from '../state/clock';
import { RunCopyContext, useModel } from '../state/document';
import { go, useDepth } from '../state/location';
import { playScenario } from '../state/run';
import type { Action } from '../ui/actions';
import { ActionButton, Button } from '../ui/Button';
import { prefersStillness } from '../ui/motion';
import { NetPicture } from './NetPicture';

const STEP_MS = 1500;

/** How many steps of the witness on screen have been played, and whether the last of them was just now. */
const usePlayback = create(() => ({ cursor: 0, playing: false, moving: false }));

function seek(cursor: number): void {
  usePlayback.setState((before) => ({ cursor, playing: false, moving: cursor === before.cursor + 1 }));
}

/** The sentences of a witness, with its time and case data. The one being played is lit. */
export function WitnessSteps({
  witness: { scenario, sentences, attackers, at },
}: {
  witness: Witness;
}): ReactElement {
  const [model, { cursor }] = [useModel(), usePlayback()];
  const data = [...scenario.cases, ...scenario.actions].flatMap((each) => {
    const fields = ('workflow' in each && find(model, 'workflow', each.workflow)?.fields) || [];
    return Object.entries('data' in each ? each.data : {}).map(([name, value]) => {
      const kind = byId(fields, name)?.type;
      const text =
        kind === 'user' || kind === 'role' || kind === 'position'
          ? nameIn(model[`${kind}s`], String(value))
          : describeValue(value);
      return [nameIn(fields, name), text];
    });
  });
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => void current.current?.scrollIntoView({ block: 'nearest' }), [cursor]);
  const isTimed = scenario.actions.some((action) => action.at !== at);
  return (
    <>
      <ol className="witness" aria-label="Steps of the attack">
        {scenario.actions.map((action, index) => (
          <li key={index}>
            <button
              type="button"
              ref={index + 1 === cursor ? current : undefined}
              aria-current={index + 1 === cursor ? 'step' : undefined}
              onClick={() => seek(index + 1)}
            >
              <span className="number">{index + 1}</span>
              <span>
                {sentences[index]} {isTimed && <span className="hint">{describeTime(action.at)}</span>}
              </span>
              {'user' in action && attackers.includes(action.user) ? (
                <span className="tag bad">Attacker</span>
              ) : (
                <span className="tag">Colleague</span>
              )}
            </button>
          </li>
        ))}
      </ol>
      <dl className="facts">
        {[['When', describeTime(at)], ...data].map(([name, text], index) => (
          <div key={index}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

/** Plays a witness on the workflow and on the organisation. `claim` says what it achieves, as a clause. */
export function WitnessPlayer({
  witness,
  claim,
  tools,
}: {
  witness: Witness;
  claim: string;
  tools?: ReactNode;
}): ReactElement {
  const [model, depth, { cursor, playing, moving }] = [useModel(), useDepth(), usePlayback()];
  const { value: frames, stale } = useAnswer('witnessFrames', { witness, depth });
  const { scenario, sentences } = witness;
  const [last, story] = [sentences.length, sentences.join()];

  useEffect(() => usePlayback.setState({ cursor: 0, playing: last > 0, moving: false }), [story, last]);
  useEffect(() => {
    if (!playing || stale) return undefined;
    const timer = window.setTimeout(
      () => usePlayback.setState({ cursor: cursor + 1, playing: cursor + 1 < last, moving: true }),
      cursor === 0 ? 500 : STEP_MS,
    );
    return () => window.clearTimeout(timer);
  }, [playing, stale, cursor, last]);
  useEffect(() => {
    if (!moving) return undefined;
    const timer = window.setTimeout(() => usePlayback.setState({ moving: false }), STEP_MS * 0.6);
    return () => window.clearTimeout(timer);
  }, [moving, cursor]);

  const transport: Action[] = [
    { label: 'Step back', icon: StepBack, disabled: cursor === 0, run: () => seek(cursor - 1) },
    playing
      ? { label: 'Pause', icon: Pause, run: () => seek(cursor) }
      : {
          label: 'Play',
          icon: Play,
          disabled: last === 0,
          run: () => usePlayback.setState({ playing: true, cursor: cursor < last ? cursor : 0 }),
        },
    { label: 'Step forward', icon: StepForward, disabled: cursor >= last, run: () => seek(cursor + 1) },
  ];

  const frame = frames?.[Math.min(cursor, frames.length - 1)];
  const [net, changes] = [frame?.net, frame?.changes];
  const copy = useMemo(
    () => (changes?.length ? { model: withOrgChanges(model, changes), changes } : undefined),
    [model, changes],
  );
  const fired = net?.fired;
  const firing = useMemo(
    () =>
      fired !== undefined && moving && !prefersStillness()
        ? { transition: fired, id: String(cursor), duration: STEP_MS * 0.6 }
        : undefined,
    [fired, moving, cursor],
  );
  const marks = useMemo(
    () =>
      new Map(
        fired === undefined ? [] : [[`transition:${fired}`, { className: 'firing', state: 'just fired' }]],
      ),
    [fired],
  );
  const workflow = net && find(model, 'workflow', net.workflow);
  const action = scenario.actions[Math.max(0, cursor - 1)];

  const openAsRun = (): void => {
    go({ view: 'workflows', tab: scenario.cases[0]!.workflow, selection: [] });
    setClock(witness.at);
    playScenario(scenario, { breaks: claim, user: witness.attackers[0] });
  };
  return (
    <section className="dock attack-dock" aria-label="The attack">
      <div className="transport">
        {transport.map((each, index) => (
          <ActionButton key={index} action={each} look={index === 1 ? 'primary' : undefined} />
        ))}
        <span className="hint position">
          {Math.min(cursor, last)} / {last}
        </span>
        <span className="visually-hidden" role="status">
          {cursor > 0 && cursor <= last && `Step ${cursor} of ${last}. ${sentences[cursor - 1]}`}
        </span>
        <span className="spacer" />
        {scenario.cases.length > 0 && (
          <Button icon={SquareArrowOutUpRight} look="quiet" onClick={openAsRun}>
            Open as a run
          </Button>
        )}
        {tools}
      </div>
      <div className="pictures">
        {workflow && <NetPicture workflow={workflow} tokens={net.tokens} firing={firing} marks={marks} />}
        <RunCopyContext value={copy}>
          <PathPicture
            path={frame?.path}
            delegations={frame?.delegations}
            user={action && 'user' in action ? action.user : witness.attackers[0]}
          />
        </RunCopyContext>
      </div>
    </section>
  );
}
