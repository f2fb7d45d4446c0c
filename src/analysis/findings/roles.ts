import { graphOf } from '../../engine/organisation/graph';
import { remove, sequence } from '../../model/edits/entities';
import { connect, disconnect } from '../../model/edits/organisation';
import { linksFrom, type NodeRef } from '../../model/links';
import { label } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import type { Model } from '../../model/model';
import { rewriteReferences } from '../../model/references';
import { counted } from '../../model/words';
import { pathThrough, type Finding } from './finding';
import type { Holdings } from './holdings';

/** Deleting one of these would change what a rule means, so no fix does that. */
function rolesNamedByRules(model: Model): Set<string> {
  const named = new Set<string>();
  rewriteReferences({ ...model, users: [], positions: [], roles: [] }, (kind, id) => {
    if (kind === 'role') named.add(id);
    return id;
  });
  const conditions = [...model.regulations, ...model.threats]
    .map(({ condition }) => condition)
    .concat(model.workflows.flatMap(({ transitions }) => transitions.map(({ guard }) => guard)))
    .join('\n');
  for (const { id } of model.roles)
    if (conditions.includes(`"${id}"`) || conditions.includes(`'${id}'`)) named.add(id);
  return named;
}

/** Roles that nobody holds, that permit the same as another, or that permit part of what an unrelated one does. */
export function* roleFindings({ model, network, holders, inUse }: Holdings): Generator<Finding | undefined> {
  const named = rolesNamedByRules(model);
  const roles = [];
  for (const [index, role] of model.roles.entries()) {
    const node = network.first.role + index;
    const ref: NodeRef = { kind: 'role', id: role.id };
    const reach = network.reach([node]);
    const operations = Int32Array.from(reach.filter((each) => each >= network.first.operation)).sort();
    roles.push({ node, ref, operations, name: label(role), size: reach.length });
    const details: Finding['details'] = () => ({
      paths: [
        ...graphOf(model)
          .previous(graphOf(model).node('role', role.id)!)
          .map((from) => [from, ref]),
        ...linksFrom(model, ref).map(({ to }) => [ref, to]),
      ].slice(0, 6),
      fix: named.has(role.id) ? undefined : { title: `Delete the role ${label(role)}`, edit: remove([ref]) },
    });
    yield inUse[node]
      ? undefined
      : {
          kind: 'unused',
          target: ref,
          text: `No active user holds the role ${label(role)}.`,
          weight: operations.length,
          details,
        };
  }
  type Entry = (typeof roles)[number];
  const sample = (shared: Entry, ...all: Entry[]): NodeRef[][] =>
    [...shared.operations.slice(0, 2)].flatMap((operation) =>
      all.flatMap(({ ref }) => pathThrough(model, ref, network.refOf(operation))),
    );

  // Of equal roles, the one to keep inherits from none of the others, since it reaches the fewest nodes.
  const sets = [
    ...groupBy(
      roles.filter(({ operations }) => operations.length > 0),
      ({ operations }) => operations.join(),
    ).values(),
  ].map((set) => set.sort((a, b) => a.size - b.size || holders[b.node]! - holders[a.node]!));
  for (const [kept, ...twins] of sets as [Entry, ...Entry[]][]) {
    for (const twin of twins) {
      const details: Finding['details'] = () => {
        const sources = graphOf(model).previous(graphOf(model).node('role', twin.ref.id)!);
        const edit = sequence([
          ...sources.map((from) => connect({ from, to: kept.ref })),
          remove([twin.ref]),
        ]);
        return {
          paths: sample(kept, twin, kept),
          fix:
            named.has(twin.ref.id) || named.has(kept.ref.id)
              ? undefined
              : { title: `Merge ${twin.name} into ${kept.name}`, edit },
        };
      };
      yield {
        kind: 'equal',
        target: twin.ref,
        text: `${twin.name} and ${kept.name} permit exactly the same ${counted(kept.operations.length, 'operation')}.`,
        weight: holders[twin.node]!,
        details,
      };
    }
  }

  const distinct = sets.map(([first]) => first!).sort((a, b) => a.operations.length - b.operations.length);
  const having: Entry[][] = Array.from({ length: network.size }, () => []);
  for (const role of distinct) for (const operation of role.operations) having[operation]!.push(role);
  for (const part of distinct) {
    const rarest = part.operations.reduce((best, each) =>
      having[each]!.length < having[best]!.length ? each : best,
    );
    const whole = having[rarest]!.find(
      ({ node, operations }) =>
        operations.length > part.operations.length &&
        isSubset(part.operations, operations) &&
        !network.reach([node]).includes(part.node),
    );
    yield (
      whole && {
        kind: 'contained',
        target: part.ref,
        text: `${whole.name} permits all that ${part.name} does, and ${counted(whole.operations.length - part.operations.length, 'operation')} more, without inheriting from it.`,
        weight: part.operations.length,
        details: () => ({
          paths: sample(part, part, whole),
          fix: {
            title: `Make ${whole.name} inherit from ${part.name}, in place of its own links to those operations`,
            edit: sequence([
              connect({ from: whole.ref, to: part.ref }),
              ...[...part.operations].map((operation) =>
                disconnect({ from: whole.ref, to: network.refOf(operation) }),
              ),
            ]),
          },
        }),
      }
    );
  }
}

function isSubset(part: Int32Array, whole: Int32Array): boolean {
  let index = 0;
  return part.every((value) => {
    while (index < whole.length && whole[index]! < value) index++;
    return whole[index] === value;
  });
}
