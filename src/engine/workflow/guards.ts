import type { Depth } from '../../model/layers';
import { memo } from '../../model/memo';
import type { Transition } from '../../model/model';
import { compileCondition, type Condition, type ExtraFunctions } from '../condition/condition';
import type { Scope } from '../condition/evaluate';
import { text } from '../condition/functions';
import { Unevaluable } from '../condition/values';
import { decidingEntry } from '../decision/access-list';
import { LOOKUPS, type Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import { rule } from '../decision/rule';
import { requestScope } from '../decision/scope';

/** Guards can ask the engine itself, which lets a mechanism be drawn as a net. Regulations cannot: they would loop. */
export const GUARD_FUNCTIONS: ExtraFunctions = new Map([
  ...LOOKUPS,
  ['permitted', { arity: [1, 1], usage: 'permitted("operation"): the actor may do it at this depth' }],
  ['listed', { arity: [1, 1], usage: 'listed("operation"): an access-list entry matches the actor' }],
]);

export const guardOf = memo(({ guard }: Transition): Condition | undefined =>
  guard === undefined || guard.trim() === '' ? undefined : compileCondition(guard, GUARD_FUNCTIONS),
);

export function guardScope(policy: Policy, request: Request, depth: Depth): Scope {
  const scope = requestScope(policy, request);
  return {
    ...scope,
    call(name, args) {
      if (LOOKUPS.has(name)) return scope.call!(name, args);
      const operation = text(args[0]);
      // Answering "no" would let a misspelt id open a guard such as !permitted("…").
      if (!policy.graph.node('operation', operation))
        throw new Unevaluable(`there is no operation “${operation}”`);
      if (name === 'listed') return decidingEntry(policy, request.user, operation, depth) !== undefined;
      return rule(policy, { ...request, operation }, depth).permitted;
    },
  };
}
