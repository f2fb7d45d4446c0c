import type { ReactElement } from 'react';
import { describeTime } from '../../model/time';
import { setClock } from '../state/clock';
import { useModel } from '../state/document';
import { useRun } from '../state/run';
import { Button } from '../ui/Button';
import { Section } from '../ui/layout';
import { ActorFields, ClockField, DataFields } from '../ui/request-fields';
import { caseNumber } from './Instances';
import type { Player } from './player';

const JUMPS = [
  ['+5 min', 5],
  ['+1 hour', 60],
  ['+1 day', 1440],
  ['+1 week', 10_080],
] as const;

export function CaseFields({
  player: { workflow, current, actor, answer, setData },
}: {
  player: Player;
}): ReactElement | null {
  const { users } = useModel();
  // A bare net has no one to act and nothing to decide.
  if (
    users.length + workflow.fields.length === 0 &&
    workflow.transitions.every(({ guard, operation }) => !guard && !operation)
  )
    return null;
  const now = Math.max(actor.at, answer.value?.now ?? -Infinity);
  return (
    <>
      <Section title="Next move">
        <ActorFields
          user={actor.user}
          credentials={actor.credentials}
          onChange={(change) => useRun.setState(change)}
        />
        <ClockField />
        <div className="jumps">
          {JUMPS.map(([text, minutes]) => (
            <Button key={text} look="quiet" onClick={() => setClock(now + minutes * 60_000)}>
              {text}
            </Button>
          ))}
        </div>
        {now > actor.at && (
          <p className="hint">
            The run has reached {describeTime(now)}, and its clock does not go back. Step back to act earlier.
          </p>
        )}
      </Section>
      <Section title={`Case data of ${caseNumber(current.id)}`}>
        <DataFields key={current.id} fields={workflow.fields} draft={current.data} onChange={setData} />
      </Section>
    </>
  );
}
