import { Upload } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { create } from 'zustand';
import type { Imported } from '../../formats/source';
import { applyChanges, equal } from '../../model/changes';
import { countedKind, describeContents } from '../../model/contents';
import { centresOf, placeNodes } from '../../model/edits/workflow';
import { listOf } from '../../model/lookup';
import { COLLECTIONS, type Kind, type Model } from '../../model/model';
import { listed } from '../../model/words';
import { ask } from '../asking/client';
import { currentModel, edit } from '../state/document';
import { messageOf, notify } from '../state/notices';
import { openNew } from '../storage/open';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { pickFiles, useDropClaim } from '../ui/files';
import { Note } from '../ui/layout';

type Merge = { base: Model; merged: Model; warnings: string[] } | { error: string };

type Stage =
  | { kind: 'reading' }
  | { kind: 'failed'; message: string }
  | { kind: 'read'; imported: Imported; merge: Merge };

const useImport = create<{ job?: { names: string[]; stage: Stage; stop: AbortController } }>(() => ({}));

function close(): void {
  useImport.getState().job?.stop.abort();
  useImport.setState({ job: undefined });
}

/** Gives a drawing to each net that came without one. If that fails, the view's plain layering is used. */
async function withLayouts(model: Model): Promise<Model> {
  for (const workflow of model.workflows) {
    if (workflow.places.length === 0 || Object.keys(centresOf(model, workflow.id)).length > 0) continue;
    const centres = await import('../workflows/auto-layout')
      .then(({ layOutNet }) => layOutNet(workflow, 5))
      .catch(() => undefined);
    if (!centres) break;
    model = placeNodes(workflow.id, centres)(model);
  }
  return model;
}

async function read(files: File[]): Promise<void> {
  if (files.length === 0) return;
  close();
  const stop = new AbortController();
  const show = (stage: Stage): void =>
    void (
      stop.signal.aborted ||
      useImport.setState({ job: { names: files.map(({ name }) => name), stage, stop } })
    );
  show({ kind: 'reading' });
  try {
    const { model: plain, warnings } = await ask('readFiles', files, { signal: stop.signal });
    const model = await withLayouts(plain);
    const base = currentModel();
    const merge = await ask('previewMerge', model).then(
      (preview): Merge => ({ base, merged: applyChanges(base, preview.changes), warnings: preview.warnings }),
      (error): Merge => ({ error: messageOf(error) }),
    );
    show({ kind: 'read', imported: { model, warnings }, merge });
  } catch (error) {
    show({ kind: 'failed', message: messageOf(error) });
  }
}

export function importFromPicker(): void {
  pickFiles((files) => void read(files), true);
}

/** Takes files dropped anywhere on the window, and shows what they hold before anything changes. */
export function Importer(): ReactElement {
  const { job } = useImport();
  const { claim } = useDropClaim();
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setHovering(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop')
        void (useDropClaim.getState().claim?.take ?? read)([...event.dataTransfer.files]);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) window.addEventListener(type, listener);
    return () => types.forEach((type) => window.removeEventListener(type, listener));
  }, []);

  return (
    <>
      {hovering && (
        <div className="drop-zone">
          <Upload size={28} aria-hidden />{' '}
          {claim?.invitation ?? 'Drop model files, PNML, CSV, ARBAC or staffing problems'}
        </div>
      )}
      {job && <ImportDialog names={job.names} stage={job.stage} />}
    </>
  );
}

function ImportDialog({ names, stage }: { names: string[]; stage: Stage }): ReactElement {
  const title = `Import ${listed(names, 'and', 3)}`;
  if (stage.kind !== 'read') {
    return (
      <Dialog
        title={title}
        onClose={close}
        footer={<Button onClick={close}>{stage.kind === 'failed' ? 'OK' : 'Cancel'}</Button>}
      >
        {stage.kind === 'reading' ? (
          <p className="row">
            <span className="spinner" role="progressbar" aria-label="Reading" /> Reading…
          </p>
        ) : (
          <>
            <Note tone="bad">{stage.message}</Note>
            <p className="hint">Nothing was imported. The open model is as it was.</p>
          </>
        )}
      </Dialog>
    );
  }

  const { imported, merge } = stage;
  const mergeIn = (): void => {
    close();
    if ('error' in merge) return;
    if (currentModel() === merge.base) edit('Import', () => merge.merged);
    else notify('The open model changed after the preview, so nothing was merged. Import again.');
  };
  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button disabled={'error' in merge} onClick={mergeIn}>
        Merge into the open model
      </Button>
      <Button look="primary" onClick={() => void openNew(imported.model).finally(close)}>
        Open as a new model
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={close} footer={footer}>
      <p>
        Found <b>{describeContents(imported.model)}</b>.
      </p>
      <Warnings title="Not carried over as it stood" warnings={imported.warnings} />
      {'error' in merge ? (
        <Note tone="warning">This cannot be merged: {merge.error}</Note>
      ) : (
        <>
          <p className="hint">
            Merged into “{merge.base.name}”, it would {describeMerge(merge.base, merge.merged)}.
          </p>
          <Warnings title="If merged" warnings={merge.warnings} />
        </>
      )}
    </Dialog>
  );
}

function describeMerge(base: Model, merged: Model): string {
  const tally = (count: (before: readonly object[], after: readonly object[]) => number): string =>
    listed(
      (Object.keys(COLLECTIONS) as Kind[]).flatMap((kind) => {
        const number = count(listOf(base, kind), listOf(merged, kind));
        return number > 0 ? [countedKind(number, kind)] : [];
      }),
    );
  const added = tally((before, after) => after.length - before.length);
  const changed = tally((before, after) => before.filter((item, index) => !equal(item, after[index])).length);
  const access =
    !equal(base.systemAccess, merged.systemAccess) &&
    `switch system access to ${merged.systemAccess.mechanism}`;
  return (
    [added && `add ${added}`, changed && `change ${changed}`, access].filter(Boolean).join(', and ') ||
    'add nothing'
  );
}

function Warnings({ title, warnings }: { title: string; warnings: string[] }): ReactElement | null {
  if (warnings.length === 0) return null;
  return (
    <Note tone="warning">
      <b>{title}</b>
      <ul className="warnings" tabIndex={0}>
        {warnings.map((warning, index) => (
          <li key={index}>{warning}</li>
        ))}
      </ul>
    </Note>
  );
}
