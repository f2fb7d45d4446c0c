import { CopyPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import { newCase, useRun } from '../state/run';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import type { Player } from './player';

/** "#2" for "purchase-2". */
export function caseNumber(id: string): string {
  return `#${id.slice(id.lastIndexOf('-') + 1)}`;
}

/** Picks which instance of the open workflow is on the canvas, and starts another. */
export function Instances({ player: { run, workflow, current } }: { player: Player }): ReactElement {
  const start = (): void => {
    const added = newCase(run.cases, workflow.id);
    useRun.setState({ cases: [...run.cases, added], shown: added.id });
  };
  const options = run.cases
    .filter((each) => each.workflow === workflow.id)
    .map(({ id }) => [id, `Instance ${caseNumber(id)}`] as const);
  return (
    <>
      <SelectField
        bare
        label="Instance"
        value={current.id}
        options={options}
        onChange={(shown) => useRun.setState({ shown })}
      />
      <Button icon={CopyPlus} label="Start another instance" onClick={start} />
    </>
  );
}
