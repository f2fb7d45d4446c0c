import { Pause, Play, SquareArrowOutUpRight } from 'lucide-react';
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
  type ReactElement,
  type ReactNode,
} from 'react';
import { create } from 'zustand';
import type { Witness } from '../../analysis/attack/witness';
import { caseDataOf } from '../../model/case-data';
import { find } from '../../model/lookup';
import { withOrgChanges } from '../../model/org-changes';
import { describeHolding } from '../../model/threats';
import { describeTime } from '../../model/time';
import { useAnswer } from '../asking/answers';
import { PathPicture } from '../organisation/PathPicture';
import { setClock } from '../state/clock';
import { RunCopyContext, useModel } from '../state/document';
import { go, useDepth } from '../state/location';
import { playScenario } from '../state/run';
import { Button } from '../ui/Button';
import { prefersStillness } from '../ui/motion';
import { Segmented } from '../ui/Segmented';
import { Transport } from '../ui/Transport';
import { NetPicture } from './NetPicture';

const STEP_MS = 1500;

/** How many steps of the witness on screen have been played, and whether the last of them was just now. */
const usePlayback = create(() => ({ cursor: 0, playing: false, moving: false }));

const PICTURES = [
  { value: 'workflow', content: 'Workflow' },
  { value: 'organisation', content: 'Organisation' },
] as const;

/** In a narrower window, two pictures side by side would be too small to read. */
const ROOMY = window.matchMedia('(width >= 1640px)');

function onResize(listener: () => void): () => void {
  ROOMY.addEventListener('change', listener);
  return () => ROOMY.removeEventListener('change', listener);
}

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
        {[['When', describeTime(at)], ...caseDataOf(model, scenario)].map(([name, text], index) => (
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

  const toggle = playing
    ? { label: 'Pause', icon: Pause, run: () => seek(cursor) }
    : {
        label: 'Play',
        icon: Play,
        disabled: last === 0,
        run: () => usePlayback.setState({ playing: true, cursor: cursor < last ? cursor : 0 }),
      };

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

  const [told, roomy] = [sentences[cursor - 1], useSyncExternalStore(onResize, () => ROOMY.matches)];
  const [pinned, setPinned] = useState<(typeof PICTURES)[number]['value']>();
  const shown = pinned ?? (action?.kind === 'fire' && !frame?.held ? 'workflow' : 'organisation');

  const openAsRun = (): void => {
    go({ view: 'workflows', tab: scenario.cases[0]!.workflow, selection: [] });
    setClock(witness.at);
    playScenario(scenario, { breaks: claim, user: witness.attackers[0] });
  };
  return (
    <section className="dock attack-dock" aria-label="The attack">
      <div className="transport">
        <Transport
          cursor={cursor}
          seek={seek}
          toggle={toggle}
          advance={cursor < last ? () => seek(cursor + 1) : undefined}
        />
        <span className="hint position">
          {Math.min(cursor, last)} / {last}
        </span>
        {workflow && !roomy && (
          <Segmented
            label="Picture"
            className="segmented small"
            value={shown}
            options={PICTURES}
            onChange={setPinned}
          />
        )}
        <span className="spacer" />
        {scenario.cases.length > 0 && (
          <Button icon={SquareArrowOutUpRight} look="quiet" onClick={openAsRun}>
            Open as a run
          </Button>
        )}
        {tools}
      </div>
      <p className="told" role="status" title={told}>
        {told && (
          <span className="visually-hidden">
            Step {cursor} of {last}.{' '}
          </span>
        )}
        {told ?? (last > 0 ? 'Before the first step' : describeHolding(model, witness.holding))}
      </p>
      <div className="pictures">
        {workflow && (roomy || shown === 'workflow') && (
          <NetPicture workflow={workflow} tokens={net.tokens} firing={firing} marks={marks} />
        )}
        {(roomy || !workflow || shown === 'organisation') && (
          <RunCopyContext value={copy}>
            <PathPicture
              path={frame?.path}
              delegations={frame?.delegations}
              operation={frame?.operation}
              others={frame?.held}
              permitted
              user={action && 'user' in action ? action.user : witness.attackers[0]}
            />
          </RunCopyContext>
        )}
      </div>
    </section>
  );
}
