import { decidingEntry } from '../../engine/decision/access-list';
import { policyOf } from '../../engine/decision/policy';
import { remove, sequence, update } from '../../model/edits/entities';
import { disconnect } from '../../model/edits/organisation';
import { describeLink, linksFrom, type Link, type NodeRef } from '../../model/links';
import { find, label, nameOf } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { Model, Ref } from '../../model/model';
import { rolesWithProfiles } from '../../model/profiles';
import { counted, listed } from '../../model/words';
import { candidates } from '../diff/access';
import { exclusionProblems } from './exclusions';
import { pathThrough, type Finding } from './finding';
import type { Holdings } from './holdings';
import { retire } from './retire';
import { supply } from './supply';

export function* brokenExclusions({ model }: Holdings): Generator<Finding> {
  const policy = policyOf(model);
  for (const { message: text, target, paths = [] } of exclusionProblems(model)) {
    // A user keeps the first role, and gives up every link and delegation that brings another.
    const roles = paths.slice(target.kind === 'user' ? 1 : 0).map((path) => path.at(-1)!.id);
    const holder = target.kind === 'user' ? (target as NodeRef) : paths[0]![0]!;
    const brings = ({ kind, id }: NodeRef): boolean =>
      kind !== 'operation' && roles.some((role) => policy.rolesOf(kind, id).has(role));
    const details: Finding['details'] = () => {
      const links = linksFrom(model, holder).filter(({ to }) => brings(to));
      const lent =
        holder.kind === 'user'
          ? policy.delegationsTo(holder.id).filter((each) => brings({ kind: 'role', id: each.role }))
          : [];
      const what = [
        ...links.map((link) => `the link “${describeLink(model, link)}”`),
        ...lent.map(({ from }) => `the delegation from ${nameOf(model, 'user', from)}`),
      ];
      return {
        paths,
        fix: {
          title: `Remove ${listed(what)}`,
          edit: sequence([
            ...links.map(disconnect),
            remove(lent.map(({ id }) => ({ kind: 'delegation', id }))),
          ]),
        },
      };
    };
    yield { kind: 'exclusion', target: target as Ref, text, weight: paths.length, details };
  }
}

export function* disabledUsers({ model }: Holdings): Generator<Finding | undefined> {
  const listedFor = groupBy(
    model.accessList.filter(({ effect }) => effect === 'permit'),
    ({ subject }) => `${subject.kind} ${subject.id}`,
  );
  for (const user of model.users.filter(({ status }) => status === 'disabled')) {
    const target = { kind: 'user', id: user.id } as const;
    const [entries, lent] = [listedFor.get(`user ${user.id}`) ?? [], policyOf(model).delegationsTo(user.id)];
    const groups = user.groups.filter((group) => listedFor.has(`group ${group}`));
    const held = [
      [user.positions, 'position'],
      [user.roles, 'role'],
      [groups, 'group'],
      [entries, 'access-list permit'],
      [lent, 'delegation'],
    ] as const;
    const words = held.flatMap(([list, noun]) => (list.length > 0 ? [counted(list.length, noun)] : []));
    if (words.length === 0) continue;
    const operations = (): string[] => [...new Set(candidates({ model, depth: 3 }, user.id))];
    yield {
      kind: 'disabled',
      target,
      text: `${label(user)} is disabled, but still has ${listed(words)}. Enabling the account brings it all back.`,
      weight: operations().length,
      details: () => ({
        paths: operations()
          .slice(0, 5)
          .flatMap((id) => pathThrough(model, target, { kind: 'operation', id })),
        fix: {
          title: `Take all rights from ${label(user)}`,
          edit: sequence([
            update('user', user.id, {
              positions: [],
              roles: [],
              groups: user.groups.filter((group) => !groups.includes(group)),
            }),
            remove([
              ...entries.map(({ id }): Ref => ({ kind: 'entry', id })),
              ...lent.map(({ id }): Ref => ({ kind: 'delegation', id })),
            ]),
          ]),
        },
      }),
    };
  }
}

/** Whether the access list permits the operation to some active user, with roles enforced. */
export function isListed({ model, members }: Holdings, operation: string): boolean {
  return policyOf(model)
    .entriesFor(operation)
    .some(
      ({ effect, standIn, subject }) =>
        effect === 'permit' &&
        !standIn &&
        (subject.kind === 'user'
          ? find(model, 'user', subject.id)?.status === 'active'
          : members.has(subject.id)),
    );
}

