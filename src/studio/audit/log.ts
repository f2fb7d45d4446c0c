import { create } from 'zustand';
import type { LogSource } from '../../worker/questions/audits';
import { select } from '../state/location';

interface LogState {
  source?: LogSource;
  check: 'model' | 'separation' | 'binding';
  activities: [string?, string?];
  filter: { rule?: string; user?: string };
  /** The user cancelled the work on this log. */
  stopped: boolean;
}

/** The open log. It outlives the open model, so that one log can be held against several. */
export const useLog = create<LogState>(() => ({
  check: 'separation',
  activities: [],
  filter: {},
  stopped: false,
}));

export function changeLog(change: Partial<LogState>): void {
  useLog.setState({ filter: {}, stopped: false, ...change });
}

export function openLog([file]: File[]): void {
  if (!file) return;
  changeLog({ source: { file, picked: (useLog.getState().source?.picked ?? 0) + 1 }, activities: [] });
  select([]);
}
