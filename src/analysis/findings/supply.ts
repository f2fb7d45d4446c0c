import { decidingEntry } from '../../engine/decision/access-list';
import { policyOf } from '../../engine/decision/policy';
import { add, newId, remove, sequence } from '../../model/edits/entities';
import { connect } from '../../model/edits/organisation';
import type { Edit } from '../../model/history';
import { label, nameOf } from '../../model/lookup';
import { BLANK, type Model, type Operation, type Ref, type User } from '../../model/model';
import { counted, listed } from '../../model/words';
import type { Fix } from './finding';
import type { Holdings } from './holdings';

/** Gives someone an operation that a task needs and nobody can do. */
export function supply(holdings: Holdings, operation: Operation): Fix {
  const { model, network } = holdings;
  const [node] = network.numbers('operation', [operation.id]);
  const holders = activeUsers(holdings, (links) => network.reach(links).includes(node!));
  if (holders.length > 0) return lifted(model, operation, holders, false);
  const everyone = activeUsers(holdings, () => true);
  return (
    throughRole(holdings, operation) ??
    (everyone.length > 0 ? lifted(model, operation, everyone, true) : throughNewUser(model, operation))
  );
}

function activeUsers({ model, peers }: Holdings, test: (links: readonly number[]) => boolean): User[] {
  return peers
    .filter(({ links }) => test(links))
    .flatMap(({ members }) => members.map((member) => model.users[member]!))
    .filter(({ status }) => status === 'active');
}

/**
 * The held role that is closest to the work. One that does a task which must be kept apart from this one comes last.
 * Then comes the one that does most of the other tasks, and among equals the one that gives it to the fewest people.
 */
function throughRole(holdings: Holdings, operation: Operation): Fix | undefined {
  const { model, network, holders, peers } = holdings;
  const [near, apart] = [new Set<number>(), new Set<number>()];
  for (const { transitions, constraints } of model.workflows) {
    const own = transitions.filter((task) => task.operation === operation.id).map(({ id }) => id);
    const separated = constraints.flatMap(({ kind, tasks }) =>
      kind === 'separation' && tasks.some((task) => own.includes(task)) ? tasks : [],
    );
    for (const task of own.length > 0 ? transitions : [])
      for (const node of network.numbers('operation', task.operation ? [task.operation] : []))
        (separated.includes(task.id) ? apart : near).add(node);
  }

  const usable = new Uint8Array(network.size);
  for (const { links, members } of peers) {
    const isFree = ({ id, status }: User): boolean =>
      status === 'active' && decidingEntry(policyOf(model), id, operation.id, 3)?.effect !== 'deny';
    if (members.some((member) => isFree(model.users[member]!)))
      for (const node of network.reach(links)) usable[node] = 1;
  }
  const [best] = model.roles
    .map((role, index) => ({ role, node: network.first.role + index }))
    .filter(({ node }) => usable[node])
    .map(({ role, node }) => {
      const reached = network.operationsFrom([node]);
      const [close, clashes] = [near, apart].map((set) => reached.filter((each) => set.has(each)).length);
      return { role, close: close!, clashes: Math.sign(clashes!), people: holders[node]! };
    })
    .sort((a, b) => a.clashes - b.clashes || b.close - a.close || a.people - b.people);
  if (!best) return undefined;
  const why =
    best.close > 0
      ? `${label(best.role)} already permits ${counted(best.close, 'other operation')} of the same work`
      : `No role is closer to the work, and ${label(best.role)} has the fewest holders`;
  return {
    title: `Let the role ${label(best.role)} permit “${label(operation)}”`,
    notes: [`${why}. To choose another role, draw its link in Organisation.`],
    edit: connect({ from: { kind: 'role', id: best.role.id }, to: { kind: 'operation', id: operation.id } }),
  };
}

/** Clears the way for the one of `users` whom the fewest entries deny, a user's own before a group's. */
function lifted(model: Model, operation: Operation, users: User[], withPermit: boolean): Fix {
  const denials = policyOf(model)
    .entriesFor(operation.id)
    .filter(({ effect, standIn }) => effect === 'deny' && !standIn);
  const { user, entries } = users
    .map((user) => {
      const entries = denials.filter(({ subject: { kind, id } }) =>
        kind === 'user' ? id === user.id : user.groups.includes(id),
      );
      const cost = entries.reduce(
        (sum, { subject }) => sum + (subject.kind === 'user' ? 1 : denials.length + 1),
        0,
      );
      return { user, entries, cost };
    })
    .reduce((best, each) => (each.cost < best.cost ? each : best));
  const whom = listed([...new Set(entries.map(({ subject }) => nameOf(model, subject.kind, subject.id)))]);
  const lifting = remove(entries.map(({ id }): Ref => ({ kind: 'entry', id })));
  if (!withPermit) return { title: `Remove the deny of “${label(operation)}” for ${whom}`, edit: lifting };
  return {
    title: `Permit “${label(operation)}” to ${label(user)} in the access list${whom && `, and remove the deny for ${whom}`}`,
    notes: ['No role that an active user holds would let them do it.'],
    edit: sequence([lifting, permit(user.id, operation.id)]),
  };
}

function throughNewUser(model: Model, operation: Operation): Fix {
  const id = newId(model, 'user');
  return {
    title: `Add a user, ${id}, who may do “${label(operation)}”`,
    notes: ['The model has no active user.'],
    edit: sequence([add('user', BLANK.user(id)), permit(id, operation.id)]),
  };
}

function permit(user: string, operation: string): Edit {
  return (model) =>
    add('entry', {
      id: newId(model, 'entry'),
      subject: { kind: 'user', id: user },
      operation,
      effect: 'permit',
      standIn: false,
    })(model);
}
