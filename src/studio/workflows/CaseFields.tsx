import type { ReactElement } from 'react';
import { useModel } from '../state/document';
import { Section } from '../ui/layout';
import { ActorFields, ClockField, DataFields } from '../ui/request-fields';
import { changeRun, type Player } from './run';

export function CaseFields({ player: { workflow, run, actor } }: { player: Player }): ReactElement | null {
  const { users } = useModel();
  // A bare net has no one to act and nothing to decide.
  if (
    users.length + workflow.fields.length === 0 &&
    workflow.transitions.every(({ guard, operation }) => !guard && !operation)
  )
    return null;
  return (
    <Section title="Next move">
      <ActorFields
        user={actor.user}
        credentials={actor.credentials}
        onChange={(change) => changeRun(workflow.id, change)}
      />
      <ClockField />
      <DataFields
        fields={workflow.fields}
        draft={run.data}
        onChange={(data) => changeRun(workflow.id, { data })}
      />
    </Section>
  );
}
