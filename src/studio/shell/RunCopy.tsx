import { Play } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { describeOrgChange } from '../../model/org-changes';
import { RunCopyContext } from '../state/document';
import { perDocument } from '../state/per-document';
import { useRunCopy } from '../state/run-copy';
import { Segmented } from '../ui/Segmented';

const SIDES = [
  { value: 'run', content: 'As the run left it' },
  { value: 'document', content: 'The document' },
] as const;

export const useRunSide = perDocument<{ side: (typeof SIDES)[number]['value'] }>({ side: 'run' });

/** Shows a view on the run's copy of the organisation, once the run has changed anything. */
export function RunCopy({ children }: { children: ReactNode }): ReactElement {
  const [copy, { side }] = [useRunCopy(), useRunSide()];
  const sentences = copy?.changes.map((change) => `${describeOrgChange(copy.model, change)}.`).join(' ');
  return (
    <div className="centre">
      {copy && (
        <div className="banner info" role="status">
          <Play size={16} aria-hidden />
          <span title={sentences}>
            <b>In the run:</b> {sentences}
          </span>
          <Segmented
            label="Show"
            className="segmented small"
            value={side}
            options={SIDES}
            onChange={(next) => useRunSide.setState({ side: next })}
          />
        </div>
      )}
      <div className="view">
        <RunCopyContext value={side === 'run' ? copy : undefined}>{children}</RunCopyContext>
      </div>
    </div>
  );
}
