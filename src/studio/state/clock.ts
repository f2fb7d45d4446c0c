import { create } from 'zustand';
import type { Model } from '../../model/model';
import { parseTime } from '../../model/time';
import { useDocument } from './document';

/** The present, to the minute. It stands still while the page is open, so that answers do not change unasked. */
const OPENED = Math.floor(Date.now() / 60_000) * 60_000;

/** A time the user picked, which every view shares. */
const usePicked = create<{ at?: number }>(() => ({}));

useDocument.subscribe((now, before) => {
  if (now.id !== before.id || now.history.model.asOf !== before.history.model.asOf)
    usePicked.setState({ at: undefined });
});

function startingTime({ asOf }: Model): number {
  return parseTime(asOf ?? '') ?? OPENED;
}

export function useClock(): number {
  const start = useDocument((state) => startingTime(state.history.model));
  return usePicked((state) => state.at) ?? start;
}

export function setClock(at: number | undefined): void {
  usePicked.setState({ at });
}
