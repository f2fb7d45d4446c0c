import { chainBehind, rolesHeld } from '../../engine/decision/delegation';
import { policyOf, type Policy } from '../../engine/decision/policy';
import { shortestPath } from '../../engine/organisation/graph';
import type { NodeRef } from '../../model/links';
import { label, nameOf } from '../../model/lookup';
import type { Exclusion, Model } from '../../model/model';
import type { Problem } from '../../model/problems';
import { describeTime } from '../../model/time';
import { listed } from '../../model/words';

/** Who holds roles that are exclusive, and which roles cannot be used at all, each with the paths that cause it. */
export function exclusionProblems(model: Model): Problem[] {
  const policy = policyOf(model);
  return model.exclusions.flatMap((exclusion) => [
    ...(exclusion.kind === 'static'
      ? model.users.flatMap(({ id }) => holder(policy, exclusion, id) ?? [])
      : []),
    ...selfDefeating(policy, exclusion),
  ]);
}

function pathBetween({ graph }: Policy, from: NodeRef, role: string): NodeRef[] {
  return shortestPath(graph, graph.node(from.kind, from.id)!, graph.node('role', role)!)!;
}

function holder(policy: Policy, exclusion: Exclusion, user: string): Problem | undefined {
  const { model } = policy;
  // What a user holds can grow only at a moment when some delegation starts.
  for (const at of policy.delegationsTo(user).length === 0 ? [0] : policy.delegationStarts) {
    const held = rolesHeld(policy, user, at);
    const roles = exclusion.roles.filter((role) => held.has(role));
    if (roles.length < 2) continue;

    const notes: string[] = [];
    const paths = roles.map((role) => {
      if (policy.rolesOf('user', user).has(role))
        return pathBetween(policy, { kind: 'user', id: user }, role);
      const chain = policy
        .delegationsTo(user)
        .filter((delegation) => policy.rolesOf('role', delegation.role).has(role))
        .map((delegation) => chainBehind(policy, delegation, at))
        .find((each) => each !== undefined)!;
      const start = Math.max(...chain.map(({ startsAt }) => startsAt));
      notes.push(
        ` ${nameOf(model, 'role', role)} is delegated by ${nameOf(model, 'user', chain[0]!.from)}${start > -Infinity ? ` from ${describeTime(start)}` : ''}.`,
      );
      const people = [chain[0]!.from, ...chain.map(({ to }) => to)].map((id): NodeRef => ({
        kind: 'user',
        id,
      }));
      return [...people, ...pathBetween(policy, { kind: 'role', id: chain.at(-1)!.role }, role)];
    });
    const names = listed(roles.map((role) => nameOf(model, 'role', role)));
    const message = `${nameOf(model, 'user', user)} holds ${names}, against “${label(exclusion)}”, and may use neither.${notes.join('')}`;
    return { severity: 'error', message, paths, target: { kind: 'user', id: user } };
  }
  return undefined;
}

function selfDefeating(policy: Policy, exclusion: Exclusion): Problem[] {
  const name = (role: string): string => nameOf(policy.model, 'role', role);
  return exclusion.roles.flatMap((role): Problem[] => {
    const other = exclusion.roles.find((each) => each !== role && policy.rolesOf('role', role).has(each));
    if (other === undefined) return [];
    const where = exclusion.kind === 'static' ? '' : ' in a workflow';
    const message = `${name(role)} inherits ${name(other)}, against “${label(exclusion)}”, so nobody can use it${where}.`;
    return [
      {
        severity: 'error',
        message,
        paths: [pathBetween(policy, { kind: 'role', id: role }, other)],
        target: { kind: 'exclusion', id: exclusion.id },
      },
    ];
  });
}
