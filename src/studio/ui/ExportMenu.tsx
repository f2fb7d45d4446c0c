import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { slug } from '../../model/ids';
import { capitalised } from '../../model/words';
import { currentModel } from '../state/document';
import { messageOf, notify } from '../state/notices';
import { download } from '../storage/download';
import { Button } from './Button';
import { Popover } from './Popover';
import { Searching } from './searching';

const TYPES = { csv: 'text/csv', xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' };

interface Choice {
  title: string;
  format: keyof typeof TYPES;
  make: (signal: AbortSignal) => Promise<Uint8Array[]>;
}

/** Downloads what is on screen as a table. Closing the menu calls off a file that is still being made. */
export function ExportMenu({ name, choices }: { name: string; choices: readonly Choice[] }): ReactElement {
  const [open, setOpen] = useState(false);
  const [job, setJob] = useState<AbortController>();
  const close = (): void => {
    job?.abort();
    setJob(undefined);
    setOpen(false);
  };
  const save = async ({ format, make }: Choice): Promise<void> => {
    const stop = new AbortController();
    setJob(stop);
    try {
      download(
        `${slug(currentModel().name) || 'model'}-${name}.${format}`,
        (await make(stop.signal)) as BlobPart[],
        TYPES[format],
      );
    } catch (error) {
      if (stop.signal.aborted) return;
      notify(`Nothing was exported. ${capitalised(messageOf(error))}`);
    }
    close();
  };
  return (
    <Popover
      trigger={<Button icon={Download}>Download</Button>}
      open={open}
      setOpen={(next) => (next ? setOpen(true) : close())}
      label="Download"
      className="export-menu"
      align="end"
    >
      {job ? (
        <Searching done={0} onCancel={close} />
      ) : (
        choices.map((choice) => (
          <Button key={choice.title} look="quiet" onClick={() => void save(choice)}>
            {choice.title}
          </Button>
        ))
      )}
    </Popover>
  );
}
