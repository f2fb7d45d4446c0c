import { chainBehind } from '../../engine/decision/delegation';
import { effectiveAccess } from '../../engine/decision/effective';
import { policyOf } from '../../engine/decision/policy';
import { closure, graphOf, type Node } from '../../engine/organisation/graph';
import { networkOf } from '../../engine/organisation/network';
import { diff, type Change } from '../../model/changes';
import { add, newId, remove, replace, sequence, update } from '../../model/edits/entities';
import { disconnect } from '../../model/edits/organisation';
import type { Edit } from '../../model/history';
import { describeLink, nodeKey, type Link } from '../../model/links';
import { find, nameOf } from '../../model/lookup';
import { obtain } from '../../model/memo';
import type { Model } from '../../model/model';
import { isoTime } from '../../model/time';
import { candidates } from '../diff/access';
import { impactOf, type Impact } from '../diff/impact';
import type { Search } from '../search';
import { minimumCuts, type Edge } from './min-cuts';

interface Tie extends Edge {
  title: string;
  cut: Edit;
}

export interface Revocation {
  /** `smallest` cuts the fewest ties. `own` cuts only the user's, and `deny` leaves them all and overrules them. */
  kind: 'smallest' | 'own' | 'deny';
  titles: string[];
  changes: Change[];
  /** What the user loses besides, and what it does to everyone else. */
  alsoLost: string[];
  others: Impact;
}

const MOST_CUTS = 8;

/** The moments from `at` on at which what someone holds can grow. */
function momentsFrom(model: Model, at: number): number[] {
  return [at, ...policyOf(model).delegationStarts.filter((start) => start > at)];
}

/** All that lies on a way from the user to the operation, now or later: links, entries, groups and delegations. */
function tiesBetween(model: Model, user: Node, operation: Node, at: number): Tie[] {
  const [policy, graph] = [policyOf(model), graphOf(model)];
  const name = nameOf(model, 'user', user.id);
  // Nothing leads to a user, so the way back need not list them.
  const leadsThere = closure(operation, (node) => graph.previous(node).filter(({ kind }) => kind !== 'user'));
  const lent = policy
    .delegationsTo(user.id)
    .filter(
      (each) =>
        leadsThere.has(graph.node('role', each.role)!) &&
        momentsFrom(model, at).some((moment) => chainBehind(policy, each, moment)),
    );
  const onward = (node: Node): Node[] => graph.next(node).filter((next) => leadsThere.has(next));
  const nodes = new Set(
    [user, ...lent.map(({ role }) => graph.node('role', role)!)].flatMap((start) => [
      ...closure(start, onward),
    ]),
  );

  const { groups } = find(model, 'user', user.id)!;
  const entries = policy
    .entriesFor(operation.id)
    .filter(
      ({ effect, standIn, subject }) =>
        effect === 'permit' &&
        !standIn &&
        (subject.kind === 'user' ? subject.id === user.id : groups.includes(subject.id)),
    );
  return [
    ...[...nodes].flatMap((from) =>
      onward(from).map((to) => ({
        from: nodeKey(from),
        to: nodeKey(to),
        title: `Cut “${describeLink(model, { from, to })}”`,
        cut: disconnect({ from, to }),
      })),
    ),
    ...lent.map(({ id, from, role }) => ({
      from: nodeKey(user),
      to: `role:${role}`,
      title: `Revoke the delegation of ${nameOf(model, 'role', role)} from ${nameOf(model, 'user', from)}`,
      cut: update('delegation', id, { revokedAt: isoTime(at) }),
    })),
    ...entries.map(({ id, subject }) => ({
      from: nodeKey(subject),
      to: nodeKey(operation),
      title: `Remove the access-list entry for ${nameOf(model, subject.kind, subject.id)}`,
      cut: remove([{ kind: 'entry', id }]),
    })),
    ...groups
      .filter((group) => entries.some(({ subject }) => subject.kind === 'group' && subject.id === group))
      .map((group) => ({
        from: nodeKey(user),
        to: `group:${group}`,
        title: `Take ${name} out of ${nameOf(model, 'group', group)}`,
        cut: replace('user', user.id, (each) => ({
          ...each,
          groups: each.groups.filter((id) => id !== group),
        })),
      })),
  ];
}

