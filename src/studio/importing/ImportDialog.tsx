import type { ReactElement } from 'react';
import { describeContents } from '../../model/contents';
import { listed } from '../../model/words';
import { openLog } from '../audit/log';
import { currentModel, edit } from '../state/document';
import { go } from '../state/location';
import { notify } from '../state/notices';
import { openNew } from '../storage/open';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note } from '../ui/layout';
import { openFiles } from '../xacml/bench';
import { close, remap, type Job, type Outcome, type Preview } from './job';
import { MappingEditor } from './MappingEditor';
import { MergeOutcome, UpdateOutcome, Warnings } from './Outcomes';

/** Files that are no part of a model, but that a view has a use for. */
const ELSEWHERE = {
  xacml: {
    about: 'This is XACML. You can send it requests, and attach it to the model as a regulation.',
    label: 'Open in Policy',
    open(files: File[]): void {
      go({ view: 'policy', tab: 'xacml', selection: [] });
      openFiles(files);
    },
  },
  log: {
    about: 'This looks like an event log, which can be audited against the model.',
    label: 'Open in Audit',
    open(files: File[]): void {
      go({ view: 'audit', tab: '', selection: [] });
      openLog(files);
    },
  },
};

export function ImportDialog({ job: { files, tables, reading, result } }: { job: Job }): ReactElement {
  const preview = result && !('error' in result) ? result : undefined;
  const elsewhere = result && 'error' in result && result.elsewhere && ELSEWHERE[result.elsewhere];
  const footer = (
    <>
      {reading && <span className="spinner" role="progressbar" aria-label="Reading" />}
      <Button onClick={close}>{result && !preview && !elsewhere ? 'OK' : 'Cancel'}</Button>
      {elsewhere && (
        <Button
          look="primary"
          onClick={() => {
            close();
            elsewhere.open(files);
          }}
        >
          {elsewhere.label}
        </Button>
      )}
      {preview && <Choices preview={preview} disabled={reading} />}
    </>
  );
  return (
    <Dialog
      title={`Import ${listed(
        files.map(({ name }) => name),
        'and',
        3,
      )}`}
      wide={!!preview || tables.length > 0}
      onClose={close}
      footer={footer}
    >
      {!result && <p>Reading…</p>}
      {result && 'error' in result && (
        <>
          <Note tone={elsewhere ? 'info' : 'bad'} stale={reading}>
            {elsewhere ? elsewhere.about : result.error}
          </Note>
          <p className="hint">
            Nothing was imported. The open model is as it was.
            {tables.length > 0 && ' If the columns are misread, correct them below.'}
          </p>
        </>
      )}
      {preview && (
        <>
          <p>
            Found <b>{describeContents(preview.imported.model)}</b>.
          </p>
          <div className="import-outcomes">
            {preview.update && <UpdateOutcome base={preview.base} outcome={preview.update} />}
            <MergeOutcome base={preview.base} outcome={preview.merge} />
          </div>
        </>
      )}
      {tables.map((table, index) => (
        <MappingEditor
          key={index}
          table={table}
          open={!elsewhere && (tables.length === 1 || !preview)}
          onChange={(mapping) => remap(index, mapping)}
        />
      ))}
      {preview && <Warnings title="Not carried over as it stood" warnings={preview.imported.warnings} />}
    </Dialog>
  );
}

function Choices({
  preview: { imported, base, merge, update },
  disabled,
}: {
  preview: Preview;
  disabled: boolean;
}): ReactElement {
  const button = (text: string, step: string, outcome: Outcome): ReactElement => {
    const take = (): void => {
      close();
      if ('error' in outcome) return;
      if (currentModel() === base) edit(step, () => outcome.model);
      else notify('The open model changed after the preview, so nothing was imported. Import again.');
    };
    return (
      <Button disabled={disabled || 'error' in outcome} onClick={take}>
        {text}
      </Button>
    );
  };
  return (
    <>
      {update && button('Update the open model', 'Update', update)}
      {button('Merge into the open model', 'Import', merge)}
      <Button look="primary" disabled={disabled} onClick={() => void openNew(imported.model).finally(close)}>
        Open as a new model
      </Button>
    </>
  );
}
