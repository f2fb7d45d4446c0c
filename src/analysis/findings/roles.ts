import { graphOf } from '../../engine/organisation/graph';
import { add, remove, sequence } from '../../model/edits/entities';
import { connect, disconnect } from '../../model/edits/organisation';
import { IdSource } from '../../model/ids';
import { linksFrom, type NodeRef } from '../../model/links';
import { label } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import { BLANK, type Model, type Ref, type Role } from '../../model/model';
import { rolesWithProfiles } from '../../model/profiles';
import { counted } from '../../model/words';
import { pathThrough, type Finding, type Fix } from './finding';
import type { Holdings } from './holdings';
import { rulesNaming, type Owner } from './mentions';
import { describeOwners, retire } from './retire';

interface Entry {
  role: Role;
  node: number;
  ref: Ref<'role'>;
  name: string;
  /** All that it permits, sorted. */
  operations: Int32Array;
  /** How many nodes it reaches. */
  size: number;
  /** The roles that it reaches, itself included, that a rule names or that may be delegated at will. */
  ruled: number[];
}

/** Roles that nobody holds, that permit the same as another, or that permit part of what an unrelated one does. */
export function* roleFindings({ model, network, holders, inUse }: Holdings): Generator<Finding | undefined> {
  const rules = model.roles.map(({ id }) => rulesNaming(model, { kind: 'role', id }));
  const rulesOver = (nodes: number[]): Owner[] => nodes.flatMap((node) => rules[node - network.first.role]!);
  const isRuled = (node: number): boolean =>
    !!rules[node - network.first.role]?.length || !!model.roles[node - network.first.role]?.delegable;
  const roles: Entry[] = [];
  for (const [index, role] of model.roles.entries()) {
    const node = network.first.role + index;
    const ref = { kind: 'role', id: role.id } as const;
    const reach = network.reach([node]);
    const operations = Int32Array.from(reach.filter((each) => each >= network.first.operation)).sort();
    const ruled = reach.filter(isRuled).sort((a, b) => a - b);
    roles.push({ role, node, ref, operations, ruled, name: label(role), size: reach.length });
    const details: Finding['details'] = () => ({
      paths: [
        ...graphOf(model)
          .previous(graphOf(model).node('role', role.id)!)
          .map((from) => [from, ref]),
        ...linksFrom(model, ref).map(({ to }) => [ref, to]),
      ].slice(0, 6),
      fix: retire(model, ref),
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
  const sample = (shared: Entry, ...all: Entry[]): NodeRef[][] =>
    [...shared.operations.slice(0, 2)].flatMap((operation) =>
      all.flatMap(({ ref }) => pathThrough(model, ref, network.refOf(operation))),
    );

  // A role with a profile gives more than its operations.
  const profiled = rolesWithProfiles(model);
  // Of equal roles, the one to keep inherits from none of the others, since it reaches the fewest nodes.
  const sets = [
    ...groupBy(
      roles.filter(({ operations, ref }) => operations.length > 0 && !profiled.has(ref.id)),
      ({ operations }) => operations.join(),
    ).values(),
  ].map((set) => set.sort((a, b) => a.size - b.size || holders[b.node]! - holders[a.node]!));
  for (const set of sets) {
    for (const twin of set) {
      // Roles that a rule tells apart are needed. They are untidy only while they list the same operation.
      const kept = set.find(
        (other) => other === twin || isUnruled(other, twin) || listedByBoth(other, twin).length > 0,
      )!;
      if (kept === twin) {
        yield undefined;
        continue;
      }
      const details: Finding['details'] = () => ({
        paths: sample(kept, twin, kept),
        fix: isUnruled(kept, twin)
          ? merged(model, twin, kept)
          : shared(model, twin, kept, rulesOver([...twin.ruled, ...kept.ruled])),
      });
      yield {
        kind: 'equal',
        target: twin.ref,
        text: `${twin.name} and ${kept.name} permit exactly the same ${operationsOf(kept.operations)}.`,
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
            notes: alsoBinding(
              model,
              whole,
              rulesOver(part.ruled.filter((node) => !whole.ruled.includes(node))),
            ),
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

function operationsOf({ length }: ArrayLike<unknown>): string {
  return length === 1 ? 'operation' : counted(length, 'operation');
}

function isUnruled(...roles: Entry[]): boolean {
  return roles.every(({ ruled }) => ruled.length === 0);
}

function listedByBoth(a: Entry, b: Entry): string[] {
  const others = new Set(b.role.operations);
  return a.role.operations.filter((id) => others.has(id));
}

function merged(model: Model, twin: Entry, kept: Entry): Fix {
  const sources = graphOf(model).previous(graphOf(model).node('role', twin.ref.id)!);
  return {
    title: `Merge ${twin.name} into ${kept.name}`,
    edit: sequence([...sources.map((from) => connect({ from, to: kept.ref })), remove([twin.ref])]),
  };
}

/** Merging would put each role's holders under the other's rules. Every path here keeps the ruled roles that it had. */
function shared(model: Model, twin: Entry, kept: Entry, rules: Owner[]): Fix {
  const common = listedByBoth(twin, kept);
  const plain = [kept, twin].find((each) => isUnruled(each) && each.operations.length === common.length);
  const heirs = [twin, kept].filter((each) => each !== plain);
  const base = plain?.role ?? {
    ...BLANK.role(new IdSource(model.roles).like(`${kept.ref.id}-base`)),
    name: `${kept.name} base`,
    operations: common,
  };
  const why =
    rules.length > 0 ? `of ${describeOwners(model, rules)}` : 'a role here may be delegated at will';
  return {
    title: plain
      ? `Make ${heirs[0]!.name} inherit from ${plain.name}, in place of its own links to those operations`
      : `Move the ${operationsOf(common)} that both list to a new role, ${label(base)}, which both inherit`,
    notes: [`They are not merged, because ${why}. Every rule covers the same people as before.`],
    edit: sequence([
      add('role', base),
      ...heirs.flatMap(({ ref: from }) => [
        connect({ from, to: { kind: 'role', id: base.id } }),
        ...common.map((id) => disconnect({ from, to: { kind: 'operation', id } })),
      ]),
    ]),
  };
}

function alsoBinding(model: Model, heir: Entry, rules: Owner[]): string[] {
  return rules.length > 0
    ? [`The holders of ${heir.name} would then count for ${describeOwners(model, rules)}.`]
    : [];
}

function isSubset(part: Int32Array, whole: Int32Array): boolean {
  let index = 0;
  return part.every((value) => {
    while (index < whole.length && whole[index]! < value) index++;
    return whole[index] === value;
  });
}
