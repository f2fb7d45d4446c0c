import type { Policy, TimedDelegation } from '../../../engine/decision/policy';
import { momentAt } from '../../../engine/xacml/temporal';
import { formatValue } from '../../../engine/xacml/values';
import { FAMILIES, TERMS } from '../../../engine/xacml/vocabulary';
import { find } from '../../../model/lookup';
import { groupBy, obtain } from '../../../model/memo';
import type { Constraint, Workflow } from '../../../model/model';
import { Untranslatable, type Formula, type Formulas, type Test } from './formula';

/** How many delegations can lie behind one. Each makes the formula deeper. */
const MOST_LINKS = 40;

/** Layer 3 in formulas: who holds which role and by what right, and what the duties forbid. */
export class Authority {
  readonly inInstance: Test;
  /** For each role, the delegations of it. */
  readonly lent: ReadonlyMap<string, TimedDelegation[]>;
  private readonly tests = new Map<string, Test>();
  private readonly holders: Record<'positions' | 'roles', Map<string, { user: string }[]>>;
  private readonly carriers: Map<string, { position: string }[]>;

  constructor(
    private readonly f: Formulas,
    private readonly policy: Policy,
  ) {
    const { users, positions } = policy.model;
    const holders = (what: 'positions' | 'roles'): Map<string, { user: string }[]> =>
      groupBy(
        users.flatMap((user) => user[what].map((id) => ({ id, user: user.id }))),
        ({ id }) => id,
      );
    this.holders = { positions: holders('positions'), roles: holders('roles') };
    const carried = positions.flatMap(({ id: position }) => {
      const below = new Set([position]);
      for (const each of below)
        for (const next of find(policy.model, 'position', each)?.inherits ?? []) below.add(next);
      f.spend(below.size);
      return [...below]
        .flatMap((each) => find(policy.model, 'position', each)?.roles ?? [])
        .map((role) => ({ role, position }));
    });
    this.carriers = groupBy(carried, ({ role }) => role);
    this.lent = groupBy(
      users.flatMap(({ id }) => policy.delegationsTo(id)),
      ({ role }) => role,
    );
    this.inInstance = f.named('in an instance', f.not(f.hasCount(0, TERMS.workflow)));
  }

  actorIn(users: readonly string[]): Test {
    return this.f.among(TERMS.user, users, true);
  }

  /** The actor has the role directly or through a position, and not by inheritance from another role. */
  assigned(role: string): Test {
    const { f } = this;
    const holding = (what: 'positions' | 'roles', id: string): Test =>
      this.actorIn((this.holders[what].get(id) ?? []).map(({ user }) => user));
    const inPosition = ({ position }: { position: string }): Test =>
      this.once(`position ${position}`, () =>
        f.named(`holds the position ${position}`, holding('positions', position)),
      );
    return this.once(`assigned ${role}`, () =>
      f.named(
        `is given the role ${role}`,
        f.or([holding('roles', role), ...(this.carriers.get(role) ?? []).map(inPosition)]),
      ),
    );
  }

  /** The actor can act under the delegation: it is alive through givers whom no separation bars. */
  borrows(delegation: TimedDelegation): Test {
    return this.once(`borrows ${delegation.id}`, () =>
      this.f.named(
        `acts under the delegation ${delegation.id}`,
        this.f.and([this.actorIn([delegation.to]), this.isAlive(delegation, true)]),
      ),
    );
  }

  /** The roles that a user may hold, each with when they do. */
  rolesOf(user: string): Map<string, Test> {
    const { policy, f } = this;
    const roles = new Map<string, Test>([...policy.rolesOf('user', user)].map((role) => [role, true]));
    for (const delegation of policy.delegationsTo(user))
      for (const role of policy.rolesOf('role', delegation.role))
        roles.set(role, f.or([roles.get(role) ?? false, this.isAlive(delegation, false)]));
    return roles;
  }

  /** An exclusion keeps the actor from using a role that they hold. */
  excluded(role: string): Test {
    const { f, policy } = this;
    return this.once(`excluded ${role}`, () => {
      const conflicts = policy.model.exclusions
        .filter(({ roles }) => roles.includes(role))
        .flatMap(({ kind, roles }) =>
          roles
            .filter((other) => other !== role)
            .map((other) =>
              kind === 'static'
                ? this.holds(other)
                : f.and([
                    this.inInstance,
                    policy.rolesOf('role', role).has(other) || f.among(TERMS.rolesUsed, [other]),
                  ]),
            ),
        );
      return f.named(`may not use the role ${role}`, f.or(conflicts));
    });
  }

