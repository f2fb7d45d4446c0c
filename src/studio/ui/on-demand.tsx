import { useLayoutEffect, type ComponentType, type ReactElement } from 'react';
import { create } from 'zustand';
import { notify } from '../state/notices';
import { suspendShortcuts } from './actions';

const FIRST_INPUTS = ['pointermove', 'pointerdown', 'keydown'] as const;

/**
 * A component that the first view can do without. Its code is fetched at the first touch of the mouse or a key, so that
 * it is there when it is wanted. Unlike `lazy`, it then shows without a pause.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  { takesFocus = false } = {},
): ComponentType<Props> {
  const useLoaded = create<{ Loaded?: ComponentType<Props> }>(() => ({}));
  const fetchIt = async (): Promise<void> => useLoaded.setState({ Loaded: await load() });
  const listening = new AbortController();
  const early = (): void => {
    listening.abort();
    fetchIt().catch(() => undefined);
  };
  for (const type of FIRST_INPUTS)
    window.addEventListener(type, early, { signal: listening.signal, capture: true });

  return function OnDemand(props: Props): ReactElement | null {
    const { Loaded } = useLoaded();
    useLayoutEffect(() => {
      if (Loaded) return undefined;
      // Typing that is meant for this component must not edit the drawing behind it.
      const resume = takesFocus ? suspendShortcuts() : undefined;
      fetchIt().catch(() => {
        resume?.();
        notify('Part of Fourfold could not be loaded. Check the connection, and reload.');
      });
      return resume;
    }, [Loaded]);
    return Loaded ? <Loaded {...props} /> : null;
  };
}
