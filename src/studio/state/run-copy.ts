import { useMemo, type ContextType } from 'react';
import { withOrgChanges } from '../../model/org-changes';
import { useAnswer } from '../asking/answers';
import { useClock } from './clock';
import { useModel, type RunCopyContext } from './document';
import { useDepth } from './location';
import { scenarioOf, useRun } from './run';

/** The run's own copy of the organisation at its cursor. Absent while that is the same as the document. */
export function useRunCopy(): ContextType<typeof RunCopyContext> {
  const [model, depth, at, { cases, actions, cursor }] = [useModel(), useDepth(), useClock(), useRun()];
  const changes = useAnswer(
    'runChanges',
    { scenario: scenarioOf(model, cases, actions.slice(0, cursor)), depth, at },
    cursor > 0,
  ).value;
  return useMemo(
    () => (changes?.length ? { model: withOrgChanges(model, changes), changes } : undefined),
    [model, changes],
  );
}
