import { Download, FileText, Link2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useSharing } from '../sharing/state';
import { useShortcuts } from '../ui/actions';
import { Button } from '../ui/Button';
import { onDemand } from '../ui/on-demand';

const ExportsPanel = onDemand(async () => (await import('./ExportsPanel')).ExportsPanel, {
  takesFocus: true,
});
const SharingDialog = onDemand(async () => (await import('../sharing/SharingDialog')).SharingDialog, {
  takesFocus: true,
});

/** The ways in which the whole model can leave the studio. */
export function ExportsMenu(): ReactElement {
  const [button, setButton] = useState<HTMLButtonElement | null>(null);
  const [open, setOpen] = useState(false);
  const { dialog } = useSharing();
  useShortcuts([
    { label: 'Make a report', icon: FileText, run: () => useSharing.setState({ dialog: 'report' }) },
    { label: 'Share a link', icon: Link2, run: () => useSharing.setState({ dialog: 'link' }) },
  ]);
  return (
    <div className="exports">
      <Button
        ref={setButton}
        icon={Download}
        look="quiet"
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        onKeyDown={({ key }) => key === 'ArrowDown' && setOpen(true)}
      >
        Export
      </Button>
      {open && button && <ExportsPanel button={button} onClose={() => setOpen(false)} />}
      {dialog && <SharingDialog />}
    </div>
  );
}