/**
 * Ways to take an operation from a user from `at` on, with roles enforced, the least harmful to others first.
 * The engine confirms each. There are none if nothing gives the user the operation. @throws InputError
 */
export function* revocations(
  model: Model,
  user: string,
  operation: string,
  at: number,
): Search<Revocation[]> {
  const graph = graphOf(model);
  graph.assertAcyclic();
  const [from, to] = [graph.node('user', user), graph.node('operation', operation)];
  const ties = from && to ? tiesBetween(model, from, to, at) : [];
  if (!from || !to || ties.length === 0) return [];

  const cuts: Tie[][] = [];
  for (const cut of minimumCuts(ties, nodeKey(from), nodeKey(to))) {
    if (cut && cuts.push(cut) >= MOST_CUTS) break;
    yield 0;
  }
  const own = ties.filter((tie) => tie.from === nodeKey(from));
  const deny = {
    title: `Deny it to ${nameOf(model, 'user', user)} in the access list`,
    cut: add('entry', {
      id: newId(model, 'entry'),
      subject: { kind: 'user', id: user },
      operation,
      effect: 'deny',
      standIn: false,
    }),
  };
  const options = [
    ...cuts.map((steps) => ({ kind: 'smallest', steps }) as const),
    ...(own.length > cuts[0]!.length ? [{ kind: 'own', steps: own } as const] : []),
    { kind: 'deny', steps: [deny] } as const,
  ];

  const found: Revocation[] = [];
  for (const { kind, steps } of options) {
    const edited = sequence(steps.map(({ cut }) => cut))(model);
    if (
      momentsFrom(edited, at).some(
        (moment) => effectiveAccess(policyOf(edited), user, operation, moment, 3).access !== 'denied',
      )
    )
      continue;
    const has = (version: Model, id: string): boolean =>
      effectiveAccess(policyOf(version), user, id, at, 3).access !== 'denied';
    found.push({
      kind,
      titles: steps.map(({ title }) => title),
      changes: diff(model, edited),
      alsoLost: [...new Set(candidates({ model, depth: 3 }, user))].filter(
        (id) => id !== operation && has(model, id) && !has(edited, id),
      ),
      // An entry for one user can touch nobody else.
      others: kind === 'deny' ? { users: 0, lost: 0, operations: [] } : yield* impactOf(model, edited, user),
    });
  }
  const order = ({ kind }: Revocation): number => Number(kind === 'deny');
  return found.sort(
    (a, b) => order(a) - order(b) || a.others.lost - b.others.lost || a.alsoLost.length - b.alsoLost.length,
  );
}

/** How many pairs of user and operation have a path through one of the links, and one that avoids them all. */
export function* pairsKept(model: Model, edited: Model, links: readonly Link[]): Search<number> {
  const [network, after] = [networkOf(model), networkOf(edited)];
  const numberOf = ({ kind, id }: Link['to']): number[] =>
    kind === 'user' ? [] : network.numbers(kind, [id]);
  const ends = links.map(({ from, to }) => ({ from, source: numberOf(from)[0], target: numberOf(to) }));
  const users = ends.every(({ from }) => from.kind === 'user')
    ? [...new Set(ends.map(({ from }) => from.id))].flatMap((id) => find(model, 'user', id) ?? [])
    : model.users;
  const counts = new Map<string, number>();
  let kept = 0;
  for (const [index, user] of users.entries()) {
    if (index % 200 === 0) yield index;
    const remaining = find(edited, 'user', user.id);
    if (!remaining) continue;
    const [was, is] = [network.linksOf(user), after.linksOf(remaining)];
    kept += obtain(counts, `${was} ${is}`, () => {
      network.reach(was);
      const crossed = ends.filter(({ from, source }) =>
        source === undefined ? from.kind === 'user' && from.id === user.id : network.reached(source),
      );
      if (crossed.length === 0) return 0;
      const operations = network
        .operationsFrom(crossed.flatMap(({ target }) => target))
        .map((node) => network.refOf(node).id);
      after.reach(is);
      return after.numbers('operation', operations).filter((node) => after.reached(node)).length;
    });
  }
  return kept;
}
