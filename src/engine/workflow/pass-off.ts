import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import { rolesHeld } from '../decision/delegation';
import type { Request } from '../decision/request';
import { rule, type Ruling } from '../decision/rule';
import type { World } from './world';

/**
 * Decides an attempt to have the result of `request.operation` taken for that of another operation. The actor must
 * be allowed the first. With roles enforced they must also, at some time, hold a role for the second, since a
 * document does not say under which authority it was signed. At depth 4 its evidence does say so.
 */
export function rulePassOff(world: World, request: Request, takenFor: string, depth: Depth): Ruling {
  const ruling = rule(world.policyAt(request.at), request, depth);
  if (depth < 3 || (!ruling.permitted && ruling.layer < 4)) return ruling;
  const { grant } = ruling;
  if (!everHoldsRoleFor(world, request.user, takenFor)) {
    return { permitted: false, layer: 3, grant, cause: { kind: 'never-held', operation: takenFor } };
  }
  return depth === 3
    ? ruling
    : { permitted: false, layer: 4, grant, cause: { kind: 'evidence', operation: takenFor } };
}

function everHoldsRoleFor({ everHeld: policy }: World, user: string, operation: string): boolean {
  const moments = policy.delegationsTo(user).length > 0 ? policy.delegationStarts : [0];
  return moments.some((at) =>
    [...rolesHeld(policy, user, at)].some((role) =>
      find(policy.model, 'role', role)!.operations.includes(operation),
    ),
  );
}
