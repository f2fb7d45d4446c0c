import { FileUp } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { create } from 'zustand';
import { Field } from './fields';

export function pickFiles(take: (files: File[]) => void, multiple = false): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.addEventListener('change', () => input.files!.length > 0 && take([...input.files!]));
  input.click();
}

export interface DropClaim {
  invitation: string;
  take: (files: File[]) => void;
}

/** Files dropped on the window are imported, unless what is on screen has a use of its own for them. */
export const useDropClaim = create<{ claim?: DropClaim }>(() => ({}));

export function useDrops(claim: DropClaim): void {
  useEffect(() => {
    useDropClaim.setState({ claim });
    return () => useDropClaim.setState({ claim: undefined });
  }, [claim]);
}

export function FileField({
  label,
  hint,
  file,
  onPick,
}: {
  label: string;
  hint?: string;
  file: File | undefined;
  onPick: (file: File) => void;
}): ReactElement {
  return (
    <Field label={label} hint={hint}>
      {(id) => (
        <button
          type="button"
          id={id}
          className={`pick ${file ? '' : 'unset'}`}
          onClick={() => pickFiles(([picked]) => onPick(picked!))}
        >
          <span>{file?.name ?? 'Choose a file…'}</span>
          <FileUp size={14} aria-hidden />
        </button>
      )}
    </Field>
  );
}
