import { nodeKey } from '../../model/links';
import { renamesBetween, type Rename } from '../../model/renames';
import { useDocument } from './document';
import { go, useLocation } from './location';

/** The id to keep in place of this one. `workflow` is for the ids of a workflow's parts. */
export type Follow = (kind: Rename['kind'], id: string, workflow?: string) => string;

const listeners: ((follow: Follow) => void)[] = [];
const origins = new Map<string, string>();

/** For state outside the document that holds ids. It is called before anything is drawn with the new ones. */
export function onRename(listener: (follow: Follow) => void): void {
  listeners.push(listener);
}

/** A React key that stays when the id in a selection key changes, so that a form keeps its focus. */
export function lastingKey(key: string): string {
  return origins.get(key) ?? key;
}

useDocument.subscribe((now, before) => {
  if (now.id !== before.id) return origins.clear();
  const renames = renamesBetween(before.history.model, now.history.model);
  if (renames.length === 0) return;
  const follow: Follow = (kind, id, workflow) =>
    renames.find((each) => each.kind === kind && each.from === id && each.workflow === workflow)?.to ?? id;

  const keys = new Map(
    renames.map(({ kind, from, to }) => [nodeKey({ kind, id: from }), nodeKey({ kind, id: to })]),
  );
  for (const [from, to] of keys) {
    origins.set(to, lastingKey(from));
    // The old id is free again, and whatever gets it next is something else.
    origins.set(from, `${from} ${now.revision}`);
  }
  const { selection, tab, view } = useLocation.getState();
  go(
    {
      selection: selection.map((key) => keys.get(key) ?? key),
      tab: view === 'workflows' ? follow('workflow', tab) : tab,
    },
    'replace',
  );
  for (const listener of listeners) listener(follow);
});
