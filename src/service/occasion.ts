import type { HandlerRegistry } from '../engine/profile/handlers';
import type { Depth } from '../model/layers';
import type { Model } from '../model/model';
import { parseTime, TIME_HINT } from '../model/time';
import { Fault } from './faults';
import type { Ledger, Moment } from './store/ledger';

/** What the routes that answer questions share. */
export interface Setting {
  ledger: Ledger;
  /** A question may name the time that it is about. */
  trustTime: boolean;
  handlers?: HandlerRegistry;
}

/** The time that a question is about, and the model with the changes in force then. */
export interface Occasion {
  model: Model;
  at: number;
  depth: Depth;
}

export function occasionOf({ trustTime }: Setting, moment: Moment, named: unknown): Occasion {
  const { world, policy, now, depth } = moment;
  if (!trustTime || named === undefined) return { model: policy.model, at: now, depth };
  const at = typeof named === 'string' ? parseTime(named) : undefined;
  if (at === undefined) throw new Fault(400, `The time must be ${TIME_HINT}.`);
  return { model: world.policyAt(at).model, at, depth };
}
