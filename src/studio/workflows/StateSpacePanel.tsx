import { Play, Search } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { nameIn } from '../../model/lookup';
import { counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { playMoves } from '../state/run';
import { Button } from '../ui/Button';
import { Note, Section } from '../ui/layout';
import { BudgetFields, Searching, useBudget } from '../ui/searching';
import type { Player } from './player';

export function StateSpacePanel({ player }: { player: Player }): ReactElement {
  const [wanted, setWanted] = useState(true);
  return (
    <Section title="State space">
      {wanted ? (
        <Summary player={player} onCancel={() => setWanted(false)} />
      ) : (
        <Button icon={Search} onClick={() => setWanted(true)}>
          Count the states
        </Button>
      )}
    </Section>
  );
}

function Summary({
  player: { workflow, actor, data },
  onCancel,
}: {
  player: Player;
  onCancel: () => void;
}): ReactElement {
  const { value, stale, error, progress } = useAnswer('stateSpace', {
    workflow: workflow.id,
    budget: useBudget(),
  });
  if (error) return <Note tone="bad">{error}</Note>;
  if (!value || (stale && progress > 0)) return <Searching done={progress} onCancel={onCancel} />;

  const play = (title: string, run: string[]): ReactElement | false =>
    run.length > 0 && (
      <Button
        icon={Play}
        onClick={() =>
          playMoves(
            workflow,
            data,
            run.map((transition) => ({ ...actor, transition })),
          )
        }
      >
        {title}
      </Button>
    );
  return (
    <div className="stack" aria-busy={stale}>
      {value.kind === 'bounded' && (
        <p>
          <b>{counted(value.states, 'state')}</b> and {counted(value.edges, 'edge')}, in the bare net without
          guards or policy.
        </p>
      )}
      {!!value.deadTransitions?.length && (
        <Note tone="warning">
          Never enabled:{' '}
          {listed(
            value.deadTransitions.map((id) => nameIn(workflow.transitions, id)),
            'and',
            6,
          )}
          .
        </Note>
      )}
      {value.kind === 'unbounded' && (
        <>
          <Note tone="warning">
            <b>Unbounded:</b> tokens can pile up for ever in{' '}
            {listed(
              value.places.map((id) => nameIn(workflow.places, id)),
              'and',
              4,
            )}
            .
          </Note>
          {play('Play the loop', [...value.run, ...value.run.slice(value.loopStart)])}
        </>
      )}
      {value.kind === 'unknown' && (
        <>
          <Note tone="unsure">
            <b>Unknown:</b> {value.reason}.
          </Note>
          <BudgetFields />
        </>
      )}
      {value.stuck && (
        <>
          <Note tone="warning">
            <b>Deadlock:</b> after {counted(value.stuck.length, 'step')} tokens are stuck, and nothing is
            enabled.
          </Note>
          {play('Play to the deadlock', value.stuck)}
        </>
      )}
      {!value.stuck && value.kind === 'bounded' && (
        <p>
          {value.deadlock
            ? 'It comes to a stop only with all its tokens in end places.'
            : 'No deadlock: some transition is always enabled.'}
        </p>
      )}
    </div>
  );
}
