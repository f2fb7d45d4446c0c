import { Download } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { slug } from '../../model/ids';
import { capitalised } from '../../model/words';
import { ask } from '../asking/client';
import { currentModel } from '../state/document';
import { messageOf, notify } from '../state/notices';
import { download, downloadModel } from '../storage/download';
import { showKeys } from '../ui/actions';
import { Button } from '../ui/Button';
import { downloadXacml } from '../xacml/files';

interface Format {
  title: string;
  about: string;
  keys?: string;
  save: () => Promise<void>;
}

function downloadXml(ending: string, text: string): void {
  download(`${slug(currentModel().name) || 'model'}.${ending}`, text, 'application/xml');
}

const FORMATS: Format[] = [
  { title: 'Model file', about: 'Everything, as JSON', keys: 'Mod+S', save: downloadModel },
  {
    title: 'PNML',
    about: 'For Petri net tools. It keeps the whole model',
    save: async () => downloadXml('pnml', await ask('pnmlFile', undefined)),
  },
  { title: 'XACML', about: 'The four layers, for a policy decision point', save: downloadXacml },
];

/** The formats in which the whole model can be saved. */
export function ExportsMenu(): ReactElement {
  return (
    // A modal menu would add an inline style, which the page's security policy forbids.
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button icon={Download} look="quiet">
          Export
        </Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="popover formats" align="end" sideOffset={6}>
          {FORMATS.map(({ title, about, keys, save }) => (
            <DropdownMenu.Item
              key={title}
              onSelect={() =>
                void save().catch((error) => notify(`Nothing was exported. ${capitalised(messageOf(error))}`))
              }
            >
              <b>{title}</b>
              {keys && <kbd>{showKeys(keys)}</kbd>}
              <span className="hint">{about}</span>
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