export function* orphanOperations(holdings: Holdings): Generator<Finding | undefined> {
  const { model, network, inUse, peers, holders } = holdings;
  const policy = policyOf(model);
  const tasks = groupBy(
    model.workflows.flatMap((workflow) =>
      workflow.transitions.map(({ operation }) => ({ operation, workflow })),
    ),
    ({ operation }) => operation,
  );
  /** Everyone who has it by a path is denied it by the list. */
  const isOverruled = (id: string, node: number): boolean =>
    holders[node]! > 0 &&
    policy.entriesFor(id).some(({ effect, standIn }) => effect === 'deny' && !standIn) &&
    peers.every(
      ({ links, members }) =>
        !network.reach(links).includes(node) ||
        members.every(
          (member) =>
            model.users[member]!.status !== 'active' ||
            decidingEntry(policy, model.users[member]!.id, id, 3)?.effect === 'deny',
        ),
    ) &&
    !model.delegations.some(({ role }) => network.reach(network.numbers('role', [role])).includes(node));

  for (const [index, operation] of model.operations.entries()) {
    const [{ id }, node] = [operation, network.first.operation + index];
    yield undefined;
    if (isListed(holdings, id) || (inUse[node] && !isOverruled(id, node))) continue;
    const target = { kind: 'operation', id } as const;
    const stuck = [...new Set(tasks.get(id)?.map(({ workflow }) => label(workflow)))];
    const why = inUse[node]
      ? 'the access list denies it to all who hold it'
      : 'no active user holds a role that permits it';
    const details: Finding['details'] = () => ({
      paths: model.roles
        .filter(({ operations }) => operations.includes(id))
        .slice(0, 5)
        .map((role) => [{ kind: 'role', id: role.id }, target]),
      fix: stuck.length > 0 ? supply(holdings, operation) : retire(model, target),
    });
    yield {
      kind: 'orphan',
      target,
      weight: stuck.length,
      details,
      text: `Nobody can do “${label(operation)}”: ${why}.${stuck.length > 0 ? ` ${listed(stuck)} ${stuck.length > 1 ? 'need' : 'needs'} it.` : ''}`,
    };
  }
}

function redundant(model: Model, link: Link, weight: number, why: string, goals: () => NodeRef[]): Finding {
  const edit = disconnect(link);
  const details: Finding['details'] = () => ({
    paths: goals().flatMap((goal) => [
      ...pathThrough(model, link.to, goal).map((rest) => [link.from, ...rest]),
      ...pathThrough(edit(model), link.from, goal),
    ]),
    fix: { title: `Cut the link “${describeLink(model, link)}”`, edit },
  });
  return {
    kind: 'redundant',
    target: link.from,
    weight,
    details,
    text: `“${describeLink(model, link)}” is redundant: ${why}.`,
  };
}

/** Links that give nothing that their source would not have without them. Revoking one of these revokes nothing. */
export function* redundantGrants({
  model,
  network,
  peers,
  holders,
}: Holdings): Generator<Finding | undefined> {
  const shortcuts = (links: readonly number[]): number[] => {
    if (links.length < 2) return [];
    network.reach(links.flatMap((node) => network.next[node]!));
    return links.filter((node) => network.reached(node));
  };
  const ANOTHER_WAY = 'another path leads there too';
  for (let node = 0; node < network.first.operation; node++) {
    for (const to of shortcuts(network.next[node]!).map((each) => network.refOf(each))) {
      yield redundant(model, { from: network.refOf(node), to }, holders[node]!, ANOTHER_WAY, () => [to]);
    }
    yield undefined;
  }

  // A role with a profile gives more than its operations.
  const profiled = rolesWithProfiles(model);
  for (const { links, members } of peers.filter((each) => each.links.length > 1)) {
    const direct = shortcuts(links);
    for (const node of links) {
      const operations =
        node >= network.first.role && !direct.includes(node) ? network.operationsFrom([node]) : [];
      if (operations.length > 0) network.reach(links.filter((other) => other !== node));
      const isCovered =
        operations.length > 0 &&
        !profiled.has(network.refOf(node).id) &&
        operations.every((each) => network.reached(each));
      if (!isCovered && !direct.includes(node)) continue;
      const to = network.refOf(node);
      const goal = isCovered ? network.refOf(operations[0]!) : to;
      for (const { id, status } of members.map((member) => model.users[member]!)) {
        if (status === 'active')
          yield redundant(
            model,
            { from: { kind: 'user', id }, to },
            1,
            isCovered ? 'their other roles permit all that it does' : ANOTHER_WAY,
            () => [goal],
          );
      }
    }
    yield undefined;
  }
}
