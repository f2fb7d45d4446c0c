import { Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { changeId, naming, remove, type NamedKind } from '../../model/edits/entities';
import { nodeKey } from '../../model/links';
import { find } from '../../model/lookup';
import type { Named, Ref } from '../../model/model';
import { currentModel, edit } from '../state/document';
import { go, useLocation } from '../state/location';
import { Button } from './Button';
import { TextField } from './fields';

/** Keeps the selection, and the open workflow, on something whose id has changed. */
export function followId(ref: Ref<string>, id: string): void {
  const { selection, tab, view } = useLocation.getState();
  const isOpenWorkflow = ref.kind === 'workflow' && view === 'workflows' && tab === ref.id;
  const moved = selection.map((key) => (key === nodeKey(ref) ? nodeKey({ ...ref, id }) : key));
  go({ selection: moved, tab: isOpenWorkflow ? id : tab }, 'replace');
}

interface Props {
  item: Named;
  nameLabel?: string;
  isTaken: (id: string) => boolean;
  onName: (name: string) => void;
  onId: (id: string) => void;
}

export function IdentityFields({ item, nameLabel = 'Name', isTaken, onName, onId }: Props): ReactElement {
  const check = (text: string): string | undefined => {
    if (text.trim() === '') return 'An id cannot be empty.';
    return text.trim() !== item.id && isTaken(text.trim()) ? 'That id is in use.' : undefined;
  };
  return (
    <div className="identity">
      <TextField label={nameLabel} value={item.name ?? ''} placeholder={item.id} onCommit={onName} />
      <TextField label="Id" value={item.id} check={check} onCommit={(id) => onId(id.trim())} />
    </div>
  );
}

/** The name and id of one of the model's entities. */
export function Identity({
  kind,
  item,
  nameLabel,
}: {
  kind: NamedKind;
  item: Named;
  nameLabel?: string;
}): ReactElement {
  const ref = { kind, id: item.id };
  return (
    <IdentityFields
      item={item}
      nameLabel={nameLabel}
      isTaken={(id) => !!find(currentModel(), kind, id)}
      onName={(name) => {
        const named = naming(currentModel(), ref, name);
        edit(`Rename ${kind}`, named.edit);
        followId(ref, named.id);
      }}
      onId={(id) => {
        edit('Change id', changeId(ref, id));
        followId(ref, id);
      }}
    />
  );
}

export function DeleteButton({ target }: { target: Ref }): ReactElement {
  const label = `Delete ${target.kind}`;
  return <Button icon={Trash2} label={label} onClick={() => edit(label, remove([target]))} />;
}
