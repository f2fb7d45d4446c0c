import type { Depth } from '../../model/layers';
import type { Model, Threat } from '../../model/model';
import { shareOf, type Budget, type Search } from '../search';
import { attack, faultIn, type AttackResult } from './attack';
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
      /** It is proved that fewer users are not enough. */
      minimal: boolean;
      /** Every coalition of that size was settled. */
      complete: boolean;
    }
  /** The goal holds with nobody doing anything. */
  | { kind: 'needless' }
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

  const search = (attackers: Threat['attackers']): Search<AttackResult> =>
    shareOf(budget, attack(model, by(attackers), depth, budget));

  let doubt: string | undefined;
  for (let size = 1; size <= MOST_SIZE; size++) {
    const result = yield* search({ kind: 'any', count: size });
    if (result.verdict === 'reachable') {
      const { goal } = base;
      if (goal.kind === 'roles' && goal.holder.kind !== 'attacker' && result.witness.sentences.length === 0)
        return { kind: 'needless' };
      const classes = new AttackProblem(model, by({ kind: 'everyone' }), depth).classes.map(({ members }) =>
        members.map(({ id }) => id),
      );
      const coalitions: Member[][] = [];
      let [tried, complete] = [0, true];
      for (const members of selections(classes, size)) {
        const stop = ++tried > MOST_TRIED || (yield tried);
        const each = stop
          ? undefined
          : yield* search({ kind: 'users', users: members.map(({ user }) => user) });
        if (each?.verdict === 'reachable') coalitions.push(members);
        complete &&= !!each && each.verdict !== 'unknown';
        // Once one is too hard to settle, the others are likely to be as slow.
        if (stop || (!complete && coalitions.length > 0)) break;
      }
      if (coalitions.length === 0)
        coalitions.push(result.witness.attackers.map((user) => ({ user, alike: 0 })));
      return { kind: 'possible', size, coalitions, complete, minimal: !doubt };
    }
    doubt = result.verdict === 'unknown' ? `for ${size} together, ${result.reason}` : undefined;
    if (size >= model.users.length)
      return doubt ? { kind: 'unknown', reason: doubt } : { kind: 'impossible' };
    if (size === 1 && !doubt && (yield* search({ kind: 'everyone' })).verdict === 'unreachable')
      return { kind: 'impossible' };
  }
  return {
    kind: 'unknown',
    reason: doubt ?? `no ${MOST_SIZE} users are enough, and larger coalitions were not tried`,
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
