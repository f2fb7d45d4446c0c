import { Download, KeyRound, Paperclip, Signature } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { EvidenceRecord } from '../../engine/evidence/record';
import { counted } from '../../model/words';
import type { Deed } from '../../worker/questions/evidence';
import type { Played } from '../../worker/questions/runs';
import { ask } from '../asking/client';
import { messageOf } from '../state/notices';
import { useRun } from '../state/run';
import { download } from '../storage/download';
import type { NamedKeys } from '../storage/shelf';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { SelectField } from '../ui/fields';
import { FileField, useDrops } from '../ui/files';
import { Note } from '../ui/layout';
import { downloadKey, makeKeys, useKeyring } from './keyring';
import { RecordCard } from './RecordCard';

interface SigningProps<Signed> {
  title: string;
  /** Absent while something that signing needs is missing. */
  sign?: (keys: NamedKeys) => Promise<Signed>;
  fileName: string;
  show: (signed: Signed) => ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Picks a key, or makes the first one, signs, and hands out the result with the public key that checks it. */
function SigningDialog<Signed>({
  title,
  sign,
  fileName,
  show,
  onClose,
  children,
}: SigningProps<Signed>): ReactElement {
  const signers = useKeyring().filter(({ privateKey }) => privateKey !== undefined);
  const [picked, setPicked] = useState('');
  const [result, setResult] = useState<{ signed: Signed; keys: NamedKeys }>();
  const [error, setError] = useState<string>();
  const chosen = signers.find(({ fingerprint }) => fingerprint === picked) ?? signers[0];
  const run = async (): Promise<void> => {
    const keys = chosen ?? (await makeKeys());
    setResult({ keys, signed: await sign!(keys) });
  };

  const footer = result ? (
    <>
      <Button icon={KeyRound} onClick={() => downloadKey(result.keys, 'public')}>
        Download the public key
      </Button>
      <Button
        icon={Download}
        look="primary"
        onClick={() => download(fileName, `${JSON.stringify(result.signed, null, 2)}\n`)}
      >
        Download
      </Button>
    </>
  ) : (
    <Button
      icon={Signature}
      look="primary"
      disabled={!sign}
      onClick={() => void run().catch((failure) => setError(messageOf(failure)))}
    >
      {chosen ? 'Sign' : 'Make a key and sign'}
    </Button>
  );
  return (
    <Dialog title={title} onClose={onClose} footer={footer}>
      {result ? show(result.signed) : children}
      {!result && chosen && (
        <SelectField
          label="Sign with"
          value={chosen.fingerprint}
          options={signers.map(({ fingerprint, name }) => [fingerprint, name])}
          onChange={setPicked}
        />
      )}
      {!result && error && <Note tone="bad">{error}</Note>}
    </Dialog>
  );
}

function EvidenceDialog({ deed, onClose }: { deed: Deed; onClose: () => void }): ReactElement {
  const [file, setFile] = useState<File>();
  useDrops(
    useState(() => ({ invitation: 'Drop the document', take: ([dropped]: File[]) => setFile(dropped) }))[0],
  );
  return (
    <SigningDialog<EvidenceRecord>
      title="Signed evidence"
      onClose={onClose}
      sign={file && ((keys) => ask('evidence', { deed, file, keys }))}
      fileName={`${file?.name}.evidence.json`}
      show={(record) => (
        <>
          <Note tone="good">
            Signed. Whoever has the document, this record and the public key can verify it.
          </Note>
          <RecordCard record={record} />
        </>
      )}
    >
      <FileField
        label="Document"
        hint="Any file. Only its name and hash go into the record."
        file={file}
        onPick={setFile}
      />
    </SigningDialog>
  );
}

export function EvidenceButton({ deed, look }: { deed: Deed; look?: 'link' | 'icon' }): ReactElement {
  const [open, setOpen] = useState(false);
  const begin = (): void => {
    useRun.setState({ playing: undefined });
    setOpen(true);
  };
  return (
    <>
      {look === 'link' && (
        <button type="button" className="link" onClick={begin}>
          Attach document
        </button>
      )}
      {look === 'icon' && <Button icon={Paperclip} label="Attach document" onClick={begin} />}
      {look === undefined && (
        <Button icon={Paperclip} onClick={begin}>
          Attach document
        </Button>
      )}
      {open && <EvidenceDialog deed={deed} onClose={() => setOpen(false)} />}
    </>
  );
}

export function SignedListButton({
  played,
  name,
  disabled,
}: {
  played: Played;
  name: string;
  disabled: boolean;
}): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button
        icon={Signature}
        title="Export the list, signed"
        disabled={disabled}
        onClick={() => setOpen(true)}
      >
        Signed
      </Button>
      {open && (
        <SigningDialog
          title="Signed execution list"
          fileName={name}
          onClose={() => setOpen(false)}
          sign={(keys) => ask('signedList', { ...played, keys })}
          show={({ head }) => (
            <Note tone="good">
              Signed, with {counted(head.count, 'entry', 'entries')}. An edit, a removal or a cut-off end will
              show in Audit › Verify.
            </Note>
          )}
        >
          <p>Each entry is hashed together with the one before it, and the last hash is signed.</p>
        </SigningDialog>
      )}
    </>
  );
}
