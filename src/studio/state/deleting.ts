import { create } from 'zustand';
import { diff, type Change } from '../../model/changes';
import { countedKind } from '../../model/contents';
import { remove, sequence } from '../../model/edits/entities';
import { disconnect } from '../../model/edits/organisation';
import type { Edit } from '../../model/history';
import { describeLink, linksFrom, type Link, type NodeRef } from '../../model/links';
import { listOf } from '../../model/lookup';
import type { Model } from '../../model/model';
import { describeRef } from '../../model/references';
import { counted, listed } from '../../model/words';
import { currentModel, edit, useDocument } from './document';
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
  const rules = [
    ...(['entry', 'delegation', 'filter', 'validator', 'grant'] as const).map((kind) => {
      const count = lost(kind, (model) => listOf(model, kind).length);
      return count > 0 && countedKind(count, kind);
    }),
    constraints > 0 && counted(constraints, 'constraint'),
  ].filter((text) => text !== false);
  if (rules.length > 0) notify(`That also removed ${listed(rules)}. Undo brings it all back.`);
}

export interface Removal {
  serial: number;
  title: string;
  changes: Change[];
  links: Link[];
  carryOut: () => void;
}

/** A deletion in the organisation that waits until the user has seen what it changes. */
export const useRemoval = create<{ removal?: Removal }>(() => ({}));

let serial = 0;

/** Asks first, if any access depends on the nodes or links. `also` joins the same undo step. */
export function removeFromOrganisation(
  nodes: readonly NodeRef[],
  links: readonly Link[],
  also: Edit = (model) => model,
): void {
  const model = currentModel();
  const apply = sequence([...links.map(disconnect), ...(nodes.length > 0 ? [remove(nodes)] : [])]);
  const carryOut = (): void =>
    deleting(nodes.length > 0 ? 'Delete' : 'Remove link', [], sequence([also, apply]));
  const names = [
    ...nodes.map((node) => describeRef(model, node)),
    ...links.map((link) => `link “${describeLink(model, link)}”`),
  ];
  const cut = [...links, ...nodes.flatMap((node) => linksFrom(model, node))];
  const title = `Delete the ${names.length > 1 ? `${names.length} selected parts` : names[0]}?`;
  if (names.length > 0)
    useRemoval.setState({
      removal: { serial: ++serial, title, changes: diff(model, apply(model)), links: cut, carryOut },
    });
}

export function settleRemoval(confirmed: boolean): void {
  const { removal } = useRemoval.getState();
  useRemoval.setState({ removal: undefined });
  if (confirmed) removal?.carryOut();
}

// Its preview was of the model as it stood.
useDocument.subscribe(
  (now, before) => now.revision !== before.revision && useRemoval.setState({ removal: undefined }),
);
