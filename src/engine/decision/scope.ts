import { find, label, own } from '../../model/lookup';
import type { Attributes } from '../../model/model';
import { text } from '../condition/functions';
import type { Scope } from '../condition/evaluate';
import { Fields, Timestamp, Unevaluable, type Value } from '../condition/values';
import { closure } from '../organisation/graph';
import { rolesHeld } from './delegation';
import type { Policy } from './policy';
import type { Request, TaskContext } from './request';
import { authenticationFault, loginFault, type Actor } from './system-access';

export type ValueType = 'number' | 'text' | 'yes-no' | 'time' | 'list';

interface ActorField {
  type: ValueType;
  title: string;
  read: (policy: Policy, actor: Actor) => Value;
}

function positionsHeld(policy: Policy, { user }: Actor): string[] {
  const node = policy.graph.node('user', user);
  if (!node) return [];
  const reached = closure(node, (each) => policy.graph.next(each).filter(({ kind }) => kind === 'position'));
  return [...reached].slice(1).map(({ id }) => id);
}

/** The departments of the positions that a user holds directly. */
export function departmentsOf({ model }: Policy, user: string): string[] {
  const positions = find(model, 'user', user)?.positions ?? [];
  return [...new Set(positions.flatMap((id) => find(model, 'position', id)?.department ?? []))];
}

/** These win over a user attribute of the same name, so that no attribute can pose as a role. */
export const ACTOR_FIELDS: ReadonlyMap<string, ActorField> = new Map(
  Object.entries<ActorField>({
    id: { type: 'text', title: 'Actor', read: (_, { user }) => user },
    name: {
      type: 'text',
      title: "Actor's name",
      read: ({ model }, { user }) => label(find(model, 'user', user) ?? { id: user }),
    },
    groups: {
      type: 'list',
      title: "Actor's groups",
      read: ({ model }, { user }) => find(model, 'user', user)?.groups ?? [],
    },
    positions: { type: 'list', title: "Actor's positions", read: positionsHeld },
    departments: {
      type: 'list',
      title: "Actor's departments",
      read: (policy, { user }) => departmentsOf(policy, user),
    },
    roles: {
      type: 'list',
      title: "Actor's roles",
      read: (policy, { user, at }) => [...rolesHeld(policy, user, at)],
    },
    loggedIn: {
      type: 'yes-no',
      title: 'Actor is logged in',
      read: ({ model }, actor) => !loginFault(model, actor),
    },
    authenticated: {
      type: 'yes-no',
      title: 'Actor is authenticated',
      read: ({ model }, actor) => !authenticationFault(model, actor),
    },
  }),
);

function actorFields(policy: Policy, actor: Actor): Fields {
  const attributes = find(policy.model, 'user', actor.user)?.attributes ?? {};
  return new Fields(
    (key) => ACTOR_FIELDS.get(key)?.read(policy, actor) ?? own(attributes, key),
    () => [...new Set([...ACTOR_FIELDS.keys(), ...Object.keys(attributes)])],
  );
}

function lookUp(policy: Policy, kind: 'user' | 'position', id: string, at: number): Fields {
  if (!find(policy.model, kind, id)) throw new Unevaluable(`there is no ${kind} “${id}”`);
  if (kind === 'user') return actorFields(policy, { user: id, at, credentials: { kind: 'valid' } });
  const position = find(policy.model, kind, id)!;
  const fields = {
    id,
    name: label(position),
    department: position.department ?? '',
    roles: [...policy.rolesOf(kind, id)],
  };
  return Fields.of(new Map<string, Value>(Object.entries(fields)));
}

function dataFields(attributes: Attributes): Fields {
  return new Fields(
    (key) => own(attributes, key),
    () => Object.keys(attributes),
  );
}

/** Conditions see who has done a task, but not how often or in which order. Searches rely on that. */
function instanceFields({ workflow, task, history }: TaskContext): Fields {
  const performers = new Fields(
    (key) => [...new Set(history.filter((each) => each.task === key).map((each) => each.user))].sort(),
    () => [...new Set(history.map((each) => each.task))].sort(),
  );
  return Fields.of(new Map<string, Value>(Object.entries({ workflow, task, performers })));
}

export type Unsaid = 'case' | 'case and time';

/** What is `open` is left unsaid, and a condition that needs it is undecided. */
export function requestScope(policy: Policy, request: Request, open?: Unsaid): Scope {
  return {
    call: (name, [id]) => lookUp(policy, name as 'user' | 'position', text(id), request.at),
    variable(name) {
      if (name === 'actor') return actorFields(policy, request);
      if (name === 'time' && open !== 'case and time') return new Timestamp(request.at);
      if (name === 'operation') return request.operation;
      if (open) throw new Unevaluable(`${name} depends on the case`, true);
      if (name === 'instance') return request.instance && instanceFields(request.instance);
      return name === 'request' ? dataFields(request.attributes) : own(request.attributes, name);
    },
  };
}
