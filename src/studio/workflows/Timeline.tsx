import { Eraser, Lock, Pause, Play } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import type { Action } from '../../engine/workflow/simulation';
import { find, nameIn, nameOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { useModel } from '../state/document';
import { moveCursor, useRun, type Run } from '../state/run';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { LayerBadge } from '../ui/LayerBadge';
import { Transport } from '../ui/Transport';
import { ExecutionList } from './ExecutionList';
import { Inbox } from './Inbox';
import { Incidence } from './Incidence';
import { caseNumber } from './Instances';
import type { Player } from './player';
import { RunDelegations, RunOrganisation } from './RunOrganisation';

const SPEEDS = ['0.5', '1', '2', '4', '16'].map((speed) => [speed, `${speed}×`] as const);
const STEPS_AROUND = 30;

const PANELS: Record<string, (props: { player: Player }) => ReactElement | null> = {
  Inbox,
  'Execution list': ExecutionList,
  People: RunOrganisation,
  Delegations: RunDelegations,
  Incidence: ({ player: { workflow, answer } }) =>
    answer.value ? <Incidence workflow={workflow} state={answer.value} /> : null,
};

/** What a step is called, and by whom. */
function caption(model: Model, { cases }: Run, action: Action): [string, string] {
  if (action.kind === 'revoke') return ['Revoke', ''];
  const who = model.users.length > 0 ? nameOf(model, 'user', action.user) : '';
  if (action.kind === 'perform') return [nameOf(model, 'operation', action.operation), who];
  if (action.kind !== 'fire') return [action.kind === 'delegate' ? 'Delegate' : 'Administer', who];
  const workflow = find(model, 'workflow', cases.find(({ id }) => id === action.instance)?.workflow ?? '');
  return [
    nameIn(workflow?.transitions ?? [], action.transition),
    cases.length > 1 ? `${who} ${caseNumber(action.instance)}` : who,
  ];
}

export function Timeline({ player }: { player: Player }): ReactElement {
  const model = useModel();
  const { run, answer, seek, advance } = player;
  const { actions, cursor, playing, speed } = run;
  const current = useRef<HTMLButtonElement>(null);
  useEffect(
    () => void current.current?.scrollIntoView({ inline: 'center', block: 'nearest' }),
    [answer.value],
  );

  const start = (): void => {
    useRun.setState({ playing: cursor < actions.length || !advance ? 'recorded' : 'onward' });
    if (!advance) moveCursor(0);
  };
  const clear = (): void =>
    useRun.setState({
      cases: [player.current],
      actions: [],
      cursor: 0,
      playing: undefined,
      breaks: undefined,
    });
  const toggle = playing
    ? { label: 'Pause', icon: Pause, run: () => seek(cursor) }
    : { label: 'Play', icon: Play, disabled: !advance && actions.length === 0, run: start };
  const more = [
    {
      label: 'Clear the run',
      icon: Eraser,
      disabled: actions.length === 0 && run.cases.length < 2,
      run: clear,
    },
  ];

  const panels = Object.keys(PANELS).filter((name) =>
    name === 'Delegations' ? model.delegations.length > 0 : name === 'Incidence' || model.users.length > 0,
  );
  const Panel = panels.includes(run.panel ?? '') ? PANELS[run.panel!] : undefined;
  const first = Math.max(0, cursor - STEPS_AROUND);
  const steps = answer.value?.steps.slice(first, cursor + STEPS_AROUND) ?? [];
  return (
    <section className="dock" aria-label="Timeline">
      <div className="transport">
        <Transport cursor={cursor} seek={seek} toggle={toggle} advance={advance} more={more} />
        <input
          type="range"
          aria-label="Position in the run"
          min={0}
          max={actions.length}
          value={cursor}
          disabled={actions.length === 0}
          onChange={({ target }) => seek(target.valueAsNumber)}
        />
        <span className="hint position">
          {cursor} / {actions.length}
        </span>
        <SelectField
          bare
          label="Speed"
          value={String(speed)}
          options={SPEEDS}
          onChange={(text) => useRun.setState({ speed: Number(text) })}
        />
        {panels.map((name) => (
          <Button
            key={name}
            look="quiet"
            aria-pressed={run.panel === name}
            onClick={() => useRun.setState({ panel: run.panel === name ? undefined : name })}
          >
            {name}
          </Button>
        ))}
      </div>
      <ol className="steps" aria-label="Steps" start={first + 1}>
        {steps.map(({ action, outcome, layer, text }, offset) => {
          const [number, [what, who]] = [first + offset + 1, caption(model, run, action)];
          return (
            <li key={number}>
              <button
                type="button"
                ref={number === cursor ? current : undefined}
                className={`step ${outcome} ${number > cursor ? 'ahead' : ''}`}
                aria-current={number === cursor ? 'step' : undefined}
                title={text}
                onClick={() => seek(number)}
              >
                {outcome !== 'fired' && <Lock size={12} role="img" aria-label="Did not fire" />}
                {layer && <LayerBadge layer={layer} />}
                <b>{what}</b>
                {who && <span>{who}</span>}
              </button>
            </li>
          );
        })}
        {steps.length === 0 && (
          <li className="hint">Click a transition marked ▶ to fire it, or press Play.</li>
        )}
      </ol>
      {Panel && (
        <div className="run-panel" role="region" aria-label={run.panel}>
          <Panel player={player} />
        </div>
      )}
    </section>
  );
}
