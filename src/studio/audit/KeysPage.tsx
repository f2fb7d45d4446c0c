import { Download, Plus, Trash2, Upload } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { deleteKeys, downloadKey, importKeys, makeKeys, storeKeys, useKeyring } from '../evidence/keyring';
import { complain } from '../state/notices';
import type { NamedKeys } from '../storage/shelf';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { pickFiles, useDrops } from '../ui/files';
import { ViewFrame } from '../ui/layout';

const DROPS = {
  invitation: 'Drop key files',
  take: (files: File[]) => files.forEach((file) => void importKeys(file).catch(complain)),
};

function remove({ name, fingerprint, privateKey }: NamedKeys): void {
  const warning = `Delete “${name}”? Without an exported copy, nothing more can ever be signed with it.`;
  if (privateKey === undefined || window.confirm(warning)) void deleteKeys(fingerprint).catch(complain);
}

export function KeysPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const keyring = useKeyring();
  useDrops(DROPS);
  return (
    <ViewFrame header={tabs}>
      <div className="page">
        <section className="card" aria-label="Keys">
          <header>
            <div className="spacer">
              <h2>Keys</h2>
              <p className="hint">
                Ed25519 keys, kept in this browser and never in a model. Give others the public key, and keep
                the private one secret.
              </p>
            </div>
            <div className="row">
              <Button icon={Upload} onClick={() => pickFiles(DROPS.take, true)}>
                Import a key
              </Button>
              <Button icon={Plus} look="primary" onClick={() => void makeKeys().catch(complain)}>
                Make a key
              </Button>
            </div>
          </header>
          {keyring.length === 0 && (
            <p className="none">
              No keys yet. Make one to sign evidence, or import another institution's public key to verify
              theirs.
            </p>
          )}
          {keyring.map((keys) => (
            <div key={keys.fingerprint} className="key-row" role="group" aria-label={keys.name}>
              <TextField
                bare
                label="Key name"
                value={keys.name}
                onCommit={(name) =>
                  name.trim() && void storeKeys({ ...keys, name: name.trim() }).catch(complain)
                }
              />
              <code title={`Fingerprint ${keys.fingerprint}`}>{keys.fingerprint.slice(0, 16)}</code>
              <span className={keys.privateKey ? 'tag good' : 'tag'}>
                {keys.privateKey ? 'Signs and verifies' : 'Verifies only'}
              </span>
              <span className="spacer" />
              <Button icon={Download} onClick={() => downloadKey(keys, 'public')}>
                Public key
              </Button>
              <Button
                icon={Download}
                disabled={!keys.privateKey}
                onClick={() => downloadKey(keys, 'private')}
              >
                Private key
              </Button>
              <Button icon={Trash2} label="Delete key" onClick={() => remove(keys)} />
            </div>
          ))}
        </section>
      </div>
    </ViewFrame>
  );
}
