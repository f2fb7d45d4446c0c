import { FileCode, FileUp, ListTree } from 'lucide-react';
import type { ReactElement } from 'react';
import type { AttachedPolicy } from '../../engine/decision/attached';
import { ask } from '../asking/client';
import { complain, notify } from '../state/notices';
import { download } from '../storage/download';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { pickFiles } from '../ui/files';
import { tryRegulation } from './bench';

/** Stands where a regulation's condition would. */
export function AttachedFields({
  id,
  attached,
  onChange,
}: {
  id: string;
  attached: AttachedPolicy;
  onChange: (attached: AttachedPolicy) => void;
}): ReactElement {
  const replace = (files: File[]): void =>
    void ask('openXacml', { files }).then(
      ({ policies }) =>
        policies.length > 0
          ? onChange({ ...attached, files: policies })
          : notify('That is a request, not a policy.'),
      complain,
    );
  return (
    <>
      <div className="field" role="group" aria-label="XACML policy">
        <span className="label">XACML policy</span>
        <ul className="policy-files">
          {attached.files.map(({ name, text }, index) => (
            <li key={index}>
              <FileCode size={14} aria-hidden />
              <button
                type="button"
                className="link"
                title="Save this file"
                onClick={() => download(name, text, 'application/xml')}
              >
                {name}
              </button>
            </li>
          ))}
        </ul>
        <p className="hint">It is met by a Permit that carries no obligation.</p>
      </div>
      <div className="row">
        <Button icon={ListTree} onClick={() => tryRegulation(id)}>
          Try requests
        </Button>
        <Button icon={FileUp} onClick={() => pickFiles(replace, true)}>
          Replace…
        </Button>
      </div>
      <SelectField
        label="If no rule applies"
        value={attached.notApplicable}
        options={[
          ['fail', 'The request is denied'],
          ['pass', 'The regulation is met'],
        ]}
        onChange={(notApplicable) => onChange({ ...attached, notApplicable })}
      />
    </>
  );
}
