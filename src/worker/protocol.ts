import type { Change } from '../model/changes';
import type { OrgChange } from '../model/org-changes';
import type { Offer } from './offers';
import type { Questions } from './questions/questions';

export type QuestionName = keyof Questions;
export type ArgsOf<Name extends QuestionName> = Parameters<Questions[Name]>[1];
export type AnswerOf<Name extends QuestionName> =
  Awaited<ReturnType<Questions[Name]>> extends infer Result
    ? Result extends Generator<number, infer Value, never>
      ? Awaited<Value>
      : Result
    : never;

/** Errors travel as values, since comlink drops an error's fields. */
export type Reply = { value: unknown } | { error: string };

/** Posted while a long question runs. */
export interface Progress {
  job: number;
  done: number;
}

/** The worker starts with an empty model. Calls are handled in order, so a question sees every earlier update. */
export interface EngineWorker {
  update(changes: Change[]): void;
  /** Takes a model that it offered as its own. Any update withdraws the offers. */
  adopt(offer: Offer): void;
  /** With an overlay, the question is about a run's copy of the organisation. */
  ask(job: number, name: QuestionName, args: unknown, overlay?: readonly OrgChange[]): Promise<Reply>;
  cancel(job: number): void;
  /** Takes a Web Lock and never lets go. A worker that is killed sends no event, but its lock comes free. */
  holdLock(name: string): Promise<void>;
}
