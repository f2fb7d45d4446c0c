import type { Depth } from '../../model/layers';
import { indexesOf } from '../../model/lookup';
import { memo, obtain } from '../../model/memo';
import type { Model } from '../../model/model';
import { networkOf, type Network } from '../organisation/network';
import { effectiveAccess, type Access } from './effective';
import { policyOf, type Policy } from './policy';
import type { Request } from './request';
import { rule } from './rule';

const [UNSEEN, SPECIAL, PLAIN] = [0, -1, 1];

/** How many operation numbers are kept. A deep hierarchy could otherwise need the square of its size. */
const MOST_KEPT = 30_000_000;

/**
 * Yes or no, with no path and no words. Where nothing but roles has a say, the answer comes from each held position's
 * or role's sorted list of operations. Everything else goes to `rule`. No answer is remembered.
 */
export class Verdicts {
  private readonly policy: Policy;
  private readonly network: Network;
  private readonly users: ReadonlyMap<string, number>;
  private readonly operations: ReadonlyMap<string, number>;
  private readonly exclusive: number[];
  private readonly operationStates: Int8Array;
  /** For a plain user, where their links start in `links`: a count, and then that many nodes. */
  private readonly userStates: Int32Array;
  private readonly links: number[] = [0];
  private readonly lists: (Int32Array | undefined)[];
  private readonly touchesExclusion = new Map<number, boolean>();
  private kept = 0;

  constructor(private readonly model: Model) {
    this.policy = policyOf(model);
    this.network = networkOf(model);
    this.users = indexesOf(model.users);
    this.operations = indexesOf(model.operations);
    this.exclusive = this.network.numbers(
      'role',
      model.exclusions.flatMap(({ roles }) => roles),
    );
    this.operationStates = new Int8Array(model.operations.length);
    this.userStates = new Int32Array(model.users.length);
    this.lists = Array.from({ length: this.network.first.operation }, () => undefined);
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
    const user = this.users.get(userId);
    const operation = this.operations.get(operationId);
    if (user === undefined || operation === undefined) return false;
    if (this.operationStates[operation] === UNSEEN)
      this.operationStates[operation] = this.isRuled(operationId) ? SPECIAL : PLAIN;
    if (this.userStates[user] === UNSEEN) this.userStates[user] = this.enrol(user);
    const start = this.userStates[user]!;
    if (start === SPECIAL || this.operationStates[operation] === SPECIAL) return undefined;

    const wanted = this.network.first.operation + operation;
    for (let link = start + this.links[start]!; link > start; link--) {
      const node = this.links[link]!;
      if (includes(this.lists[node] ?? this.listFor(node), wanted)) return true;
    }
    return false;
  }

  private isRuled(operation: string): boolean {
    const { policy } = this;
    return (
      !!policy.cycle ||
      policy.entriesFor(operation).some(({ standIn }) => !standIn) ||
      policy.regulationsFor(operation).length > 0
    );
  }

  private enrol(index: number): number {
    const user = this.model.users[index]!;
    const links = user.status === 'active' ? this.network.linksOf(user) : [];
    const meetsExclusion = (node: number): boolean =>
      obtain(
        this.touchesExclusion,
        node,
        () =>
          this.network.reach([node]).length > 0 && this.exclusive.some((role) => this.network.reached(role)),
      );
    if (
      this.policy.delegationsTo(user.id).length > 0 ||
      (this.exclusive.length > 0 && links.some(meetsExclusion))
    )
      return SPECIAL;
    const start = this.links.push(links.length) - 1;
    for (const node of links) this.links.push(node);
    return start;
  }

  private listFor(node: number): Int32Array {
    const list = Int32Array.from(this.network.operationsFrom([node])).sort();
    if ((this.kept += list.length) > MOST_KEPT) {
      this.lists.fill(undefined);
      this.kept = list.length;
    }
    return (this.lists[node] = list);
  }
}

function includes(sorted: Int32Array, value: number): boolean {
  for (let low = 0, high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] === value) return true;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return false;
}

export const verdictsOf = memo((model: Model) => new Verdicts(model));
