import type { NodeRef } from '../../model/links';
import type { AccessEntry, Delegation, ExecutionType, Regulation } from '../../model/model';
import { shortestPath, type Node } from '../organisation/graph';
import { chainBehind } from './delegation';
import type { Policy } from './policy';
import type { Request } from './request';

export type Grant =
  | { kind: 'listed'; entry: AccessEntry }
  /** The path runs from the user to the operation. */
  | { kind: 'own'; path: NodeRef[] }
  /** The path runs from the delegated role to the operation. The chain's first giver comes first. */
  | { kind: 'delegated'; path: NodeRef[]; chain: Delegation[] };

export function executionTypeOf(grant: Grant | undefined): ExecutionType {
  return grant?.kind === 'delegated' ? 'delegated' : 'own';
}

export function rolesOn(grant: Grant | undefined): string[] {
  return !grant || grant.kind === 'listed'
    ? []
    : grant.path.filter(({ kind }) => kind === 'role').map(({ id }) => id);
}

export function giversOf(grant: Grant | undefined): string[] {
  return grant?.kind === 'delegated' ? grant.chain.map((link) => link.from) : [];
}

function coversType({ scope }: Regulation, type: ExecutionType): boolean {
  return scope.executionTypes.length === 0 || scope.executionTypes.includes(type);
}

/** Whether a regulation on the grant's operation covers this grant. Any role on the path puts it in scope. */
export function covers(regulation: Regulation, grant: Grant): boolean {
  const { roles } = regulation.scope;
  if (!coversType(regulation, executionTypeOf(grant))) return false;
  return roles.length === 0 || rolesOn(grant).some((role) => roles.includes(role));
}

export interface Obstacles {
  /** Regulations that the request does not meet. A grant must lie outside the scope of them all. */
  unmet?: readonly Regulation[];
  excludedRole?: (role: string) => boolean;
  barredGiver?: (user: string) => boolean;
}

/**
 * A grant that avoids every obstacle: the actor's own if there is one, else the list's, else a delegated one.
 * There can be astronomically many paths, so they are not tried one by one. Obstacles close roles instead.
 */
export function findGrant(
  policy: Policy,
  request: Request,
  permit: AccessEntry | undefined,
  { unmet = [], excludedRole, barredGiver }: Obstacles = {},
): Grant | undefined {
  const { graph } = policy;
  const operation = graph.node('operation', request.operation)!;
  const usableNodes = (type: ExecutionType): ((node: Node) => boolean) | undefined => {
    const scopes = unmet.filter((regulation) => coversType(regulation, type)).map(({ scope }) => scope.roles);
    if (scopes.some((roles) => roles.length === 0)) return undefined;
    return ({ kind, id }) =>
      kind !== 'role' || !(excludedRole?.(id) || scopes.some((roles) => roles.includes(id)));
  };

  const own = usableNodes('own');
  const path = own && shortestPath(graph, graph.node('user', request.user)!, operation, own);
  if (path) return { kind: 'own', path };
  if (own && permit) return { kind: 'listed', entry: permit };

  const delegated = usableNodes('delegated');
  if (!delegated) return undefined;
  for (const delegation of policy.delegationsTo(request.user)) {
    const role = graph.node('role', delegation.role);
    const fromRole = role && shortestPath(graph, role, operation, delegated);
    const chain = fromRole && chainBehind(policy, delegation, request.at, barredGiver);
    if (chain) return { kind: 'delegated', path: fromRole, chain };
  }
  return undefined;
}

/** A grant's way through the organisation. That of a delegated one starts at its first giver. */
export function fullPath({ graph }: Policy, grant: Grant | undefined): NodeRef[] {
  if (!grant || grant.kind === 'listed') return [];
  if (grant.kind === 'own') return grant.path;
  const [giver, role] = [graph.node('user', grant.chain[0]!.from)!, graph.node('role', grant.path[0]!.id)!];
  return [...shortestPath(graph, giver, role)!.slice(0, -1), ...grant.path];
}
