import type { LucideIcon } from 'lucide-react';
import { useEffect, useRef } from 'react';

/** Something the user can do. One object feeds its button, its tooltip and its keys. */
export interface Action {
  label: string;
  icon?: LucideIcon;
  /** Such as "Mod+Z" or "Delete". Mod is Ctrl, or ⌘ on a Mac. The first is the one shown. */
  keys?: readonly string[];
  disabled?: boolean;
  /** Its keys work while text is being typed. */
  evenInFields?: boolean;
  run: () => void;
}

const IS_MAC = /Mac|iP/.test(navigator.platform);

export function showKeys(keys: string): string {
  return keys.replace('Mod+', IS_MAC ? '⌘' : 'Ctrl+').replace(/Arrow(?!s)/, '');
}

function matches(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1)!;
  // On some layouts a symbol such as "/" needs Shift.
  const shiftMatters = /^\w/.test(key);
  return (
    (key === 'Space' ? ' ' : key.toLowerCase()) === event.key.toLowerCase() &&
    parts.includes('Mod') === (event.ctrlKey || event.metaKey) &&
    (!shiftMatters || parts.includes('Shift') === event.shiftKey) &&
    !event.altKey
  );
}

function belongsToTarget(event: KeyboardEvent): boolean {
  const [target] = event.composedPath();
  if (!(target instanceof Element)) return false;
  if (
    target.closest(
      'input:not([type=checkbox], [type=radio], [type=range]), textarea, [contenteditable], dialog, [role=dialog], [role=menu]',
    )
  )
    return true;
  if (event.ctrlKey || event.metaKey)
    return event.key === 'c' && window.getSelection()?.isCollapsed === false;
  if (event.key.startsWith('Arrow')) return !!target.closest('input, select, [role=radio], [role=tab]');
  if (event.key === ' ' || event.key === 'Enter')
    return !!target.closest('button, a, input, select, summary');
  // A plain key that edits the drawing should not do so from inside a form.
  return !!target.closest('select, .inspector');
}

/** A key in the middle of a drag would edit the model under it. */
let dragging = false;
for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
  window.addEventListener(type, (event) => (dragging = event.buttons !== 0), true);
}

const suspensions = new Set<object>();

/** No shortcut acts until the result is called. */
export function suspendShortcuts(): () => void {
  const token = {};
  suspensions.add(token);
  return () => void suspensions.delete(token);
}

const bound = new Set<{ current: readonly Action[] }>();

/** Every action of the components that are shown. */
export function boundActions(): Action[] {
  return [...bound].flatMap(({ current }) => current);
}

/** Binds the actions' keys, and offers them in the command palette, for as long as the component is shown. */
export function useShortcuts(actions: readonly Action[]): void {
  const latest = useRef(actions);
  useEffect(() => {
    latest.current = actions;
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      if (dragging || suspensions.size > 0 || document.querySelector('dialog[open]')) return;
      const action = latest.current.find(
        ({ keys, disabled }) => !disabled && keys?.some((each) => matches(each, event)),
      );
      if (!action || (!action.evenInFields && belongsToTarget(event))) return;
      // Leaving a field is what commits the text in it. The focus then goes back, for a dialog to return it to.
      const focused = document.activeElement;
      if (action.evenInFields && focused instanceof HTMLElement) {
        focused.blur();
        focused.focus();
      }
      event.preventDefault();
      action.run();
    };
    window.addEventListener('keydown', listener);
    bound.add(latest);
    return () => {
      bound.delete(latest);
      window.removeEventListener('keydown', listener);
    };
  }, []);
}
