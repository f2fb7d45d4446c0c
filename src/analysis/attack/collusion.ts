import type { Depth } from '../../model/layers';
import type { Model, Threat } from '../../model/model';
import type { Budget, Search } from '../search';
import { attack, faultIn } from './attack';
import { AttackProblem } from './problem';

/** One who can take a place in a coalition, and how many others could equally. */
export interface Member {
  user: string;
  alike: number;
}

export type Collusion =
  | {
      kind: 'possible';
      size: number;
      coalitions: Member[][];
      /** Every coalition of that size was tried. */ complete: boolean;
    }
  | { kind: 'impossible' }
  | { kind: 'unknown'; reason: string };

const MOST_SIZE = 6;
const MOST_TRIED = 300;

/** How few users it takes to reach a threat's goal, and who they could be. The threat's own attackers play no part. */
export function* smallestCoalition(
  model: Model,
  base: Threat,
  depth: Depth,
  budget: Budget,
): Search<Collusion> {
  const by = (attackers: Threat['attackers']): Threat => ({ ...base, attackers, stolen: [] });
  const fault = faultIn(model, by({ kind: 'everyone' }));
  if (fault) return { kind: 'unknown', reason: fault };

  for (let size = 1; size <= MOST_SIZE; size++) {
    const result = yield* attack(model, by({ kind: 'any', count: size }), depth, budget);
    if (result.verdict === 'unknown')
      return { kind: 'unknown', reason: `for ${size} together, ${result.reason}` };
    if (result.verdict === 'reachable') {
      const classes = new AttackProblem(model, by({ kind: 'everyone' }), depth).classes.map(({ members }) =>
        members.map(({ id }) => id),
      );
      const coalitions: Member[][] = [];
      let [tried, complete] = [0, true];
      for (const members of selections(classes, size)) {
        const stop = ++tried > MOST_TRIED || (yield tried);
        const each = stop
          ? undefined
          : yield* attack(
              model,
              by({ kind: 'users', users: members.map(({ user }) => user) }),
              depth,
              budget,
            );
        if (each?.verdict === 'reachable') coalitions.push(members);
        complete &&= !!each && each.verdict !== 'unknown';
        if (stop) break;
      }
      if (coalitions.length === 0)
        coalitions.push(result.witness.attackers.map((user) => ({ user, alike: 0 })));
      return { kind: 'possible', size, coalitions, complete };
    }
    if (size >= model.users.length) return { kind: 'impossible' };
    if (
      size === 1 &&
      (yield* attack(model, by({ kind: 'everyone' }), depth, budget)).verdict === 'unreachable'
    )
      return { kind: 'impossible' };
  }
  return {
    kind: 'unknown',
    reason: `no ${MOST_SIZE} users are enough, and larger coalitions were not tried`,
  };
}

/** Each way to take `size` users from the classes, where it only matters how many come from each. */
function* selections(classes: readonly string[][], size: number, first = 0): Generator<Member[]> {
  if (size === 0) return yield [];
  for (let index = first; index < classes.length; index++) {
    const members = classes[index]!;
    for (let count = 1; count <= Math.min(size, members.length); count++) {
      const taken = members.slice(0, count).map((user) => ({ user, alike: members.length - count }));
      for (const rest of selections(classes, size - count, index + 1)) yield [...taken, ...rest];
    }
  }
}
