import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { capitalised } from '../../model/words';
import { ask } from '../asking/client';
import { useSharing } from '../sharing/state';
import { messageOf, notify } from '../state/notices';
import { download, downloadModel, fileStem } from '../storage/download';
import { showKeys } from '../ui/actions';
import { downloadXacml } from '../xacml/files';

interface Format {
  title: string;
  about: string;
  keys?: string;
  save: () => Promise<void>;
}

const FORMATS: Format[] = [
  {
    title: 'Report…',
    about: 'Diagrams, threats and findings, to send or print',
    save: async () => useSharing.setState({ dialog: 'report' }),
  },
  {
    title: 'Link…',
    about: 'A small model and this view, in an address',
    save: async () => useSharing.setState({ dialog: 'link' }),
  },
  { title: 'Model file', about: 'Everything, as JSON', keys: 'Mod+S', save: downloadModel },
  {
    title: 'PNML',
    about: 'For Petri net tools. It keeps the whole model',
    save: async () => download(`${fileStem()}.pnml`, await ask('pnmlFile', undefined), 'application/xml'),
  },
  { title: 'XACML', about: 'The four layers, for a policy decision point', save: downloadXacml },
];

/** The open menu. Its button is shown before this code has loaded, so a hidden trigger stands in for it as the anchor. */
export function ExportsPanel({
  button,
  onClose,
}: {
  button: HTMLElement;
  onClose: () => void;
}): ReactElement {
  // A dialog gives the focus back to whatever had it when it opened.
  const close = (): void => {
    if (document.activeElement?.closest('[role=menu]')) button.focus();
    onClose();
  };
  return (
    // A modal menu would add an inline style, which the page's security policy forbids.
    <DropdownMenu.Root modal={false} open onOpenChange={close}>
      <DropdownMenu.Trigger className="menu-anchor" aria-label="Export" />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="popover formats"
          align="end"
          sideOffset={6}
          onCloseAutoFocus={(event) => event.preventDefault()}
          // The button closes it by its own click.
          onInteractOutside={(event) => button.contains(event.target as Node) && event.preventDefault()}
        >
          {FORMATS.map(({ title, about, keys, save }) => (
            <DropdownMenu.Item
              key={title}
              onSelect={() => {
                close();
                save().catch((error) => notify(`Nothing was exported. ${capitalised(messageOf(error))}`));
              }}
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
