import { describeCycle } from '../../model/cycles';
import { BUILT_IN_NAMES } from '../../model/identifiers';
import { isOutsider } from '../../model/ids';
import { find, label, nameIn, nameOf, own } from '../../model/lookup';
import type { AccessEntry, Regulation } from '../../model/model';
import { describeTime, parseTime } from '../../model/time';
import { describeValue, fieldsFor, namedData } from '../../model/values';
import { counted, listed } from '../../model/words';
import type { Failure } from '../condition/condition';
import { shortestPath } from '../organisation/graph';
import { chainBehind } from './delegation';
import { rolesOn, type Grant } from './grants';
import type { Policy, TimedDelegation } from './policy';
import { explainRegulation } from './regulations';
import type { Request } from './request';
import type { Cause } from './rule';
import { ACTOR_FIELDS } from './scope';

/** A longer one would drown the sentence. */
const LONGEST_CLAUSE = 70;

/** Puts the facts of one request into words, with names and not ids. No clause is capitalised or ends in a stop. */
export class Narrator {
  readonly actor: string;
  readonly operation: string;

  constructor(
    private readonly policy: Policy,
    private readonly request: Request,
  ) {
    this.actor = isOutsider(policy.model, request.user) ? 'the outsider' : this.user(request.user);
    this.operation = this.quoted(request.operation);
  }

  cause(cause: Cause): string {
    const { actor, operation } = this;
    switch (cause.kind) {
      case 'unknown-user':
        return `${actor} is not a known user`;
      case 'disabled':
        return `the account of ${actor} is disabled`;
      case 'not-logged-in':
        return `${actor} is not logged in`;
      case 'no-ticket':
        return `${actor} holds no Kerberos ticket`;
      case 'ticket-not-valid':
        return this.request.at < cause.from
          ? `the ticket of ${actor} is not valid before ${describeTime(cause.from)}`
          : `the ticket of ${actor} expired at ${describeTime(cause.until)}`;
      case 'unknown-operation':
        return `the model has no operation ${operation}`;
      case 'denied-by-entry':
        return `the access list forbids ${operation} to ${this.subject(cause.entry)}`;
      case 'not-listed':
        return `nothing in the access list permits ${operation} to ${actor}`;
      case 'cycle':
        return describeCycle(this.policy.model, cause.cycle);
      case 'no-grant':
        return [`no role of ${actor} permits ${operation}`, ...this.deadDelegations().slice(0, 1)].join(
          ', and ',
        );
      case 'constraint':
        return this.constraint(cause);
      case 'exclusion': {
        const roles = `the roles ${this.role(cause.role)} and ${this.role(cause.other)}`;
        return cause.exclusion.kind === 'static'
          ? `${actor} holds both ${roles}, which nobody may hold together`
          : `${actor} may not use both ${roles} in one instance`;
      }
      case 'would-combine':
        return `${this.user(cause.user)} would hold both ${this.role(cause.role)} and ${this.role(cause.other)}, which nobody may hold together`;
      case 'never-held':
        return `${actor} never holds a role for ${this.quoted(cause.operation)}, so ${operation} cannot be taken for it`;
      case 'evidence':
        return `the evidence names ${operation}, so it cannot be taken for ${this.quoted(cause.operation)}`;
      case 'regulation':
        return this.regulation(cause.regulation);
    }
  }

  /** The institution's own wording says what is required, so the clause is left to the trace. */
  private regulation(regulation: Regulation): string {
    const wording = regulation.wording?.trim().replace(/\.$/, '');
    const { text, clause, fault, values } = this.failure(regulation);
    const rule = `“${wording || label(regulation)}”`;
    if (regulation.xacml || (!wording && clause.length <= LONGEST_CLAUSE))
      return `${rule} is not met: ${text}`;
    if (fault !== undefined) return `${rule} cannot be checked, as ${fault}`;
    const facts = [...new Set(values.flatMap(({ name }) => this.fact(name) ?? []))];
    return `${rule} is not met${facts.length > 0 ? `, as ${listed(facts)}` : ''}`;
  }

