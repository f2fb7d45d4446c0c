import { memo } from '../../model/memo';
import type { Model, Regulation } from '../../model/model';
import { compileCondition, type Condition, type Failure, type Outcome } from '../condition/condition';
import type { Policy } from './policy';
import type { Request } from './request';
import type { Unsaid } from './scope';

export type AttachedPolicy = NonNullable<Regulation['xacml']>;

export interface Answer {
  outcome: Outcome;
  /** A clause that says what the policy answered. */
  text: string;
}

/** An XACML policy that stands as a regulation. */
export interface Attachment {
  /**
   * A list, in CEL, of all that the answer can depend on. Searches look into it as into any condition. Case data that
   * is only compared with constants is split exactly, and what is merely named is sampled. It is never evaluated.
   */
  footprint: string;
  /** The texts that stand in it as constants. */
  texts: readonly string[];
  problems(model: Model): { severity: 'error' | 'warning'; message: string }[];
  ask(policy: Policy, request: Request, unsaid?: Unsaid): Answer;
}

/** Tells every user, time and case apart, and leaves nothing to prove by. */
export const READS_EVERYTHING = '[request, instance, actor, time, user("")]';

/** In a footprint, says that it matters whether a number is whole. */
export const WHOLE = 'whole';

/** Stands for a policy that cannot be used. It fails, since a broken rule must not stop applying. */
export function unusable(reason: string): Attachment {
  const text = `its XACML policy cannot be used (${reason.replace(/\.$/, '')})`;
  return {
    footprint: READS_EVERYTHING,
    texts: [],
    problems: () => [{ severity: 'error', message: `${text}, so it denies everything.` }],
    ask: () => ({ outcome: 'unevaluable', text }),
  };
}

const NOT_LOADED = unusable('XACML is not loaded: await prepare(model) before deciding');

let attach: ((attached: AttachedPolicy) => Attachment) | undefined;

/** The evaluator is large and reads XML, so it is handed to the engine once a model needs it. */
export function installXacml(reader: (attached: AttachedPolicy) => Attachment): void {
  attach ??= memo(reader);
}

export function attachmentOf(attached: AttachedPolicy): Attachment {
  return attach?.(attached) ?? NOT_LOADED;
}

const FOOTPRINT_FUNCTIONS = new Map(
  ['user', WHOLE].map((name) => [name, { arity: [1, 1] as const, usage: name }]),
);

export const footprintOf = memo(({ footprint }: Attachment): Condition => {
  const condition = compileCondition(footprint, FOOTPRINT_FUNCTIONS);
  // One that is too long for a condition must not pass for a condition that reads nothing.
  return condition.kind === 'valid' ? condition : compileCondition(READS_EVERYTHING, FOOTPRINT_FUNCTIONS);
});

export function failureOf({ outcome, text }: Answer): Failure {
  return { clause: '', values: [], text, ...(outcome === 'unevaluable' && { fault: text }) };
}
