import type { Model, Threat } from '../../model/model';
import { effectsOf } from './problem';

/** What a verdict on this threat takes for granted, besides the model itself. */
export function assumptionsOf(model: Model, { others, stolen }: Threat): string[] {
  const hasEffects = model.workflows.some((workflow) => effectsOf(workflow).length > 0);
  return [
    'Attackers choose the time, and any case data of the declared types.',
    `They have no credentials but their own${stolen.length > 0 ? ' and the stolen ones' : ''}, and cannot change the model.`,
    others === 'idle'
      ? 'Other users do nothing.'
      : `Other users do any task that they are permitted, but never delegate, administer or pass a result off${hasEffects ? ', and open no case but the one under attack' : ''}.`,
    ...(hasEffects ? ['Attackers may open any number of cases of the workflows that have effects.'] : []),
  ];
}
