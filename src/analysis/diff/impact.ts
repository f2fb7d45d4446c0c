import { obtain } from '../../model/memo';
import type { Model } from '../../model/model';
import type { Search } from '../search';
import { sharedChanges, wayOf, type Way } from './access';

export interface OperationImpact {
  operation: string;
  way: Way;
  count: number;
  /** The first few of them. */
  users: string[];
}

/** What an edit does to access with all layers enforced, in a size that does not grow with the number of users. */
export interface Impact {
  /** How many users' access changes, and how many pairs of user and operation narrow. */
  users: number;
  lost: number;
  operations: OperationImpact[];
}

const MOST_NAMED = 5;

/** `except` is a user whose own changes are left out. */
export function* impactOf(model: Model, edited: Model, except?: string): Search<Impact> {
  const impact: Impact = { users: 0, lost: 0, operations: [] };
  const rows = new Map<string, OperationImpact>();
  for (const change of yield* sharedChanges({ model, depth: 4 }, { model: edited, depth: 4 })) {
    const users = change.users.filter((user) => user !== except);
    impact.users += users.length;
    for (const shift of users.length > 0 ? change.shifts : []) {
      const [{ operation }, way] = [shift, wayOf(shift)];
      const row = obtain(rows, `${way} ${operation}`, () => ({ operation, way, count: 0, users: [] }));
      row.count += users.length;
      row.users.push(...users.slice(0, MOST_NAMED - row.users.length));
      if (way === 'lost') impact.lost += users.length;
    }
  }
  return {
    ...impact,
    operations: [...rows.values()].sort(
      (a, b) => Number(b.way === 'gained') - Number(a.way === 'gained') || b.count - a.count,
    ),
  };
}
