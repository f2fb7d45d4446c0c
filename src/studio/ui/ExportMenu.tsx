import { Download } from 'lucide-react';
import { useState, type ComponentProps, type ReactElement } from 'react';
import { slug } from '../../model/ids';
import { capitalised } from '../../model/words';
import { messageOf, notify } from '../state/notices';
import { download, fileStem } from '../storage/download';
import { Button } from './Button';
import { Popover } from './Popover';
import { Searching } from './searching';

const TYPES = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  svg: 'image/svg+xml',
  png: 'image/png',
};

export interface Choice {
  title: string;
  format: keyof typeof TYPES;
  make: (signal: AbortSignal) => Promise<(Uint8Array | Blob)[]>;
}

export async function saveChoice(name: string, { format, make }: Choice, signal: AbortSignal): Promise<void> {
  const stem = `${fileStem()}-${/^\w+$/.test(name) ? name : slug(name)}`;
  try {
    download(`${stem}.${format}`, (await make(signal)) as BlobPart[], TYPES[format]);
  } catch (error) {
    if (!signal.aborted) notify(`Nothing was exported. ${capitalised(messageOf(error))}`);
  }
}

interface Props {
  name: string;
  choices: readonly Choice[];
  trigger?: ReactElement<ComponentProps<'button'>>;
}

/** Downloads what is on screen as a file. Closing the menu calls off a file that is still being made. */
export function ExportMenu({
  name,
  choices,
  trigger = <Button icon={Download}>Download</Button>,
}: Props): ReactElement {
  const [open, setOpen] = useState(false);
  const [job, setJob] = useState<AbortController>();
  const close = (): void => {
    job?.abort();
    setJob(undefined);
    setOpen(false);
  };
  const save = async (choice: Choice): Promise<void> => {
    const stop = new AbortController();
    setJob(stop);
    await saveChoice(name, choice, stop.signal);
    if (!stop.signal.aborted) close();
  };
  return (
    <Popover
      trigger={trigger}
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
