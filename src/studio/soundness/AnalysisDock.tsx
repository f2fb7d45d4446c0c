import { Pause, Play } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { nameIn } from '../../model/lookup';
import { useAnswer } from '../asking/answers';
import { Button } from '../ui/Button';
import { Transport } from '../ui/Transport';
import type { BareGame } from './bare-game';
import { StateGraphPicture } from './StateGraphPicture';

/** A drawing with more nodes than this needs the room that the state graph would take. */
const SMALL = 24;

export function AnalysisDock({ game }: { game: BareGame }): ReactElement {
  const { workflow, run, cursor, playing, state, change } = game;
  const [open, setOpen] = useState(workflow.places.length + workflow.transitions.length <= SMALL);
  const { value: graph, stale } = useAnswer('stateGraph', workflow.id);
  const seek = (to: number): void => change({ cursor: to, playing: false });
  const toggle = {
    label: playing ? 'Pause' : 'Play the run again',
    icon: playing ? Pause : Play,
    disabled: run.length === 0,
    run: () => change({ playing: !playing, cursor: cursor % run.length }),
  };

  const last = state && run[state.steps - 1];
  const happened =
    last === undefined
      ? 'At the start.'
      : `Step ${state!.steps} of ${run.length}: “${nameIn(workflow.transitions, last)}”.`;
  return (
    <section className="dock analysis-dock" aria-label="Bare run">
      <div className="transport">
        <Transport
          cursor={cursor}
          seek={seek}
          toggle={toggle}
          advance={cursor < run.length ? () => seek(cursor + 1) : undefined}
        />
        <p role="status">
          {happened}{' '}
          {state?.enabled.length === 0 ? (
            <b>Nothing is enabled now.</b>
          ) : (
            <span className="hint">Click a transition marked ▶ to fire it.</span>
          )}
        </p>
        {graph === null ? (
          <span className="hint">Too many states to draw</span>
        ) : (
          <Button look="quiet" aria-pressed={open} onClick={() => setOpen(!open)}>
            State graph
          </Button>
        )}
      </div>
      {open && graph && (
        <div aria-busy={stale}>
          <StateGraphPicture
            workflow={workflow}
            graph={graph}
            tokens={state?.tokens}
            onPick={(picked) => change({ run: picked.run, cursor: picked.run.length, playing: false })}
          />
        </div>
      )}
    </section>
  );
}
