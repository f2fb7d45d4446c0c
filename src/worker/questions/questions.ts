import { memo } from '../../model/memo';
import type { Model } from '../../model/model';
import { hasPatterns, loadPatterns } from '../late-patterns';
import type { LATER_QUESTIONS } from './later';
import * as opening from './opening';
import * as policy from './policy';
import * as workflows from './workflows';

type Question = (model: Model, args: never) => unknown;

const FIRST_QUESTIONS = { ...opening, ...policy, ...workflows } satisfies Record<string, Question>;

/** All that the studio can ask. A question takes the model and one argument. A long one is a `Search`. */
export type Questions = typeof FIRST_QUESTIONS & typeof LATER_QUESTIONS;

/** Kept, since even a repeated `import()` lets other messages overtake the question. */
let later: typeof LATER_QUESTIONS | undefined;

const mentionsPatterns = memo((list: object) => JSON.stringify(list).includes('matches'));

/** Fetches the code for a question. The first view's are at hand, unless a condition needs regular expressions. */
export async function questionNamed(name: keyof Questions, model: Model, args: unknown): Promise<Question> {
  if (!Object.hasOwn(FIRST_QUESTIONS, name)) {
    later ??= (await Promise.all([import('./later'), loadPatterns()]))[0].LATER_QUESTIONS;
    return later[name as keyof typeof LATER_QUESTIONS];
  }
  const { regulations, threats, filters, validators, workflows } = model;
  const asked =
    hasPatterns() || Object.hasOwn(opening, name)
      ? []
      : [regulations, threats, filters, validators, ...workflows, [args]];
  if (asked.some(mentionsPatterns)) await loadPatterns();
  return FIRST_QUESTIONS[name as keyof typeof FIRST_QUESTIONS];
}
