import type { Depth } from '../../model/layers';
import { find } from '../../model/lookup';
import { memo, obtain } from '../../model/memo';
import type { Model } from '../../model/model';
import { networkOf, type Network } from '../organisation/network';
import { effectiveAccess, type Access } from './effective';
import { IdTable, PackedLists } from './packed';
import { policyOf, type Policy } from './policy';
import type { Request } from './request';
import { rule } from './rule';

/** In place of a node: more than roles has a say about this user or operation. */
const SPECIAL = -1;

/** How many operation numbers are kept. A deep hierarchy could otherwise need the square of its size. */
const MOST_KEPT = 30_000_000;

/**
 * Yes or no, with no path and no words. Where nothing but roles has a say, the answer comes from each held position's
 * or role's sorted list of operations. Everything else goes to `rule`. No answer is remembered.
 */
export class Verdicts {
  private readonly policy: Policy;
  private readonly network: Network;
  private readonly exclusive: number[];
  /** Filled as they are asked about: a user's links, an operation's node, and the operations of a position or role. */
  private readonly users: IdTable;
  private readonly operations: IdTable;
  private reach = new PackedLists();
  private readonly reachOf: Int32Array;
  private readonly touchesExclusion = new Map<number, boolean>();

  constructor(private readonly model: Model) {
    this.policy = policyOf(model);
    this.network = networkOf(model);
    this.exclusive = this.network.numbers(
      'role',
      model.exclusions.flatMap(({ roles }) => roles),
    );
    this.users = new IdTable(model.users.length);
    this.operations = new IdTable(model.operations.length);
    this.reachOf = new Int32Array(this.network.first.operation);
  }

  permits(request: Request, depth: Depth): boolean {
    const isSimple =
      depth >= 3 && request.credentials.kind === 'valid' && !request.instance && Number.isFinite(request.at);
    return (
      (isSimple ? this.byRoles(request.user, request.operation) : undefined) ??
      rule(this.policy, request, depth).permitted
    );
  }

  access(user: string, operation: string, at: number, depth: Depth): Access {
    const known = depth >= 3 ? this.byRoles(user, operation) : undefined;
    return known === undefined
      ? effectiveAccess(this.policy, user, operation, at, depth).access
      : known
        ? 'permitted'
        : 'denied';
  }

  /** The verdict at depths 3 and 4, if it is the same for every time and all case data because only roles have a say. */
  byRoles(userId: string, operationId: string): boolean | undefined {
    const user = this.users.find(userId) || this.addUser(userId);
    const operation = this.operations.find(operationId) || this.addOperation(operationId);
    if (user === 0 || operation === 0) return false;
    const links = this.users.lists.data;
    const wanted = this.operations.lists.data[operation + 1]!;
    if (wanted === SPECIAL) return undefined;
    for (let link = user + links[user]!; link > user; link--) {
      const node = links[link]!;
      if (node === SPECIAL) return undefined;
      const list = this.reachOf[node] || this.addReach(node);
      if (this.reach.includes(list, wanted)) return true;
    }
    return false;
  }

  private addOperation(id: string): number {
    const { policy } = this;
    const node = this.network.numbers('operation', [id]);
    if (node.length === 0) return 0;
    const isRuled =
      !!policy.cycle ||
      policy.entriesFor(id).some(({ standIn }) => !standIn) ||
      policy.regulationsFor(id).length > 0;
    return this.operations.add(id, isRuled ? [SPECIAL] : node);
  }

  private addUser(id: string): number {
    const user = find(this.model, 'user', id);
    if (!user) return 0;
    const links = user.status === 'active' ? this.network.linksOf(user) : [];
    const meetsExclusion = (node: number): boolean =>
      obtain(
        this.touchesExclusion,
        node,
        () =>
          this.network.reach([node]).length > 0 && this.exclusive.some((role) => this.network.reached(role)),
      );
    const isSpecial =
      this.policy.delegationsTo(id).length > 0 || (this.exclusive.length > 0 && links.some(meetsExclusion));
    return this.users.add(id, isSpecial ? [SPECIAL] : links);
  }

  private addReach(node: number): number {
    if (this.reach.used > MOST_KEPT) {
      this.reach = new PackedLists();
      this.reachOf.fill(0);
    }
    return (this.reachOf[node] = this.reach.add(Int32Array.from(this.network.operationsFrom([node])).sort()));
  }
}

export const verdictsOf = memo((model: Model) => new Verdicts(model));
