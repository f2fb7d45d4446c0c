import { Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { changeId, naming, remove, type NamedKind } from '../../model/edits/entities';
import { nodeKey, parseNodeKey } from '../../model/links';
import { find } from '../../model/lookup';
import type { Named, Ref } from '../../model/model';
import { deleting, removeFromOrganisation } from '../state/deleting';
import { currentModel, edit } from '../state/document';
import { useShortcuts } from './actions';
import { ActionButton } from './Button';
import { TextField } from './fields';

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
      onName={(name) => edit(`Rename ${kind}`, naming(currentModel(), ref, name).edit)}
      onId={(id) => edit('Change id', changeId(ref, id))}
    />
  );
}

export function DeleteButton({ target }: { target: Ref }): ReactElement {
  const [label, node] = [`Delete ${target.kind}`, parseNodeKey(nodeKey(target))];
  const run = (): void =>
    node ? removeFromOrganisation([node], []) : deleting(label, [nodeKey(target)], remove([target]));
  // A canvas has the key for its own nodes, and a workflow's inspector shows while nothing is selected.
  const action = {
    label,
    icon: Trash2,
    run,
    keys: node || target.kind === 'workflow' ? undefined : ['Delete'],
  };
  useShortcuts(action.keys ? [action] : []);
  return <ActionButton action={action} />;
}
