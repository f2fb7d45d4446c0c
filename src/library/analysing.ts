import { attack, type AttackResult } from '../analysis/attack/attack';
import { DEFAULT_BUDGET, finish, type Budget, type Search } from '../analysis/search';
import { summariseNet, type NetSummary } from '../analysis/state-space/bare-net';
import { InputError } from '../model/input-error';
import type { Depth } from '../model/layers';
import { find } from '../model/lookup';
import type { Entity, Model } from '../model/model';
import { depthOf } from './deciding';

function named<Kind extends 'threat' | 'workflow'>(model: Model, kind: Kind, id: string): Entity<Kind> {
  const found = find(model, kind, id);
  if (!found) throw new InputError(`there is no ${kind} “${id}”`);
  return found;
}

function within<Result>(limits: Partial<Budget>, start: (budget: Budget) => Search<Result>): Result {
  const { maxStates = DEFAULT_BUDGET.maxStates, maxBytes = DEFAULT_BUDGET.maxBytes } = limits;
  const { seconds = DEFAULT_BUDGET.seconds } = limits;
  const deadline = performance.now() + seconds * 1000;
  return finish(start({ maxStates, maxBytes, seconds }), () =>
    performance.now() > deadline ? 'time' : undefined,
  );
}

/** Can the attackers of one of the model's threats reach its goal? A spent budget gives "unknown". @throws InputError */
export function findAttack(
  model: Model,
  threat: string,
  options: Partial<Budget> & { depth?: Depth } = {},
): AttackResult {
  return within(options, (budget) => attack(model, named(model, 'threat', threat), depthOf(options), budget));
}

/** The state space of a workflow's bare net: its size, deadlocks and soundness. @throws InputError */
export function analyseNet(model: Model, workflow: string, options: Partial<Budget> = {}): NetSummary {
  return within(options, (budget) => summariseNet(named(model, 'workflow', workflow), budget));
}
