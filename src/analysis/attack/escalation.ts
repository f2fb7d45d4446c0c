import { policyOf, type Policy } from '../../engine/decision/policy';
import { closure } from '../../engine/organisation/graph';
import { find } from '../../model/lookup';
import { groupBy, obtain } from '../../model/memo';
import type { AdminRule, Model } from '../../model/model';
import type { Budget, Search, StopReason } from '../search';

export interface EscalationQuestion {
  roles: readonly string[];
  /** Who may use administrative rules, and who counts as reaching the goal. */
  attackers: ReadonlySet<string>;
  holders: ReadonlySet<string>;
}

export interface RuleUse {
  user: string;
  rule: AdminRule;
  target: string;
}

export type Escalation = { states: number; rules: AdminRule[] } & (
  | { kind: 'found'; uses: RuleUse[]; holder: string }
  | { kind: 'exhausted' }
  | { kind: 'stopped'; reason: StopReason }
);

/** Users with the same roles and the same standing in the question. */
interface Peers {
  users: string[];
  direct: readonly string[];
  /** What their positions give them, which no rule can take. */
  fixed: ReadonlySet<string>;
  acts: boolean;
  counts: boolean;
}

/** Reaching `roles` and then using the rules of `tail` in order, on the same user, reaches the goal. */
interface Subgoal {
  roles: readonly string[];
  tail: RuleUse['rule'][];
}

/** The search for goals about roles, in a model where only administrative rules change anything. */
export function* escalate(model: Model, question: EscalationQuestion, budget: Budget): Search<Escalation> {
  const policy = policyOf(model);
  const standing = ({ id, status }: Model['users'][number]): boolean[] => [
    question.attackers.has(id) && status === 'active',
    question.holders.has(id),
  ];
  const peers = [
    ...groupBy(model.users, (user) => JSON.stringify([user.positions, user.roles, standing(user)])).values(),
  ].map((users): Peers => {
    const [acts, counts] = standing(users[0]!) as [boolean, boolean];
    const fixed = new Set(users[0]!.positions.flatMap((id) => [...policy.rolesOf('position', id)]));
    return { users: users.map(({ id }) => id), direct: users[0]!.roles, fixed, acts, counts };
  });
  const rules = new RuleIndex(policy, peers);

  let best: { uses: RuleUse[]; holder: string } | undefined;
  const tally = { states: 0 };
  const consulted = new Set<AdminRule>();
  for (const { roles, tail } of rules.subgoals({ roles: question.roles, tail: [] })) {
    const slice = new Slice(rules, roles, tally, budget);
    for (const rule of [...tail, ...slice.rules.map((each) => each.rule)]) consulted.add(rule);
    const result = yield* slice.search((best?.uses.length ?? Infinity) - tail.length - 1);
    if (typeof result === 'string') return { kind: 'stopped', reason: result, ...tally, rules: [] };
    if (!result) continue;
    const ending = tail.map((rule) => ({ rule, user: rules.keeperOf(rule.admin)!, target: result.holder }));
    best = { holder: result.holder, uses: [...result.uses, ...ending] };
  }
  return { ...(best ? { kind: 'found', ...best } : { kind: 'exhausted' }), ...tally, rules: [...consulted] };
}

class RuleIndex {
  private readonly byRole: Map<string, AdminRule[]>;
  private readonly seniors = new Map<string, string[]>();
  private readonly keepers = new Map<string, string | null>();

  constructor(
    readonly policy: Policy,
    readonly peers: readonly Peers[],
  ) {
    this.byRole = groupBy(
      policy.model.adminRules.filter(({ role }) => find(policy.model, 'role', role)),
      ({ action, role }) => `${action} ${role}`,
    );
  }

  /** The roles that include this one, itself too. */
  seniorsOf(role: string): string[] {
    const { graph } = this.policy;
    return obtain(this.seniors, role, () => {
      const node = graph.node('role', role);
      return node
        ? [...closure(node, (each) => graph.previous(each).filter(({ kind }) => kind === 'role'))].map(
            ({ id }) => id,
          )
        : [];
    });
  }

  /** The rules that can make someone gain a role, or lose it. */
  changing(action: AdminRule['action'], role: string): AdminRule[] {
    return this.seniorsOf(role).flatMap((senior) => this.byRole.get(`${action} ${senior}`) ?? []);
  }

