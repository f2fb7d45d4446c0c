import { create } from 'zustand';
import { parseTime } from '../../model/time';
import { useDocument } from './document';
import { useLocation } from './location';

function present(): number {
  return Math.floor(Date.now() / 60_000) * 60_000;
}

/** `at` is a time that the user picked, which every view shares. */
const useTimes = create<{ at?: number; now: number }>(() => ({ now: present() }));

// The present catches up when the user goes somewhere or comes back, and not on a timer, which would restart searches.
const catchUp = (): void => useTimes.setState({ now: present() });
useLocation.subscribe(catchUp);
window.addEventListener('focus', catchUp);

useDocument.subscribe((now, before) => {
  if (now.id !== before.id || now.history.model.asOf !== before.history.model.asOf) setClock(undefined);
});

export function useClock(): number {
  const asOf = parseTime(useDocument((state) => state.history.model.asOf) ?? '');
  return useTimes(({ at, now }) => at ?? asOf ?? now);
}

export function setClock(at: number | undefined): void {
  useTimes.setState({ at });
}
