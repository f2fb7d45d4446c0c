import { useEffect, useRef, useState, type ReactElement } from 'react';
import { showKeys } from '../ui/actions';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import { close, importCells } from './job';

export function PasteDialog(): ReactElement {
  const [text, setText] = useState('');
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => area.current?.focus(), []);
  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button look="primary" disabled={text.trim() === ''} onClick={() => importCells(text)}>
        Preview
      </Button>
    </>
  );
  return (
    <Dialog title="Paste cells from a spreadsheet" onClose={close} footer={footer}>
      <Field
        label="Cells, with their header"
        hint={`${showKeys('Mod+V')} outside a text field imports them too.`}
      >
        {(id) => (
          <textarea
            id={id}
            ref={area}
            className="pasted-cells"
            rows={10}
            wrap="off"
            spellCheck={false}
            placeholder={'user\trole\nada\tapprover'}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Field>
    </Dialog>
  );
}
