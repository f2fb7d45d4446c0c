import { Eye, Wrench } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Fix } from '../../analysis/attack/fixes';
import type { Witness } from '../../analysis/attack/witness';
import { applyChanges } from '../../model/changes';
import type { Threat } from '../../model/model';
import { capitalised, counted } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { editAtDepth } from '../state/document';
import { useDepth } from '../state/location';
import { notify } from '../state/notices';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note, Section } from '../ui/layout';
import { Awaited, useBudget } from '../ui/searching';
import { DiffResult } from './DiffResult';
import { useThreatPanel } from './verdicts';

function apply({ changes, depth }: Fix): void {
  editAtDepth('Apply fix', (model) => applyChanges(model, changes), depth);
  useThreatPanel.setState({ panel: 'answer' });
  notify(
    `${changes.length > 0 ? 'The fix is applied' : `Depth ${depth} is now enforced`}. Undo takes it back.`,
  );
}

function Titles({ titles }: { titles: string[] }): ReactElement {
  return <b>{titles.join('. ')}.</b>;
}

export function FixesPanel({ threat, witness }: { threat: Threat; witness: Witness }): ReactElement {
  const [depth, budget] = [useDepth(), useBudget()];
  const answer = useAnswer('fixes', { threat: threat.id, depth, witness, budget });
  return (
    <Section title={`Fixes at depth ${depth}`}>
      <p className="hint">
        Each is offered only after a new search shows that it closes the threat, the workflows can still be
        staffed and the expectations still hold.
      </p>
      <Awaited answer={answer}>
        {({ fixes, rejected, unsettled }) => (
          <>
            {fixes.length === 0 && (
              <Note tone="unsure">No small edit was found that closes this threat and harms nothing.</Note>
            )}
            <ul className="fixes" aria-label="Fixes">
              {fixes.map((fix) => (
                <FixCard key={fix.titles.join()} fix={fix} />
              ))}
            </ul>
            {unsettled > 0 && (
              <p className="hint">
                The search gave no verdict on {counted(unsettled, 'edit')}, and an edit is not offered without
                one.
              </p>
            )}
            {rejected.length > 0 && (
              <details>
                <summary className="hint">
                  {counted(rejected.length, 'other edit')} would close it, at a price
                </summary>
                <ul className="bullets hint">
                  {rejected.map(({ titles, reason }) => (
                    <li key={titles.join()}>
                      <Titles titles={titles} /> {capitalised(reason)}.
                    </li>
                  ))}
                </ul>
              </details>
            )}
          </>
        )}
      </Awaited>
    </Section>
  );
}

function FixCard({ fix }: { fix: Fix }): ReactElement {
  const [previewing, setPreviewing] = useState(false);
  const { users } = fix;
  return (
    <li>
      <Titles titles={fix.titles} />
      <div className="row">
        <span className="hint">
          {users > 0 ? `Changes the access of ${counted(users, 'user')}` : 'Nobody’s access changes'}
        </span>
        <span className="spacer" />
        <Button icon={Eye} onClick={() => setPreviewing(true)}>
          Preview
        </Button>
        <Button icon={Wrench} onClick={() => apply(fix)}>
          Apply
        </Button>
      </div>
      {previewing && <FixPreview fix={fix} onClose={() => setPreviewing(false)} />}
    </li>
  );
}

function FixPreview({ fix, onClose }: { fix: Fix; onClose: () => void }): ReactElement {
  const answer = useAnswer('preview', {
    changes: fix.changes,
    depth: useDepth(),
    to: fix.depth,
    budget: useBudget(),
  });
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button icon={Wrench} look="primary" onClick={() => apply(fix)}>
        Apply
      </Button>
    </>
  );
  return (
    <Dialog title="Preview of the fix" onClose={onClose} footer={footer} wide>
      <Titles titles={fix.titles} />
      <Awaited answer={answer}>{(diff) => <DiffResult diff={diff} />}</Awaited>
    </Dialog>
  );
}
