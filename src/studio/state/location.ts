import { create } from 'zustand';
import { LAYERS, type Depth } from '../../model/layers';
import { VIEWS, type View } from '../../model/views';

export { VIEWS, type View };

/** What is on screen. It lives in the URL's fragment, so Back and reload work and no server sees it. */
export interface Location {
  model: string;
  view: View;
  /** The part of the view: a layer, a workflow or a matrix. Empty for the view's first. */
  tab: string;
  /** Keys of the form "kind:id". */
  selection: string[];
  depth: Depth;
}

function read(): Location {
  const [path = '', query] = window.location.hash.slice(2).split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  return {
    model: parameters.get('model') ?? '',
    view: VIEWS.find((view) => view === path) ?? 'workflows',
    tab: parameters.get('tab') ?? '',
    selection: parameters.getAll('select'),
    depth: LAYERS.find((depth) => String(depth) === parameters.get('depth')) ?? 4,
  };
}

export function hashOf({ model, view, tab, selection, depth }: Location): string {
  const parameters = new URLSearchParams({
    model,
    ...(tab && { tab }),
    ...(depth < 4 && { depth: String(depth) }),
  });
  for (const key of selection.slice(0, 50)) parameters.append('select', key);
  return `#/${view}?${parameters}`;
}

export const useLocation = create<Location>(read);

/** A shared link is no location: it carries a model, and `sharing/state.ts` opens it. */
export function addressIsLink(): boolean {
  return /^#\/link(\/|$)/.test(window.location.hash);
}

window.addEventListener('popstate', () => addressIsLink() || useLocation.setState(read()));

/** Where each view was left, for coming back to it. */
const left = new Map<string, Pick<Location, 'tab' | 'selection'>>();

export function destination(view: View): Location {
  const now = useLocation.getState();
  return { ...now, view, tab: '', selection: [], ...left.get(now.model + view) };
}

export function go(change: Partial<Location>, how: 'push' | 'replace' = 'push'): void {
  const before = useLocation.getState();
  const after = { ...before, ...change };
  left.set(after.model + after.view, { tab: after.tab, selection: after.selection });
  useLocation.setState(after);
  if (hashOf(after) === window.location.hash) return;
  try {
    window.history[how === 'push' ? 'pushState' : 'replaceState'](null, '', hashOf(after));
  } catch {
    // Safari throws when the history is written to very often. The next change writes the URL again.
  }
}

let lastSelected = 0;

/** A burst of changes, as from dragging a selection box, makes one entry in the history. */
export function select(selection: string[]): void {
  const now = performance.now();
  go({ selection }, now - lastSelected < 150 ? 'replace' : 'push');
  lastSelected = now;
}

export function useSelection(): string[] {
  return useLocation((location) => location.selection);
}

export function useDepth(): Depth {
  return useLocation((location) => location.depth);
}

export function setDepth(depth: Depth): void {
  go({ depth }, 'replace');
}

/** The id in a selection key, if the key is of that kind. */
export function idIn(key: string | undefined, kind: string): string | undefined {
  return key?.startsWith(`${kind}:`) ? key.slice(kind.length + 1) : undefined;
}

/** The key of something that lies between two things, such as a link or a cell. */
export function pairKey(kind: string, first: string, second: string): string {
  return `${kind}:${JSON.stringify([first, second])}`;
}

export function pairIn(key: string | undefined, kind: string): [string, string] | undefined {
  try {
    const [first, second] = JSON.parse(idIn(key, kind) ?? '[]') as unknown[];
    return typeof first === 'string' && typeof second === 'string' ? [first, second] : undefined;
  } catch {
    return undefined;
  }
}
