import { alone, networkOf } from '../../engine/organisation/network';
import { compareIds } from '../../model/ids';
import { NODE_KINDS, type NodeKind } from '../../model/links';
import { label, listOf } from '../../model/lookup';
import { groupBy, memo, obtain } from '../../model/memo';
import type { Model } from '../../model/model';

export interface Group {
  key: string;
  kind: NodeKind;
  name: string;
  /** Indexes into the model's list. */
  members: number[];
}

export interface Grouping {
  by: 'department' | 'name';
  groups: Group[];
  links: { from: string; to: string; count: number }[];
}

const MOST_GROUPS = 7;
const [NONE, SHARED] = [-1, -2];

/** What each department is shown as. Beyond the largest few, they count as one. */
function folded(departments: readonly string[]): Map<string, string> {
  const largest = [...groupBy(departments, (name) => name)].sort((a, b) => b[1].length - a[1].length);
  const kept = largest.length > MOST_GROUPS ? MOST_GROUPS - 1 : largest.length;
  return new Map(
    largest.map(([name], rank) => [name, rank < kept ? name : `${largest.length - kept} others`]),
  );
}

/** For each user and node, the one department that it belongs to or is reached from. */
function byDepartment(model: Model): (kind: NodeKind) => string[] {
  const network = networkOf(model);
  const shown = folded(model.positions.flatMap(({ department }) => department || []));
  const names = [...new Set(shown.values())];
  const own = model.positions.map(({ department }) =>
    department ? names.indexOf(shown.get(department)!) : NONE,
  );

  const marks = new Int32Array(network.size).fill(NONE);
  for (const [department, positions] of groupBy(own.keys(), (position) => own[position]!)) {
    const carried = positions.flatMap((position) =>
      network.next[position]!.filter((node) => node >= network.first.role),
    );
    for (const node of department === NONE ? [] : network.reach(carried))
      marks[node] = marks[node] === NONE ? department : SHARED;
  }
  marks.set(own);
  const nameOf = (mark: number): string =>
    names[mark] ?? (mark === SHARED ? 'Several departments' : 'No department');
  return (kind) =>
    kind === 'user'
      ? model.users.map(({ positions }) =>
          nameOf(own[network.numbers('position', positions)[0] ?? -1] ?? NONE),
        )
      : listOf(model, kind).map((_, index) => nameOf(marks[network.first[kind] + index]!));
}

/** A staff list gives the department of the person, and not of the position. */
function byOwnDepartment({ users }: Model): string[] | undefined {
  const names = users.map(
    ({ attributes: { department } }) => (typeof department === 'string' && department) || 'No department',
  );
  const shown = folded(names);
  return shown.size > 1 ? names.map((name) => shown.get(name)!) : undefined;
}

/** Like the volumes of an encyclopaedia. */
function byName(model: Model, kind: NodeKind): string[] {
  const labels = listOf(model, kind).map(label);
  const sorted = [...labels.keys()].sort((a, b) => compareIds(labels[a]!, labels[b]!));
  const size = sorted.length <= 10 ? 1 : Math.max(10, Math.ceil(sorted.length / MOST_GROUPS));
  const names: string[] = labels.map(() => '');
  sorted.forEach((member, place) => {
    const start = place - (place % size);
    names[member] = [
      ...new Set([start, Math.min(sorted.length, start + size) - 1].map((end) => labels[sorted[end]!])),
    ].join(' – ');
  });
  return names;
}

/** The organisation in a few groups to a column, with the number of links between groups of different columns. */
export const groupingOf = memo((model: Model): Grouping => {
  const by = model.positions.some(({ department }) => department) ? 'department' : 'name';
  const namesIn =
    by === 'department'
      ? byDepartment(model)
      : (kind: NodeKind): string[] => (kind === 'user' && byOwnDepartment(model)) || byName(model, kind);
  const groups = NODE_KINDS.flatMap((kind) => {
    const names = namesIn(kind);
    return [...groupBy(names.keys(), (index) => names[index]!)]
      .sort(([a], [b]) => compareIds(a, b))
      .map(([name, members]) => ({ key: `bundle:${kind}:${name}`, kind, name, members }));
  });

  const network = networkOf(model);
  const groupOf: Group[] = Array.from({ length: network.size });
  for (const group of groups)
    if (group.kind !== 'user')
      for (const member of group.members) groupOf[network.first[group.kind] + member] = group;
  const links = groups.flatMap(({ key: from, kind, members }) => {
    const counts = new Map<Group, { from: string; to: string; count: number }>();
    for (const member of members) {
      for (const node of alone(model, kind, member).links) {
        const target = groupOf[node]!;
        if (target.kind !== kind) obtain(counts, target, () => ({ from, to: target.key, count: 0 })).count++;
      }
    }
    return [...counts.values()];
  });
  return { by, groups, links };
});
