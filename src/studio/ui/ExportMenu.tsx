import { Download } from 'lucide-react';
import { useState, type ComponentProps, type ReactElement } from 'react';
import { slug } from '../../model/ids';
import { capitalised } from '../../model/words';
import type { AskOptions } from '../asking/client';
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
  make: (options: Pick<AskOptions, 'signal' | 'onProgress'>) => Promise<(Uint8Array | Blob)[]>;
}

/** The model's name and then the file's own, which may hold the model's already: a lone workflow often shares it. */
function stemOf(name: string): string {
  const own = `-${/^\w+$/.test(name) ? name : slug(name)}-`.replace(`-${fileStem()}-`, '-');
  return fileStem() + own.replace(/-+$/, '');
}

export async function saveChoice(
  name: string,
  { format, make }: Choice,
  options: Parameters<Choice['make']>[0] = {},
): Promise<void> {
  try {
    download(`${stemOf(name)}.${format}`, (await make(options)) as BlobPart[], TYPES[format]);
  } catch (error) {
    if (!options.signal?.aborted) notify(`Nothing was exported. ${capitalised(messageOf(error))}`);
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
  const [done, setDone] = useState(0);
  const close = (): void => {
    job?.abort();
    setJob(undefined);
    setOpen(false);
  };
  const save = async (choice: Choice): Promise<void> => {
    const stop = new AbortController();
    setJob(stop);
    setDone(0);
    await saveChoice(name, choice, { signal: stop.signal, onProgress: setDone });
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
        <Searching done={done} unit="row" onCancel={close} />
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
