import { useEffect, useRef, useState } from 'react';
import { useDocument } from '../state/document';

export interface Draft {
  text: string;
  change: (text: string) => void;
  commit: () => void;
  discard: () => void;
}

/** Text being typed, which becomes one edit when the field is left, and also when it is taken off the screen. */
export function useDraft(value: string, onCommit: (text: string) => void): Draft {
  const [draft, setDraft] = useState<string>();
  const pending = useRef<() => void>(undefined);
  const discard = (): void => {
    pending.current = undefined;
    setDraft(undefined);
  };
  useEffect(() => () => pending.current?.(), []);
  return {
    text: draft ?? value,
    change(text) {
      const { id } = useDocument.getState();
      // By then another model may be open, and the text is not meant for that one.
      pending.current = () => void (text !== value && useDocument.getState().id === id && onCommit(text));
      setDraft(text);
    },
    commit() {
      const run = pending.current;
      discard();
      run?.();
    },
    discard,
  };
}
