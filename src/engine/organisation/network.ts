import type { NodeKind } from '../../model/links';
import { indexOfId, listOf } from '../../model/lookup';
import { memo } from '../../model/memo';
import type { Model, Ref, User } from '../../model/model';

export type InnerKind = Exclude<NodeKind, 'user'>;

/**
 * Positions, roles and operations as numbers, in that order, for questions about all of a large organisation.
 * `Graph` is the plain form of the same links. Users are left out, so that an edit to one keeps this whole.
 */
export class Network {
  readonly first: Record<InnerKind, number>;
  readonly size: number;
  readonly next: readonly (readonly number[])[];
  /** After `count`, the number of paths to each node that it reached. It is exact up to 2^53. */
  readonly paths: Float64Array;
  private readonly visited: Int32Array;
  private readonly waiting: Int32Array;
  private visit = 0;

  constructor(private readonly lists: Pick<Model, 'positions' | 'roles' | 'operations'>) {
    const { positions, roles, operations } = lists;
    this.first = { position: 0, role: positions.length, operation: positions.length + roles.length };
    this.size = this.first.operation + operations.length;
    const none: number[] = [];
    this.next = [
      ...positions.map((each) => this.numbers('position', each.inherits, this.numbers('role', each.roles))),
      ...roles.map((each) => this.numbers('role', each.inherits, this.numbers('operation', each.operations))),
      ...operations.map(() => none),
    ];
    this.paths = new Float64Array(this.size);
    this.visited = new Int32Array(this.size);
    this.waiting = new Int32Array(this.size);
  }

  /** Adds to `into` the numbers of those ids that exist. */
  numbers(kind: InnerKind, ids: readonly string[], into: number[] = []): number[] {
    for (const id of ids) {
      const index = indexOfId(this.lists[`${kind}s`], id);
      if (index !== undefined) into.push(this.first[kind] + index);
    }
    return into;
  }

  refOf(node: number): Ref<InnerKind> {
    const kind = node >= this.first.operation ? 'operation' : node >= this.first.role ? 'role' : 'position';
    return { kind, id: this.lists[`${kind}s`][node - this.first[kind]]!.id };
  }

  linksOf({ positions, roles }: User): number[] {
    return this.numbers('role', roles, this.numbers('position', positions));
  }

  /** The starts and all that they lead to. Until the next call, `reached` says which those are. */
  reach(starts: readonly number[]): number[] {
    const [{ visited, next }, visit] = [this, ++this.visit];
    const nodes: number[] = [];
    for (let index = -1; index < nodes.length; index++) {
      for (const node of index < 0 ? starts : next[nodes[index]!]!) {
        if (visited[node] === visit) continue;
        visited[node] = visit;
        nodes.push(node);
      }
    }
    return nodes;
  }

  reached(node: number): boolean {
    return this.visited[node] === this.visit;
  }

  operationsFrom(starts: readonly number[]): number[] {
    return this.reach(starts).filter((node) => node >= this.first.operation);
  }

  /** Like `reach`, and fills in `paths`. The starts must be distinct, and there must be no cycle. */
  count(starts: readonly number[]): number[] {
    const [{ paths, waiting, next }, nodes] = [this, this.reach(starts)];
    for (const node of nodes) paths[node] = waiting[node] = 0;
    for (const node of nodes) for (const other of next[node]!) waiting[other]!++;
    for (const node of starts) paths[node] = 1;
    // A node's count is final once every link into it has been added.
    const ready = starts.filter((node) => waiting[node] === 0);
    for (const node of ready) {
      for (const other of next[node]!) {
        paths[other]! += paths[node]!;
        if (--waiting[other]! === 0) ready.push(other);
      }
    }
    return nodes;
  }
}

const networks = memo((positions: Model['positions']) =>
  memo((roles: Model['roles']) =>
    memo((operations: Model['operations']) => new Network({ positions, roles, operations })),
  ),
);

export function networkOf({ positions, roles, operations }: Model): Network {
  return networks(positions)(roles)(operations);
}

/** Nodes of one kind that have the same links, and so the same row in every matrix. Members are indexes. */
export interface Peers {
  links: readonly number[];
  members: number[];
}

export function alone(model: Model, kind: NodeKind, index: number): Peers {
  const network = networkOf(model);
  return {
    links:
      kind === 'user' ? network.linksOf(model.users[index]!) : network.next[network.first[kind] + index]!,
    members: [index],
  };
}

/** Yields now and then, so that it can be interrupted. */
export function* peersOf(model: Model, kind: NodeKind): Generator<number, Peers[]> {
  const network = networkOf(model);
  if (kind !== 'user') return listOf(model, kind).map((_, index) => alone(model, kind, index));
  const peers = new Map<number | string, Peers>();
  for (const [index, user] of model.users.entries()) {
    const links = network.linksOf(user);
    if (links.length > 1) links.sort((a, b) => a - b);
    const key = links.length === 1 ? links[0]! : links.join();
    const known = peers.get(key);
    if (known) known.members.push(index);
    else peers.set(key, { links, members: [index] });
    if (index % 2000 === 1999) yield 0;
  }
  return [...peers.values()];
}
