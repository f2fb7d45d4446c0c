import { find, own } from '../../model/lookup';
import type { AttributeValue } from '../../model/model';
import { parseTime } from '../../model/time';
import type { Policy } from '../decision/policy';
import type { Request } from '../decision/request';
import { ACTOR_FIELDS } from '../decision/scope';
import { ACTION, CATEGORIES, clockId, type RequestValue, type XacmlRequest } from './request';
import { shortName } from './signature';
import type { Designation } from './status';
import { momentAt } from './temporal';
import { formatValue, parseAs, type Value } from './values';

type Place = Pick<Designation, 'category' | 'id'>;

/** One attribute of a Fourfold request, as XACML sees it. */
export interface Term extends Place {
  /** A moment is in milliseconds. The rest is typed as case data is. */
  about: 'actor' | 'operation' | 'moment' | 'day' | 'case' | 'instance';
  /** What it depends on, in CEL. */
  reads: string;
  read(policy: Policy, request: Request): AttributeValue | undefined;
}

const OWN = 'urn:fourfold:';

/** An id is a URI, and a name can be any text. */
export function inId(name: string): string {
  const hex = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join('');
  return name.replace(/[^\w.-]/gu, hex);
}

export function nameIn(id: string): string {
  try {
    return decodeURIComponent(shortName(id));
  } catch {
    return shortName(id);
  }
}

function ofActor(id: string, field: string): Term {
  const read: Term['read'] = (policy, request) =>
    ACTOR_FIELDS.get(field)!.read(policy, request) as AttributeValue;
  return { category: CATEGORIES.subject, id, about: 'actor', reads: `actor.${field}`, read };
}

function ofInstance(
  name: string,
  reads: string,
  read: (instance: NonNullable<Request['instance']>, user: string) => AttributeValue,
): Term {
  return {
    category: CATEGORIES.resource,
    id: `${OWN}instance:${name}`,
    about: 'instance',
    reads,
    read: (_, { instance, user }) => instance && read(instance, user),
  };
}

function ofClock(type: 'dateTime' | 'date' | 'time'): Term {
  return {
    category: CATEGORIES.environment,
    id: clockId(type),
    about: 'moment',
    reads: 'time',
    read: (_, { at }) => at,
  };
}

export const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

const distinct = (texts: string[]): string[] => [...new Set(texts)].sort();

export const TERMS = {
  user: ofActor('urn:oasis:names:tc:xacml:1.0:subject:subject-id', 'id'),
  authenticated: ofActor(`${OWN}subject:authenticated`, 'authenticated'),
  name: ofActor(`${OWN}subject:name`, 'name'),
  role: ofActor('urn:oasis:names:tc:xacml:2.0:subject:role', 'roles'),
  position: ofActor(`${OWN}subject:position`, 'positions'),
  department: ofActor(`${OWN}subject:department`, 'departments'),
  group: ofActor(`${OWN}subject:group`, 'groups'),
  operation: {
    category: ACTION.category,
    id: ACTION.id,
    about: 'operation',
    reads: 'operation',
    read: (_, { operation }) => operation,
  },
  dateTime: ofClock('dateTime'),
  date: ofClock('date'),
  time: ofClock('time'),
  day: {
    category: CATEGORIES.environment,
    id: `${OWN}environment:day-of-week`,
    about: 'day',
    reads: 'time',
    read: (_, { at }) => DAYS[new Date(at).getUTCDay()],
  },
  /** XACML cannot tell a list of one text from that text, nor an empty list from none. */
  lists: {
    category: CATEGORIES.resource,
    id: `${OWN}request:lists`,
    about: 'case',
    reads: 'request',
    read: (_, { attributes }) => Object.keys(attributes).filter((name) => Array.isArray(attributes[name])),
  },
  workflow: ofInstance('workflow', 'instance.workflow', ({ workflow }) => workflow),
  task: ofInstance('task', 'instance.task', ({ task }) => task),
  /** Nor can it tell an empty history from one that was left out. */
  history: ofInstance('history-given', 'instance.task', () => true),
  rolesUsed: ofInstance('roles-used', 'instance', ({ history }, user) =>
    distinct(history.flatMap((each) => (each.user === user ? each.roles : []))),
  ),
} satisfies Record<string, Term>;

