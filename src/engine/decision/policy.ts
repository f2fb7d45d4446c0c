import { findCycles, type Cycle } from '../../model/cycles';
import { groupBy, memo, obtain } from '../../model/memo';
import type { AccessEntry, Delegation, Model, Regulation } from '../../model/model';
import { parseTime } from '../../model/time';
import { compileCondition, type Condition, type ExtraFunctions } from '../condition/condition';
import { closure, graphOf, type Graph, type Node } from '../organisation/graph';
import { attachmentOf, footprintOf } from './attached';

export interface TimedDelegation extends Delegation {
  startsAt: number;
  /** The earlier of its end and its revocation. */
  stopsAt: number;
}

/** Functions by which a condition reads the organisation round the ids in its case data. */
export const LOOKUPS: ExtraFunctions = new Map([
  ['user', { arity: [1, 1], usage: 'user(id): that user, with the fields of actor' }],
  ['position', { arity: [1, 1], usage: 'position(id): its department and roles' }],
]);

const compiled = memo((regulation: Regulation) => compileCondition(regulation.condition, LOOKUPS));

/** What a regulation reads, for a search to look into. For an XACML policy it is the footprint: decide with `testRegulation`. */
export function conditionOf(regulation: Regulation): Condition {
  return regulation.xacml ? footprintOf(attachmentOf(regulation.xacml)) : compiled(regulation);
}

function timed(delegation: Delegation): TimedDelegation {
  // A time that does not parse gives NaN, and no moment lies within NaN.
  const read = (text: string | undefined, open: number): number =>
    text === undefined ? open : (parseTime(text) ?? NaN);
  const stopsAt = Math.min(read(delegation.end, Infinity), read(delegation.revokedAt, Infinity));
  return { ...delegation, startsAt: read(delegation.start, -Infinity), stopsAt };
}

/** A model, indexed for deciding. */
export class Policy {
  readonly graph: Graph;
  readonly cycle: Cycle | undefined;
  readonly delegationStarts: readonly number[];
  private readonly entries: Map<string, AccessEntry[]>;
  private readonly delegations: Map<string, TimedDelegation[]>;
  private readonly regulations = new Map<string, Regulation[]>();
  private readonly roles = new Map<Node, ReadonlySet<string>>();

  constructor(readonly model: Model) {
    this.graph = graphOf(model);
    this.cycle = findCycles(model)[0];
    this.entries = groupBy(model.accessList, (entry) => entry.operation);
    const delegations = model.delegations.map(timed);
    this.delegations = groupBy(delegations, (delegation) => delegation.to);
    this.delegationStarts = [...new Set(delegations.map(({ startsAt }) => startsAt))];
  }

  entriesFor(operation: string): readonly AccessEntry[] {
    return this.entries.get(operation) ?? [];
  }

  delegationsTo(user: string): readonly TimedDelegation[] {
    return this.delegations.get(user) ?? [];
  }

  regulationsFor(operation: string): readonly Regulation[] {
    return obtain(this.regulations, operation, () =>
      this.model.regulations.filter(
        ({ scope }) => scope.operations.length === 0 || scope.operations.includes(operation),
      ),
    );
  }

  /** The roles that a user holds, or that a position or role includes, through both hierarchies and without delegation. */
  rolesOf(kind: 'user' | 'position' | 'role', id: string): ReadonlySet<string> {
    const node = this.graph.node(kind, id);
    if (!node) return new Set();
    return obtain(this.roles, node, () => {
      const reached = closure(node, (each) =>
        this.graph.next(each).filter((next) => next.kind !== 'operation'),
      );
      return new Set([...reached].filter((each) => each.kind === 'role').map((role) => role.id));
    });
  }
}

export const policyOf = memo((model: Model) => new Policy(model));
