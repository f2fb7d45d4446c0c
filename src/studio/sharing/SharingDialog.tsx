import type { ReactElement } from 'react';
import { capitalised } from '../../model/words';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note } from '../ui/layout';
import { LinkDialog } from './LinkDialog';
import { ReportDialog } from './ReportDialog';
import { useSharing } from './state';

function close(): void {
  useSharing.setState({}, true);
}

export function SharingDialog(): ReactElement {
  const sharing = useSharing();
  if (sharing.dialog === 'report') return <ReportDialog onClose={close} />;
  if (sharing.dialog !== 'refusal') return <LinkDialog onClose={close} />;
  const footer = (
    <Button look="primary" onClick={close}>
      OK
    </Button>
  );
  return (
    <Dialog title="The link cannot be opened" onClose={close} footer={footer}>
      <Note tone="bad">{capitalised(sharing.reason)}</Note>
      <p className="hint">Your own models are untouched.</p>
    </Dialog>
  );
}