/** The terms of which there is one for each name. */
export const FAMILIES = {
  attribute: (name: string): Term => ({
    category: CATEGORIES.subject,
    id: `${OWN}attribute:${inId(name)}`,
    about: 'actor',
    reads: `actor[${JSON.stringify(name)}]`,
    read: ({ model }, { user }) => own(find(model, 'user', user)?.attributes ?? {}, name),
  }),
  case: (name: string): Term => ({
    category: CATEGORIES.resource,
    id: `${OWN}case:${inId(name)}`,
    about: 'case',
    reads: `request[${JSON.stringify(name)}]`,
    read: (_, { attributes }) => own(attributes, name),
  }),
  performers: (task: string): Term =>
    ofInstance(`performers:${inId(task)}`, 'instance', ({ history }) =>
      distinct(history.flatMap((each) => (each.task === task ? [each.user] : []))),
    ),
  givers: (task: string): Term =>
    ofInstance(`givers:${inId(task)}`, 'instance', ({ history }) =>
      distinct(history.flatMap((each) => (each.task === task ? each.givers : []))),
    ),
};

/**
 * The term that a policy asks for. One written for another system has its own ids: their last part names an attribute
 * of the actor in the subject's category, and case data in any other. Nothing of Fourfold's has an issuer.
 */
export function termFor({ category, id, issuer }: Designation): Term | undefined {
  if (issuer !== undefined) return undefined;
  const name = nameIn(id);
  const known = [...Object.values<Term>(TERMS), ...Object.values(FAMILIES).map((make) => make(name))].find(
    (term) => term.id === id,
  );
  // Case data comes from whoever asks, so it must not stand in for a role that is sought in the wrong category.
  if (known || id.startsWith(OWN)) return known?.category === category ? known : undefined;
  return FAMILIES[category === CATEGORIES.subject ? 'attribute' : 'case'](name);
}

/** A term's value as a bag of some type, if it can be one. */
export function bagAs(term: Term, value: AttributeValue, type: string): Value[] | undefined {
  if (term.about === 'moment') {
    const fits = (['dateTime', 'date', 'time'] as const).find(
      (each) => each === type && term.id === clockId(each),
    );
    return fits && Number.isFinite(value) ? [momentAt(fits, value as number)] : undefined;
  }
  if (typeof value === 'boolean') return type === 'boolean' ? [value] : undefined;
  if (typeof value === 'number') {
    if (type === 'integer') return Number.isInteger(value) ? [BigInt(value)] : undefined;
    return type === 'double' && Number.isFinite(value) ? [value] : undefined;
  }
  if (type === 'dateTime') {
    const time = typeof value === 'string' ? parseTime(value) : undefined;
    return time === undefined ? undefined : [momentAt(type, time)];
  }
  if (['boolean', 'integer', 'double'].includes(type)) return undefined;
  const bag = [value].flat().map((text) => parseAs(type, text));
  return bag.every((each) => each !== undefined) ? bag : undefined;
}

function valuesOf(policy: Policy, request: Request, term: Term, wanted: Designation): RequestValue[] {
  const value = term.read(policy, request);
  const bag = value === undefined ? undefined : bagAs(term, value, wanted.type);
  return (bag ?? []).map((each) => ({ ...wanted, text: formatValue(wanted.type, each) }));
}

/** A Fourfold request in XACML: every attribute in its usual types or, given `wanted`, just those. */
export function toXacmlRequest(
  policy: Policy,
  request: Request,
  wanted?: readonly Designation[],
): XacmlRequest {
  if (wanted) {
    const values = wanted.flatMap((each) => {
      const term = termFor(each);
      return term ? valuesOf(policy, request, term, each) : [];
    });
    return { values };
  }
  const tasks = distinct(request.instance?.history.map(({ task }) => task) ?? []);
  const terms = [
    ...Object.values<Term>(TERMS),
    ...Object.keys(find(policy.model, 'user', request.user)?.attributes ?? {}).map(FAMILIES.attribute),
    ...Object.keys(request.attributes).map(FAMILIES.case),
    ...tasks.flatMap((task) => [FAMILIES.performers(task), FAMILIES.givers(task)]),
  ];
  const typesOf = ({ about }: Term): string[] =>
    about === 'moment' ? ['dateTime', 'date', 'time'] : ['string', 'boolean', 'double', 'dateTime'];
  return {
    values: terms.flatMap((term) =>
      typesOf(term).flatMap((type) =>
        valuesOf(policy, request, term, { category: term.category, id: term.id, type }),
      ),
    ),
  };
}
