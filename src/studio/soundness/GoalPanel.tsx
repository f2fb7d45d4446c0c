import { Play } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Workflow } from '../../model/model';
import { counted } from '../../model/words';
import type { AnswerOf } from '../../worker/protocol';
import { useAnswer } from '../asking/answers';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { Note, Section } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { Awaited, Unsettled, useBudget } from '../ui/searching';
import { playBareRun } from './bare-game';

const PROOFS = {
  listing: 'Every state was searched.',
  equation: 'No solution of the state equation meets it.',
  reduced: 'Every run that could lead there was searched.',
  guided: 'Every run that could lead there was searched.',
};

export function GoalPanel({ workflow }: { workflow: Workflow }): ReactElement {
  const [goal, setGoal] = useState('');
  const add = (place: string): void =>
    setGoal(`${goal && `${goal} && `}tokens(${JSON.stringify(place)}) >= 1`);
  return (
    <Section title="Can these places be marked together?">
      <PickField
        bare
        label="Add a place to the goal"
        placeholder="Add a place"
        options={workflow.places}
        value={undefined}
        onPick={add}
      />
      <TextField
        bare
        multiline
        label="Goal"
        placeholder={'or write tokens("a") + tokens("b") >= 2'}
        value={goal}
        onCommit={(text) => setGoal(text.trim())}
      />
      {goal && <GoalAnswer workflow={workflow} goal={goal} onCancel={() => setGoal('')} />}
    </Section>
  );
}

function GoalAnswer({
  workflow,
  goal,
  onCancel,
}: {
  workflow: Workflow;
  goal: string;
  onCancel: () => void;
}): ReactElement {
  const answer = useAnswer('markingReach', { workflow: workflow.id, goal, budget: useBudget() });
  return (
    <Awaited answer={answer} unit="state" onCancel={onCancel}>
      {(value) => <GoalVerdict workflow={workflow} value={value} />}
    </Awaited>
  );
}

function GoalVerdict({
  workflow,
  value,
}: {
  workflow: Workflow;
  value: AnswerOf<'markingReach'>;
}): ReactElement {
  switch (value.verdict) {
    case 'reachable':
      return (
        <Note tone="info">
          <p>
            <b>Reachable</b> in {counted(value.witness.length, 'step')},{' '}
            {value.method === 'guided' ? 'and perhaps in fewer' : 'and in no fewer'}.
          </p>
          <Button icon={Play} onClick={() => playBareRun(workflow, value.witness)}>
            Play the run
          </Button>
        </Note>
      );
    case 'unreachable':
      return (
        <Note tone="good">
          <b>Unreachable.</b> {PROOFS[value.method]}
        </Note>
      );
    case 'unknown':
      return <Unsettled reason={value.reason} />;
  }
}