  /** An attacker who holds the role and can never lose it. */
  keeperOf(role: string): string | undefined {
    const safe = this.seniorsOf(role).filter((senior) => !this.byRole.has(`take ${senior}`));
    const keeps = ({ acts, fixed, direct }: Peers): boolean =>
      acts && (fixed.has(role) || direct.some((each) => safe.includes(each)));
    return obtain(this.keepers, role, () => this.peers.find(keeps)?.users[0] ?? null) ?? undefined;
  }

  /**
   * Splits a goal by the rule that first grants it, where that rule asks only for roles and can always be used.
   * Each part then needs far fewer roles than all of them together.
   */
  subgoals(goal: Subgoal): Subgoal[] {
    const [role] = goal.roles;
    if (role === undefined || goal.roles.length > 1 || goal.tail.length >= 3) return [goal];
    const givers = this.changing('give', role);
    const held = this.peers.some(
      ({ counts, fixed, direct }) =>
        counts && (fixed.has(role) || direct.some((each) => this.seniorsOf(role).includes(each))),
    );
    if (held || givers.some(({ admin, lacks }) => lacks.length > 0 || this.keeperOf(admin) === undefined))
      return [goal];
    return givers.flatMap((rule) => this.subgoals({ roles: rule.holds, tail: [rule, ...goal.tail] }));
  }
}

/** One user's part of a state. Equal ones are one object. */
interface Holding {
  id: number;
  /** Bit masks over the slice's roles. */
  direct: bigint;
  fixed: bigint;
  held: bigint;
  acts: boolean;
  counts: boolean;
}

interface Visit {
  /** The users who have been changed, with what they now hold. */
  changed: readonly { user: string; holding: Holding }[];
  before?: Visit;
  use?: RuleUse;
}

/** A goal with only the rules that can matter to it: gifts of roles that help, and removals of roles that hinder. */
class Slice {
  readonly rules: {
    rule: AdminRule;
    admin: bigint;
    holds: bigint;
    lacks: bigint;
    bit: bigint;
    keeper?: string;
  }[];
  private readonly bits = new Map<string, bigint>();
  private readonly holdings = new Map<string, Holding>();
  private readonly includes: [bigint, bigint][];
  private readonly goal: bigint;
  private readonly groups: { holding: Holding; users: string[] }[];

  constructor(
    index: RuleIndex,
    roles: readonly string[],
    private readonly tally: { states: number },
    private readonly budget: Budget,
  ) {
    const wanted = new Set(roles.map((role) => `give ${role}`));
    const relevant = new Set<AdminRule>();
    for (const want of wanted) {
      for (const rule of index.changing(want.slice(0, 4) as AdminRule['action'], want.slice(5))) {
        relevant.add(rule);
        for (const role of [...rule.holds, ...(index.keeperOf(rule.admin) === undefined ? [rule.admin] : [])])
          wanted.add(`give ${role}`);
        for (const role of rule.lacks) wanted.add(`take ${role}`);
      }
    }
    const tested = [...new Set([...wanted].map((want) => want.slice(5)))];
    for (const role of tested.flatMap((each) => [each, ...index.seniorsOf(each)]))
      obtain(this.bits, role, () => 1n << BigInt(this.bits.size));
    this.includes = tested.map((role) => [this.mask(index.seniorsOf(role)), this.mask([role])]);
    this.goal = this.mask(roles);
    this.rules = [...relevant].map((rule) => ({
      rule,
      keeper: index.keeperOf(rule.admin),
      admin: this.mask([rule.admin]),
      holds: this.mask(rule.holds),
      lacks: this.mask(rule.lacks),
      bit: this.mask([rule.role]),
    }));

    // Someone who cannot be the holder matters only as an administrator, and only if one has to be made.
    const needsAdmins = this.rules.some(({ keeper }) => keeper === undefined);
    const peers = index.peers.filter(({ acts, counts }) => counts || (acts && needsAdmins));
    const alike = groupBy(peers, ({ direct, fixed, acts, counts }) =>
      this.holding(this.mask(direct), this.mask([...fixed]), acts && needsAdmins, counts),
    );
    this.groups = [...alike].map(([holding, each]) => ({
      holding,
      users: each.flatMap(({ users }) => users),
    }));
    this.mostChanged = needsAdmins ? Infinity : 1;
  }

  private readonly mostChanged: number;

