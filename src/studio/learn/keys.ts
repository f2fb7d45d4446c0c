import { useEffect, useRef } from 'react';

interface Moves {
  next: () => void;
  previous: () => void;
  /** Given in presenter mode alone. */
  stopPresenting?: () => void;
}

const KEYS = new Map<string, keyof Moves>([
  ['ArrowRight', 'next'],
  ['PageDown', 'next'],
  ['ArrowLeft', 'previous'],
  ['PageUp', 'previous'],
  ['Escape', 'stopPresenting'],
]);

const TYPING = 'input:not([type=checkbox], [type=radio], [type=range]), textarea, [contenteditable]';
const OVERLAY = 'dialog[open], [role=dialog], [role=menu]';

/**
 * Runs, canvases and grids bind these keys too. In presenter mode the lesson takes them first, wherever the focus is.
 * Otherwise it takes them only while the focus is in the lesson's own controls.
 */
export function useLessonKeys(moves: Moves): void {
  const latest = useRef(moves);
  useEffect(() => {
    latest.current = moves;
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const [[target], name] = [event.composedPath(), KEYS.get(event.key)];
      const move = name && latest.current[name];
      if (!move || !(target instanceof Element) || document.querySelector(OVERLAY)) return;
      if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
      // A clicker sends Page keys, and must work after the trainer has typed a value.
      if (target.closest(TYPING) && !event.key.startsWith('Page')) return;
      if (!latest.current.stopPresenting && !target.closest('[data-lesson-keys]')) return;
      event.preventDefault();
      event.stopPropagation();
      if (target instanceof HTMLElement && target.closest(TYPING)) target.blur();
      if (!event.repeat) move();
    };
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);
}
