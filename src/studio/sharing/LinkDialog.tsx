import { Check, Copy, Download } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import { counted } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { downloadModel } from '../storage/download';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note } from '../ui/layout';
import { Searching } from '../ui/searching';
import { viewToShare } from './link';

const IS_LOCAL = /^(localhost|127\.[\d.]+|\[::1\])$/.test(window.location.hostname);

export function LinkDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [question] = useState(viewToShare);
  const { value, stale, error } = useAnswer('link', question);
  const link = stale ? undefined : value;
  const [copied, setCopied] = useState<boolean>();
  const field = useRef<HTMLTextAreaElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link!);
      setCopied(true);
    } catch {
      field.current?.select();
      setCopied(false);
    }
  };
  const footer = (
    <>
      <Button icon={Download} look={error ? 'primary' : undefined} onClick={() => void downloadModel()}>
        Download the model file
      </Button>
      {!error && (
        <Button icon={copied ? Check : Copy} look="primary" disabled={!link} onClick={() => void copy()}>
          Copy the link
        </Button>
      )}
    </>
  );
  return (
    <Dialog title="Share a link" onClose={onClose} footer={footer}>
      {error ? (
        <Note tone="bad">{error}</Note>
      ) : !link ? (
        <Searching done={0} />
      ) : (
        <>
          <p>
            The link holds a copy of the whole model, with its lessons, and opens at{' '}
            {question.view.lesson ? 'this step of the lesson' : 'this view. A run in progress is left out'}.
            Anyone who has it can read the model. It holds none of your signing keys, and no server stores it.
          </p>
          <textarea
            ref={field}
            className="link-text"
            aria-label="Link"
            readOnly
            value={link}
            onFocus={({ target }) => target.select()}
          />
          <p className="hint" role="status">
            {copied === undefined
              ? `${counted(link.length, 'character')}.`
              : copied
                ? 'Copied.'
                : 'The browser would not copy it. It is selected, so copy it by hand.'}
          </p>
          {IS_LOCAL && (
            <Note tone="info">
              This studio runs on your own machine. Whoever gets the link needs Fourfold running at the same
              address, or can put the part from “#” on after the address of their own.
            </Note>
          )}
        </>
      )}
    </Dialog>
  );
}