  /** A shortest way of at most `mostSteps` steps, nothing if there is none, or why the search stopped. */
  *search(mostSteps: number): Search<{ uses: RuleUse[]; holder: string } | StopReason | undefined> {
    if (mostSteps < 0) return undefined;
    const already = this.groups.find(({ holding }) => this.wins(holding));
    if (already) return { uses: [], holder: already.users[0]! };
    const possible = yield* this.withEndlessUsers();
    if (possible !== true) return possible || undefined;

    let level: Visit[] = [{ changed: [] }];
    const seen = new Set<string>();
    for (let steps = 1; steps <= mostSteps && level.length > 0; steps++) {
      const next: Visit[] = [];
      for (const before of level) {
        const fresh = this.groups.flatMap(({ holding, users }) => {
          const user = users.find((each) => !before.changed.some((other) => other.user === each));
          return user === undefined ? [] : [{ user, holding }];
        });
        const everyone = [...before.changed, ...fresh];
        for (const { user: target, holding } of before.changed.length < this.mostChanged
          ? everyone
          : before.changed) {
          for (const each of this.rules) {
            const after = this.apply(each, holding);
            const user =
              after &&
              (each.keeper ??
                everyone.find((other) => other.holding.acts && other.holding.held & each.admin)?.user);
            if (!after || user === undefined) continue;
            const visit = {
              before,
              use: { user, target, rule: each.rule },
              changed: [
                ...before.changed.filter((other) => other.user !== target),
                { user: target, holding: after },
              ],
            };
            if (this.wins(after)) return { uses: usesOf(visit), holder: target };
            const key = this.keyOf(visit);
            if (seen.has(key)) continue;
            seen.add(key);
            next.push(visit);
            const stop = yield* this.count(seen.size);
            if (stop) return stop;
          }
        }
      }
      level = next;
    }
    return undefined;
  }

  /** Whether the goal is reached if each kind of user exists without end, so that no administrator is ever lost. */
  private *withEndlessUsers(): Search<boolean | StopReason> {
    const reached = new Set(this.groups.map(({ holding }) => holding));
    for (let available = -1n, admins = 0n; available !== admins;) {
      available = admins;
      for (const holding of reached) {
        if (this.wins(holding)) return true;
        if (holding.acts) admins |= holding.held;
        for (const each of this.rules) {
          const after = (each.keeper !== undefined || available & each.admin) && this.apply(each, holding);
          if (!after || reached.has(after)) continue;
          reached.add(after);
          const stop = yield* this.count(reached.size);
          if (stop) return stop;
        }
      }
    }
    return false;
  }

  /** How many users more or fewer than at the start are in each holding. Who they are does not matter. */
  private keyOf({ changed }: Visit): string {
    if (this.mostChanged === 1) return String(changed[0]!.holding.id);
    const surplus = new Map<number, number>();
    for (const { user, holding } of changed) {
      const origin = this.groups.find(({ users }) => users.includes(user))!.holding;
      surplus.set(origin.id, (surplus.get(origin.id) ?? 0) - 1);
      surplus.set(holding.id, (surplus.get(holding.id) ?? 0) + 1);
    }
    return [...surplus]
      .filter(([, count]) => count !== 0)
      .sort(([a], [b]) => a - b)
      .join(' ');
  }

  private *count(held: number): Search<StopReason | undefined> {
    if (++this.tally.states > this.budget.maxStates) return 'states';
    if (held * 2000 > this.budget.maxBytes) return 'memory';
    return this.tally.states % 500 === 0 ? yield this.tally.states : undefined;
  }

  private apply(
    { rule, holds, lacks, bit }: Slice['rules'][number],
    { direct, fixed, held, acts, counts }: Holding,
  ): Holding | undefined {
    if ((held & holds) !== holds || held & lacks) return undefined;
    const next = rule.action === 'give' ? direct | bit : direct & ~bit;
    return next === direct ? undefined : this.holding(next, fixed, acts, counts);
  }

  private wins({ counts, held }: Holding): boolean {
    return counts && (held & this.goal) === this.goal;
  }

  private holding(direct: bigint, fixed: bigint, acts: boolean, counts: boolean): Holding {
    return obtain(this.holdings, `${direct} ${fixed} ${acts} ${counts}`, () => {
      const held = this.includes.reduce((all, [seniors, bit]) => (direct & seniors ? all | bit : all), fixed);
      return { id: this.holdings.size, direct, fixed, held, acts, counts };
    });
  }

  private mask(roles: readonly string[]): bigint {
    return roles.reduce((mask, role) => mask | (this.bits.get(role) ?? 0n), 0n);
  }
}

function usesOf(last: Visit): RuleUse[] {
  const uses = [];
  for (let visit: Visit | undefined = last; visit?.use; visit = visit.before) uses.unshift(visit.use);
  return uses;
}
