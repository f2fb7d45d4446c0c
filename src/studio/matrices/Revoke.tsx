import { Scissors } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Revocation } from '../../analysis/revocation/revocation';
import { applyChanges } from '../../model/changes';
import { nameOf } from '../../model/lookup';
import { describeTime } from '../../model/time';
import { counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { useClock } from '../state/clock';
import { edit, useModel, useReadOnly } from '../state/document';
import { notify } from '../state/notices';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { ImpactList } from '../ui/Impact';
import { Note } from '../ui/layout';
import { Awaited } from '../ui/searching';

interface Props {
  user: string;
  operation: string;
}

export function RevokeButton(props: Props): ReactElement | null {
  const [open, setOpen] = useState(false);
  if (useReadOnly()) return null;
  return (
    <>
      <Button icon={Scissors} onClick={() => setOpen(true)}>
        Revoke…
      </Button>
      {open && <RevokeDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function kindOf({ kind, titles }: Revocation): string {
  if (kind === 'deny') return 'Leaves the paths, and overrules them';
  return `${counted(titles.length, 'cut')}, ${kind === 'own' ? 'all of this user’s own links' : 'the fewest that do it'}`;
}

function RevokeDialog({ user, operation, onClose }: Props & { onClose: () => void }): ReactElement {
  const [model, at] = [useModel(), useClock()];
  const answer = useAnswer('waysToRevoke', { user, operation, at });
  const [who, what] = [nameOf(model, 'user', user), nameOf(model, 'operation', operation)];
  const apply = ({ changes }: Revocation): void => {
    edit('Revoke', (current) => applyChanges(current, changes));
    notify(`${who} can no longer do “${what}”. Undo takes it back.`);
    onClose();
  };
  return (
    <Dialog title={`Revoke “${what}” from ${who}`} onClose={onClose} wide>
      <p className="hint">
        Each of these removes the access from {describeTime(at)} on, with roles enforced. The least harmful to
        others comes first.
      </p>
      <Awaited answer={answer}>
        {(ways) => (
          <ul className="fixes" aria-label="Ways to revoke">
            {ways.length === 0 && (
              <li>
                <Note tone="info">With roles enforced, nothing gives {who} this operation.</Note>
              </li>
            )}
            {ways.map((way) => (
              <li key={way.titles.join()}>
                <div className="row spread">
                  <div>
                    {way.titles.map((title) => (
                      <p key={title}>
                        <b>{title}</b>
                      </p>
                    ))}
                    <p className="hint">
                      {kindOf(way)}.
                      {way.alsoLost.length > 0 &&
                        ` ${who} also loses ${listed(way.alsoLost.map((id) => `“${nameOf(model, 'operation', id)}”`))}.`}
                    </p>
                  </div>
                  <Button onClick={() => apply(way)}>Apply</Button>
                </div>
                <ImpactList impact={way.others} others />
              </li>
            ))}
          </ul>
        )}
      </Awaited>
    </Dialog>
  );
}
