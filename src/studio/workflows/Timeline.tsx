import { Eraser, Grid3x3, Lock, Pause, Play, SkipBack, StepBack, StepForward } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { nameIn, nameOf } from '../../model/lookup';
import { useModel } from '../state/document';
import { useShortcuts, type Action } from '../ui/actions';
import { ActionButton, Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { LayerBadge } from '../ui/LayerBadge';
import { Incidence } from './Incidence';
import { changeRun, useSpeed, type Player } from './run';

const SPEEDS = ['0.5', '1', '2', '4', '16'].map((speed) => [speed, `${speed}×`] as const);
const STEPS_AROUND = 30;

export function Timeline({ player }: { player: Player }): ReactElement {
  const model = useModel();
  const { workflow, run, answer, seek, advance } = player;
  const { moves, cursor, playing } = run;
  const [speed, setSpeed] = useSpeed();
  const [showMatrices, setShowMatrices] = useState(false);
  const current = useRef<HTMLButtonElement>(null);
  useEffect(
    () => void current.current?.scrollIntoView({ inline: 'center', block: 'nearest' }),
    [answer.value],
  );

  const start = (): void =>
    changeRun(
      workflow.id,
      advance
        ? { playing: cursor < moves.length ? 'recorded' : 'onward' }
        : { cursor: 0, playing: 'recorded' },
    );
  const transport: Action[] = [
    {
      label: 'Back to the start',
      icon: SkipBack,
      keys: ['Home'],
      disabled: cursor === 0,
      run: () => seek(0),
    },
    {
      label: 'Step back',
      icon: StepBack,
      keys: ['ArrowLeft'],
      disabled: cursor === 0,
      run: () => seek(cursor - 1),
    },
    playing
      ? { label: 'Pause', icon: Pause, keys: ['Space'], run: () => seek(cursor) }
      : { label: 'Play', icon: Play, keys: ['Space'], disabled: !advance && moves.length === 0, run: start },
    {
      label: 'Step forward',
      icon: StepForward,
      keys: ['ArrowRight'],
      disabled: !advance,
      run: () => advance?.(),
    },
    {
      label: 'Clear the run',
      icon: Eraser,
      disabled: moves.length === 0,
      run: () => changeRun(workflow.id, { moves: [], cursor: 0, playing: undefined, breaks: undefined }),
    },
  ];
  useShortcuts(transport);

  const first = Math.max(0, cursor - STEPS_AROUND);
  const steps = answer.value?.steps.slice(first, cursor + STEPS_AROUND) ?? [];
  return (
    <section className="dock" aria-label="Timeline">
      <div className="transport">
        {transport.map((action, index) => (
          <ActionButton key={index} action={action} look={index === 2 ? 'primary' : undefined} />
        ))}
        <input
          type="range"
          aria-label="Position in the run"
          min={0}
          max={moves.length}
          value={cursor}
          disabled={moves.length === 0}
          onChange={({ target }) => seek(target.valueAsNumber)}
        />
        <span className="hint position">
          {cursor} / {moves.length}
        </span>
        <SelectField
          bare
          label="Speed"
          value={String(speed)}
          options={SPEEDS}
          onChange={(text) => setSpeed(Number(text))}
        />
        <Button icon={Grid3x3} aria-pressed={showMatrices} onClick={() => setShowMatrices(!showMatrices)}>
          Incidence
        </Button>
      </div>
      <ol className="steps" aria-label="Steps" start={first + 1}>
        {steps.map(({ move, outcome, layer, text }, offset) => {
          const number = first + offset + 1;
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
                <b>{nameIn(workflow.transitions, move.transition)}</b>
                {model.users.length > 0 && <span>{nameOf(model, 'user', move.user)}</span>}
              </button>
            </li>
          );
        })}
        {steps.length === 0 && (
          <li className="hint">Click a transition marked ▶ to fire it, or press Play.</li>
        )}
      </ol>
      {showMatrices && answer.value && <Incidence workflow={workflow} state={answer.value} />}
    </section>
  );
}
