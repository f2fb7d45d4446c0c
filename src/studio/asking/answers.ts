import { keepPreviousData, QueryClient, useQuery } from '@tanstack/react-query';
import { useContext } from 'react';
import { create } from 'zustand';
import { capitalised } from '../../model/words';
import type { AnswerOf, ArgsOf, QuestionName } from '../../worker/protocol';
import { RunCopyContext, useDocument } from '../state/document';
import { messageOf } from '../state/notices';
import { ask } from './client';

export const queryClient = new QueryClient({
  defaultOptions: {
    // The worker is local: it answers offline, and the same question about the same model has the same answer.
    queries: {
      networkMode: 'always',
      staleTime: Infinity,
      gcTime: 10_000,
      retry: false,
      structuralSharing: false,
    },
  },
});

export interface Answer<Value> {
  value: Value | undefined;
  /** The value, if any, answers an earlier question or an earlier model. A new one is on its way. */
  stale: boolean;
  error?: string;
  /** How much a long question has done so far. */
  progress: number;
}

/** After an edit, every view asks again at once. These go to the worker first, since they are what the eye is on. */
const URGENT: ReadonlySet<QuestionName> = new Set(['matrixCells', 'effectiveCells']);

/** By question, since several components may wait for one answer. */
const useProgress = create<ReadonlyMap<string, number>>(() => new Map());

function setProgress(key: string, done: number | undefined): void {
  if (useProgress.getState().get(key) === done) return;
  const all = new Map(useProgress.getState());
  if (done === undefined) all.delete(key);
  else all.set(key, done);
  useProgress.setState(all, true);
}

/** A message may start with a file's name, which stays as it is. */
function asSentence(message: string): string {
  return /^[^,:]+\.\w+[,:]/.test(message) ? message : capitalised(message);
}

/** The engine's answer for the open model, recomputed after every edit. With `enabled` false nothing is asked. */
export function useAnswer<Name extends QuestionName>(
  name: Name,
  args: ArgsOf<Name>,
  enabled = true,
): Answer<AnswerOf<Name>> {
  const revision = useDocument((state) => state.revision);
  const overlay = useContext(RunCopyContext)?.changes;
  // As text, because the default key hash loses an attribute named `__proto__`.
  // A question is called off only when nobody is left on its key, and one who is merely disabled would stay on it.
  const key = enabled ? JSON.stringify([name, revision, args, overlay]) : '';
  const progress = useProgress((all) => all.get(key) ?? 0);
  const { data, error, isPlaceholderData, isPending } = useQuery({
    queryKey: [key],
    async queryFn({ signal }) {
      if (!URGENT.has(name)) await Promise.resolve();
      try {
        return {
          value: await ask(name, args, { signal, overlay, onProgress: (done) => setProgress(key, done) }),
        };
      } finally {
        setProgress(key, undefined);
      }
    },
    enabled,
    placeholderData: keepPreviousData,
  });
  return {
    value: enabled ? data?.value : undefined,
    stale: enabled && (isPlaceholderData || isPending),
    error: enabled && error ? asSentence(messageOf(error)) : undefined,
    progress,
  };
}