  /** What a condition read, if that can be said without its syntax. */
  private fact(name: string): string | undefined {
    const [{ model }, { attributes, instance, operation, user, at }] = [this.policy, this.request];
    if (name === 'actor.id') return `the actor is ${this.actor}`;
    if (/^time\b/.test(name)) return `it is ${describeTime(at)}`;
    const attribute = /^actor\.(\w+)$/.exec(name)?.[1];
    if (attribute !== undefined) {
      const value = ACTOR_FIELDS.has(attribute)
        ? undefined
        : own(find(model, 'user', user)?.attributes ?? {}, attribute);
      return value === undefined ? undefined : `the ${attribute} of ${this.actor} is ${describeValue(value)}`;
    }
    const id = name.replace(/^request\./, '');
    const value = BUILT_IN_NAMES.includes(name) ? undefined : own(attributes, id);
    if (value === undefined) return undefined;
    const fields = find(model, 'workflow', instance?.workflow ?? '')?.fields ?? fieldsFor(model, operation);
    return namedData(model, fields, { [id]: value })[0]!.join(' is ');
  }

  failure(regulation: Regulation): Failure {
    return explainRegulation(this.policy, regulation, this.request);
  }

  grant(grant: Grant): string {
    if (grant.kind === 'listed')
      return `the access list permits ${this.operation} to ${this.subject(grant.entry)}`;
    const role = this.role(rolesOn(grant).at(-1)!);
    if (grant.kind === 'delegated') {
      const givers = grant.chain.map((link) => this.user(link.from)).join(' through ');
      return `${this.actor} may do ${this.operation} in the role ${role}, delegated by ${givers}`;
    }
    const position = grant.path.find((node) => node.kind === 'position');
    const source = position ? `, held as ${nameOf(this.policy.model, 'position', position.id)}` : '';
    return `${this.actor} may do ${this.operation} in the role ${role}${source}`;
  }

  /** Why each delegation that would have permitted the request does not. */
  deadDelegations(): string[] {
    const { policy, request } = this;
    const operation = policy.graph.node('operation', request.operation);
    return policy.delegationsTo(request.user).flatMap((delegation) => {
      const role = policy.graph.node('role', delegation.role);
      const helps = role && operation && shortestPath(policy.graph, role, operation);
      if (!helps || chainBehind(policy, delegation, request.at)) return [];
      return `the delegation from ${this.user(delegation.from)} ${this.whyDead(delegation)}`;
    });
  }

  private whyDead({ from, role, revokedAt, startsAt, stopsAt }: TimedDelegation): string {
    const { at } = this.request;
    if (at < startsAt) return `starts only on ${describeTime(startsAt)}`;
    if (at >= stopsAt) {
      const revoked = revokedAt !== undefined && parseTime(revokedAt) === stopsAt;
      return `${revoked ? 'was revoked' : 'ended'} on ${describeTime(stopsAt)}`;
    }
    if (find(this.policy.model, 'user', from)?.status !== 'active')
      return 'is dead, as its giver is not an active user';
    return `is dead, as its giver has no right to pass on the role ${this.role(role)}`;
  }

  private constraint({ constraint, earlier, party }: Extract<Cause, { kind: 'constraint' }>): string {
    const transitions =
      find(this.policy.model, 'workflow', this.request.instance?.workflow ?? '')?.transitions ?? [];
    const task = (id: string): string => `“${nameIn(transitions, id)}”`;
    const tasks = listed(constraint.tasks.map(task));
    const others = listed([...new Set(earlier.map((each) => this.user(each.user)))]);
    switch (constraint.kind) {
      case 'separation': {
        const who = party === this.request.user ? this.actor : `${this.user(party)}, who delegated the role,`;
        const did = earlier[0]!.user === party ? 'did' : 'lent the role for';
        return `${tasks} need different people, and ${who} ${did} ${task(earlier[0]!.task)}`;
      }
      case 'binding':
        return `${tasks} must be done by the same person, and that is ${others}`;
      case 'at-most':
        return `at most ${counted(constraint.users, 'person', 'people')} may share ${tasks}, and those are ${others}`;
      case 'one-team':
        return `${tasks} must stay in one team, and ${this.actor} is in no team${others && ` with ${others}`}`;
    }
  }

  private subject({ subject }: AccessEntry): string {
    return `${subject.kind === 'group' ? 'the group ' : ''}${nameOf(this.policy.model, subject.kind, subject.id)}`;
  }

  private quoted(operation: string): string {
    return `“${nameOf(this.policy.model, 'operation', operation)}”`;
  }

  private user(id: string): string {
    return nameOf(this.policy.model, 'user', id);
  }

  private role(id: string): string {
    return nameOf(this.policy.model, 'role', id);
  }
}
