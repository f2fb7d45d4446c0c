import { Upload } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { useDropClaim } from '../ui/files';
import { onDemand } from '../ui/on-demand';
import { importCells, importFiles, useImport } from './job';

const ImportDialog = onDemand(async () => (await import('./ImportDialog')).ImportDialog, {
  takesFocus: true,
});

const PasteDialog = onDemand(async () => (await import('./PasteDialog')).PasteDialog, { takesFocus: true });

/** A canvas that has copied nodes takes the key press, and then the browser sends no paste. */
function onPaste(event: ClipboardEvent): void {
  const [target] = event.composedPath();
  const inField = target instanceof Element && target.closest('input, textarea, [contenteditable]');
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (inField || document.querySelector('dialog[open]') || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  importCells(text);
}

/** Takes files dropped and cells pasted anywhere on the window, and shows what they hold before anything changes. */
export function Importer(): ReactElement {
  const { job, pasting } = useImport();
  const { claim } = useDropClaim();
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setHovering(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop')
        (useDropClaim.getState().claim?.take ?? importFiles)([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      window.addEventListener(type, onDrag, { signal });
    window.addEventListener('paste', onPaste, { signal });
    return () => listening.abort();
  }, []);

  return (
    <>
      {hovering && (
        <div className="drop-zone">
          <Upload size={28} aria-hidden />{' '}
          {claim?.invitation ?? 'Drop spreadsheets, directory exports, policies, nets or model files'}
        </div>
      )}
      {pasting && <PasteDialog />}
      {job && <ImportDialog job={job} />}
    </>
  );
}