  /** The constraint keeps the actor from the task that is asked for, whichever grant they use. */
  breaks(workflow: Workflow, constraint: Constraint): Test {
    const { f } = this;
    const actor = f.bag(TERMS.user);
    if (constraint.tasks.length === 0) return false;
    if (constraint.kind === 'separation')
      return this.separates(workflow, constraint, (bag) =>
        f.call('string-at-least-one-member-of', [actor, bag]),
      );
    const people = this.union([actor, ...constraint.tasks.map((task) => f.bag(FAMILIES.performers(task)))]);
    const holds =
      constraint.kind === 'one-team'
        ? f.or(
            constraint.teams.map(
              (team) => team.length > 0 && f.call('string-subset', [people, f.texts(team)]),
            ),
          )
        : f.call('integer-less-than-or-equal', [
            f.call('string-bag-size', [people]),
            f.value('integer', String(constraint.kind === 'binding' ? 1 : constraint.users)),
          ]);
    return f.and([this.isTask(workflow, constraint.tasks), f.not(holds)]);
  }

  isTask({ id }: Workflow, tasks: readonly string[]): Test {
    return this.f.and([this.f.among(TERMS.workflow, [id]), this.f.among(TERMS.task, tasks)]);
  }

  /** Balana's union takes two bags only. */
  private union(bags: readonly Formula[]): Formula {
    const half = bags.length >> 1;
    return half === 0
      ? bags[0]!
      : this.f.call('string-union', [this.union(bags.slice(0, half)), this.union(bags.slice(half))]);
  }

  private separates(workflow: Workflow, { tasks }: Constraint, isIn: (bag: Formula) => Test): Test {
    const { f } = this;
    const tookPart = (task: string): Test =>
      f.or([FAMILIES.performers, FAMILIES.givers].map((family) => isIn(f.bag(family(task)))));
    return f.or(
      tasks.map((task) =>
        f.and([
          this.isTask(
            workflow,
            tasks.filter((other) => other !== task),
          ),
          tookPart(task),
        ]),
      ),
    );
  }

  private isBarred(giver: string): Test {
    const { f } = this;
    const isIn = (bag: Formula): Test => f.call('string-is-in', [f.value('string', giver), bag]);
    return this.once(`barred ${giver}`, () =>
      f.named(
        `a separation bars ${giver}`,
        f.or(
          this.policy.model.workflows.flatMap((workflow) =>
            workflow.constraints.map(
              (constraint) => constraint.kind === 'separation' && this.separates(workflow, constraint, isIn),
            ),
          ),
        ),
      ),
    );
  }

  private holds(role: string): Test {
    const { f, policy } = this;
    return this.once(`holds ${role}`, () => {
      const seniors = policy.model.roles.filter(({ id }) => policy.rolesOf('role', id).has(role));
      const ways = seniors.flatMap(({ id }) => [
        this.assigned(id),
        ...(this.lent.get(id) ?? []).map((each) =>
          f.and([this.actorIn([each.to]), this.isAlive(each, false)]),
        ),
      ]);
      return f.named(`holds the role ${role}`, f.or(ways));
    });
  }

  private feeders({ from, role }: TimedDelegation): TimedDelegation[] {
    return this.policy
      .delegationsTo(from)
      .filter((earlier) => earlier.passOn && this.policy.rolesOf('role', earlier.role).has(role));
  }

  /** Delegations can run in a circle, but no chain needs more links than there are delegations behind its last. */
  private isAlive(last: TimedDelegation, withDuties: boolean): Test {
    const { f, policy } = this;
    const behind = new Set([last]);
    for (const link of behind) for (const earlier of this.feeders(link)) behind.add(earlier);
    if (behind.size > MOST_LINKS)
      throw new Untranslatable(`more than ${MOST_LINKS} delegations lie behind “${last.id}”`);
    const within = (link: TimedDelegation, links: number): Test =>
      links > 0 &&
      find(policy.model, 'user', link.from)?.status === 'active' &&
      this.once(`alive ${withDuties} ${links} ${link.id}`, () =>
        f.and([
          this.isCurrent(link),
          !withDuties || f.not(this.isBarred(link.from)),
          policy.rolesOf('user', link.from).has(link.role) ||
            f.or(this.feeders(link).map((earlier) => within(earlier, links - 1))),
        ]),
      );
    return within(last, behind.size);
  }

  private isCurrent({ startsAt, stopsAt }: TimedDelegation): Test {
    const { f } = this;
    const now = (relation: string, ms: number): Test =>
      !Number.isFinite(ms) ||
      f.call(`dateTime-${relation}`, [
        f.only(TERMS.dateTime, 'dateTime'),
        f.value('dateTime', formatValue('dateTime', momentAt('dateTime', ms))),
      ]);
    return startsAt < stopsAt && f.and([now('greater-than-or-equal', startsAt), now('less-than', stopsAt)]);
  }

  private once(key: string, make: () => Test): Test {
    return obtain(this.tests, key, make);
  }
}
