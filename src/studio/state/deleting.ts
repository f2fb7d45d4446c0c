import { countedKind } from '../../model/contents';
import type { Edit } from '../../model/history';
import type { Model } from '../../model/model';
import { counted, listed } from '../../model/words';
import { currentModel, edit } from './document';
import { notify } from './notices';

/** Deletes, and says which rules went along unasked. `keys` are the selection keys of what was meant. */
export function deleting(label: string, keys: readonly string[], apply: Edit): void {
  const before = currentModel();
  edit(label, apply);
  const after = currentModel();
  const lost = (kind: string, count: (model: Model) => number): number =>
    count(before) - count(after) - keys.filter((key) => key.startsWith(`${kind}:`)).length;
  const constraints =
    before.workflows.length === after.workflows.length
      ? lost('constraint', ({ workflows }) => workflows.flatMap((each) => each.constraints).length)
      : 0;
  const [entries, delegations] = [
    lost('entry', (model) => model.accessList.length),
    lost('delegation', (model) => model.delegations.length),
  ];
  const rules = [
    entries > 0 && countedKind(entries, 'entry'),
    delegations > 0 && countedKind(delegations, 'delegation'),
    constraints > 0 && counted(constraints, 'constraint'),
  ].filter((text) => text !== false);
  if (rules.length > 0) notify(`That also removed ${listed(rules)}. Undo brings it all back.`);
}
