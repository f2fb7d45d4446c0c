import { Eye, Wrench } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Fix } from '../../analysis/attack/fixes';
import type { Witness } from '../../analysis/attack/witness';
import { applyChanges } from '../../model/changes';
import { nameOf } from '../../model/lookup';
import type { Threat } from '../../model/model';
import { capitalised, counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { editAtDepth, useModel } from '../state/document';
import { useDepth } from '../state/location';
import { notify } from '../state/notices';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note, Section } from '../ui/layout';
import { Awaited, BudgetFields, useBudget } from '../ui/searching';
import { DiffResult } from './DiffResult';
import { showAnswer } from './verdicts';

function apply({ changes, depth }: FixProps['fix']): void {
  editAtDepth('Apply fix', (model) => applyChanges(model, changes), depth);
  showAnswer();
  // The button that was pressed goes, and the cell is where the result shows.
  requestAnimationFrame(() =>
    document.querySelector<HTMLElement>('.verdict-cell[aria-current=true]')?.focus(),
  );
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
      <Awaited answer={answer} unit="edit" onCancel={showAnswer}>
        {({ fixes, rejected, unsettled }) => {
          // With nothing better to offer, or with a shallower layer among them, these are what the reader asks about.
          const open = fixes.length === 0 || rejected.some((fix) => fix.changes.length === 0);
          return (
            <>
              {fixes.length === 0 && (
                <Note tone="unsure">
                  No small edit was found that closes this threat and harms nothing.{' '}
                  <Reliance witness={witness} />
                </Note>
              )}
              <ul className="fixes" aria-label="Fixes">
                {fixes.map((fix) => (
                  <FixCard key={fix.titles.join()} fix={fix}>
                    {fix.users > 0
                      ? `Changes the access of ${counted(fix.users, 'user')}`
                      : 'Nobody’s access changes'}
                  </FixCard>
                ))}
              </ul>
              {rejected.length > 0 && (
                <details open={open}>
                  <summary className="hint">
                    {counted(rejected.length, 'edit')} would close it, at a price
                  </summary>
                  <ul className="fixes" aria-label="Fixes at a price">
                    {rejected.map((fix) => (
                      <FixCard key={fix.titles.join()} fix={fix} price={fix.reason}>
                        {capitalised(fix.reason)}.
                      </FixCard>
                    ))}
                  </ul>
                </details>
              )}
              {unsettled.length > 0 && (
                <details>
                  <summary className="hint">
                    The search gave no verdict on {counted(unsettled.length, 'edit')}
                  </summary>
                  <div className="stack">
                    <ul className="bullets hint">
                      {unsettled.map((titles) => (
                        <li key={titles.join()}>{titles.join('. ')}.</li>
                      ))}
                    </ul>
                    <BudgetFields />
                  </div>
                </details>
              )}
            </>
          );
        }}
      </Awaited>
    </Section>
  );
}

/** An attack that colleagues carry out for the attackers is often the process working as it was drawn. */
function Reliance({ witness: { scenario, attackers } }: { witness: Witness }): ReactNode {
  const model = useModel();
  const helpers = new Set(
    scenario.actions.flatMap((action) =>
      'user' in action && !attackers.includes(action.user) ? action.user : [],
    ),
  );
  return (
    helpers.size > 0 &&
    `The attack relies on ${listed([...helpers].map((id) => nameOf(model, 'user', id)))}, whom the search takes to do whatever they are permitted. If they would say no, set “Other users” to “Stand still” under Edit.`
  );
}

interface FixProps {
  fix: Omit<Fix, 'users'>;
  /** The harm that it does. Such a fix is applied only from its preview. */
  price?: string;
}

function FixCard({ fix, price, children }: FixProps & { children: ReactNode }): ReactElement {
  const [previewing, setPreviewing] = useState(false);
  return (
    <li>
      <Titles titles={fix.titles} />
      <div className="row">
        <span className="hint">{children}</span>
        <Button icon={Eye} onClick={() => setPreviewing(true)}>
          Preview
        </Button>
        {!price && (
          <Button icon={Wrench} onClick={() => apply(fix)}>
            Apply
          </Button>
        )}
      </div>
      {previewing && <FixPreview fix={fix} price={price} onClose={() => setPreviewing(false)} />}
    </li>
  );
}

function FixPreview({ fix, price, onClose }: FixProps & { onClose: () => void }): ReactElement {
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
        {price ? 'Apply all the same' : 'Apply'}
      </Button>
    </>
  );
  return (
    <Dialog title="Preview of the fix" onClose={onClose} footer={footer} wide>
      <Titles titles={fix.titles} />
      {price && <Note tone="warning">{capitalised(price)}.</Note>}
      <Awaited answer={answer}>{(diff) => <DiffResult diff={diff} />}</Awaited>
    </Dialog>
  );
}
