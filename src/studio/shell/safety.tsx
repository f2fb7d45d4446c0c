import { Download, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { useDocument } from '../state/document';
import { save, useSaveState } from '../storage/autosave';
import { download, downloadModel, modelFileName } from '../storage/download';
import { keepAsCopy, load, useUnopened } from '../storage/open';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note } from '../ui/layout';

export function SaveBanner(): ReactElement | null {
  const [state, id] = [useSaveState(), useDocument((document) => document.id)];
  if (state.kind !== 'failed' && state.kind !== 'outdated') return null;
  return (
    <div className="banner" role="alert">
      <TriangleAlert size={16} aria-hidden />
      {state.kind === 'failed' ? (
        <>
          <span>
            <b>Your changes are not saved.</b> {state.reason} Download the model to keep them.
          </span>
          <Button onClick={() => void save()}>Try again</Button>
        </>
      ) : (
        <>
          <span>
            <b>Another tab has changed or deleted this model,</b> so the changes in this tab are not saved.
          </span>
          <Button onClick={keepAsCopy}>Keep mine as a copy</Button>
          <Button onClick={() => void load(id)}>Drop mine and load theirs</Button>
        </>
      )}
      <Button icon={Download} look="primary" onClick={() => void downloadModel()}>
        Download
      </Button>
    </div>
  );
}

export function UnopenedDialog(): ReactElement | null {
  const { failure } = useUnopened();
  if (!failure) return null;
  const close = (): void => useUnopened.setState({ failure: undefined });
  const footer = (
    <>
      <Button
        icon={Download}
        onClick={() => download(modelFileName(failure.name), JSON.stringify(failure.file, null, 2))}
      >
        Download it
      </Button>
      <Button look="primary" onClick={close}>
        OK
      </Button>
    </>
  );
  return (
    <Dialog title={`“${failure.name}” cannot be opened`} onClose={close} footer={footer}>
      <Note tone="bad">{failure.reason}</Note>
      <p className="hint">It is still stored in this browser, untouched.</p>
    </Dialog>
  );
}
