import { useQuery } from '@tanstack/react-query';
import type { AnswerOf } from '../../worker/protocol';
import { ask } from '../asking/client';

/** They do not depend on the open model, so they are asked for once. Absent until then. */
export function useBundledLessons(): AnswerOf<'bundledLessons'> | undefined {
  return useQuery({
    queryKey: ['lessons'],
    queryFn: () => ask('bundledLessons', undefined),
    gcTime: Infinity,
  }).data;
}
