import { find } from '../../model/lookup';
import type { Model } from '../../model/model';
import { parseTime } from '../../model/time';
import type { Request } from './request';

export type AccessFault =
  | { kind: 'unknown-user' }
  | { kind: 'disabled' }
  | { kind: 'not-logged-in' }
  | { kind: 'no-ticket' }
  | { kind: 'ticket-not-valid'; from: number; until: number };

export type Actor = Pick<Request, 'user' | 'credentials' | 'at'>;

/** Anything that is not known to be a login is none, since a program may pass any value. */
export function isLoggedIn({ kind }: Actor['credentials']): boolean {
  return ['valid', 'password', 'ticket'].includes(kind);
}

/** The first step of every mechanism: a known, active user who gave the right password. */
export function loginFault(model: Model, { user, credentials }: Actor): AccessFault | undefined {
  const status = find(model, 'user', user)?.status;
  if (status === undefined) return { kind: 'unknown-user' };
  if (status !== 'active') return { kind: 'disabled' };
  return isLoggedIn(credentials) ? undefined : { kind: 'not-logged-in' };
}

export function authenticationFault(model: Model, actor: Actor): AccessFault | undefined {
  const fault = loginFault(model, actor);
  const { credentials, at } = actor;
  if (fault || model.systemAccess.mechanism !== 'kerberos' || credentials.kind === 'valid') return fault;
  const from = credentials.kind === 'ticket' ? parseTime(credentials.issued) : undefined;
  if (from === undefined) return { kind: 'no-ticket' };
  const until = from + model.systemAccess.ticketMinutes * 60_000;
  return from <= at && at < until ? undefined : { kind: 'ticket-not-valid', from, until };
}
