import { useQuery } from '@tanstack/react-query';
import { FileCheck2, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useAnswer } from '../asking/answers';
import { ask } from '../asking/client';
import { useKeyring } from '../evidence/keyring';
import { RecordCard } from '../evidence/RecordCard';
import { useModel } from '../state/document';
import { messageOf } from '../state/notices';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { FileField, useDrops } from '../ui/files';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { setInputs, useInputs } from './verify-inputs';

function takeKeyFile(file: File): void {
  ask('readKeys', file).then(
    (keys) => setInputs({ key: { file, keys } }),
    (error) => setInputs({ key: { file, error: messageOf(error) } }),
  );
}

/** Dropped files go to the field that their content suggests. */
const DROPS = {
  invitation: 'Drop the document, its record and the public key',
  take: (files: File[]) =>
    files.forEach(async (file) => {
      const start = await file
        .slice(0, 2000)
        .text()
        .catch(() => '');
      if (/-----BEGIN \w+ KEY|"kty"/.test(start)) takeKeyFile(file);
      else setInputs(start.includes('"fourfold-e') ? { signed: file } : { attached: file });
    }),
};

const LONGEST_SHOWN = 400;

/** The text of a document that is short enough to read at a glance. */
function useShortText(file: File | undefined, picked: number): string | undefined {
  const enabled = !!file && file.type.startsWith('text/') && file.size <= LONGEST_SHOWN;
  return useQuery({ queryKey: ['document', picked], queryFn: () => file!.text(), enabled }).data;
}

export function VerifyPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [{ attached, signed, key, operation, picked }, keyring, { operations }] = [
    useInputs(),
    useKeyring(),
    useModel(),
  ];
  useDrops(DROPS);
  const keys = key?.keys && { fingerprint: key.keys.fingerprint, publicKey: key.keys.publicKey };
  const { value, stale, error } = useAnswer(
    'verification',
    { signed: signed!, attached, keys: keys!, operation, picked },
    !!signed && !!keys,
  );
  const fault = key?.error ?? error;
  const text = useShortText(attached, picked);

  const inspector = (
    <Section title="What to verify">
      <p className="hint">
        This needs no model. Get the key from the issuer, and never from whoever brings the record.
      </p>
      <FileField
        label="Evidence record or execution list"
        file={signed}
        onPick={(file) => setInputs({ signed: file })}
      />
      <div className="removable">
        <FileField
          label="Document, for a record"
          file={attached}
          onPick={(file) => setInputs({ attached: file })}
        />
        {attached && (
          <Button icon={X} label="Remove the document" onClick={() => setInputs({ attached: undefined })} />
        )}
      </div>
      <FileField label="Issuer's public key" file={key?.file} onPick={takeKeyFile} />
      <SelectField
        label="Or a key from this browser"
        value={key?.file ? '' : (key?.keys?.fingerprint ?? '')}
        options={[['', 'None'], ...keyring.map(({ fingerprint, name }) => [fingerprint, name] as const)]}
        onChange={(fingerprint) =>
          setInputs({ key: { keys: keyring.find((each) => each.fingerprint === fingerprint) } })
        }
      />
      <div className="removable">
        <PickField
          label="It must be for the operation"
          placeholder="Any"
          options={operations}
          value={operation}
          onPick={(id) => setInputs({ operation: id })}
          other={{ describe: (text) => `“${text}”`, pick: (text) => setInputs({ operation: text }) }}
        />
        {operation !== undefined && (
          <Button icon={X} label="Accept any operation" onClick={() => setInputs({ operation: undefined })} />
        )}
      </div>
    </Section>
  );
  return (
    <ViewFrame header={tabs} inspector={inspector}>
      <div className="page" tabIndex={0}>
        {fault && <Note tone="warning">{fault}</Note>}
        {!fault && value && !stale && (
          <Note tone={value.valid ? 'good' : 'bad'}>
            <p>
              <b>{value.valid ? 'Valid.' : 'Not valid.'}</b> {value.reason}
            </p>
            {value.record && <RecordCard record={value.record} />}
          </Note>
        )}
        {!fault && signed && !keys && <Note tone="info">Now give the issuer’s public key.</Note>}
        {!signed && !fault && (
          <EmptyState icon={FileCheck2} title="Verify a document, or an execution list">
            Choose the files on the right, or drop them here. To get a record, do a task in a workflow’s run,
            or a request in Decide, at depth 4, and choose “Attach document”.
          </EmptyState>
        )}
        {text && (
          <figure className="document-text">
            <figcaption className="label">The document says</figcaption>
            <p>{text}</p>
          </figure>
        )}
      </div>
    </ViewFrame>
  );
}
