import { Trash2 } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { counted, listed } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { settleRemoval, useRemoval, type Removal } from '../state/deleting';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { ImpactList } from '../ui/Impact';
import { Note } from '../ui/layout';
import { Awaited } from '../ui/searching';

/** An answer that comes sooner than this, and says that nothing is at stake, shows no dialog at all. */
const QUIET_MS = 400;

export function RemovalDialog(): ReactElement | null {
  const { removal } = useRemoval();
  return removal ? <Pending key={removal.serial} removal={removal} /> : null;
}

function Pending({ removal: { title, changes, links } }: { removal: Removal }): ReactElement | null {
  const answer = useAnswer('impact', { changes, links });
  const [slow, setSlow] = useState(false);
  const confirm = useRef<HTMLButtonElement>(null);
  const harmless =
    !slow &&
    !answer.stale &&
    answer.value?.users === 0 &&
    answer.value.kept + answer.value.broken.length === 0;
  const shown = !harmless && (slow || !answer.stale);
  useEffect(() => {
    if (harmless) settleRemoval(true);
    const timer = window.setTimeout(() => setSlow(true), QUIET_MS);
    return () => window.clearTimeout(timer);
  }, [harmless]);
  useEffect(() => confirm.current?.focus(), [shown]);
  if (!shown) return null;

  const footer = (
    <>
      <Button onClick={() => settleRemoval(false)}>Cancel</Button>
      <Button ref={confirm} icon={Trash2} look="primary" onClick={() => settleRemoval(true)}>
        Delete
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={() => settleRemoval(false)} footer={footer}>
      <Awaited answer={answer}>
        {(impact) => (
          <>
            <ImpactList impact={impact} />
            {impact.broken.length > 0 && (
              <Note tone="warning">
                <b>These name it, and will be listed under Problems:</b> {listed(impact.broken, 'and', 8)}.
              </Note>
            )}
            {impact.kept > 0 && (
              <Note tone="info">
                <b>{counted(impact.kept, 'grant')} through here will stay, by other paths.</b> To take an
                operation from someone, select their cell in Matrices and choose Revoke.
              </Note>
            )}
          </>
        )}
      </Awaited>
    </Dialog>
  );
}
