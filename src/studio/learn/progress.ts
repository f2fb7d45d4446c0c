import { create } from 'zustand';
import { recall, remember } from './stored';

const KEY = 'fourfold-progress-1';

export interface Prediction {
  step: string;
  /** Absent if the learner asked to be shown. */
  choice?: string;
  right?: boolean;
}

export interface Progress {
  step: string;
  predictions: Prediction[];
  finished: boolean;
}

/** A bundled lesson has one record, whichever copy of its example it is played on. */
export function progressKey(of: { example?: string; model: string; lesson: string }): string {
  return `${of.example ?? of.model}/${of.lesson}`;
}

function stored(): Record<string, Progress> {
  const entries = Object.entries((recall(KEY) ?? {}) as Record<string, Progress | null>);
  return Object.fromEntries(
    entries.flatMap(([key, each]) => (Array.isArray(each?.predictions) ? [[key, each]] : [])),
  );
}

export const useProgress = create<Record<string, Progress>>(stored);

export function noteProgress(key: string, progress: Progress): void {
  useProgress.setState({ [key]: progress });
  remember(KEY, { ...stored(), [key]: progress });
}

/** "3 of 4 right", or nothing if no prediction was made. */
export function describeScore(predictions: readonly Prediction[]): string | undefined {
  const judged = predictions.filter(({ right }) => right !== undefined);
  if (judged.length === 0) return undefined;
  const right = judged.filter((each) => each.right).length;
  return `${right} of ${judged.length} right`;
}
