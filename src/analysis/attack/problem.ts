import { compileCondition, mentions, type Condition } from '../../engine/condition/condition';
import { conditionOf, LOOKUPS, policyOf } from '../../engine/decision/policy';
import { netOf } from '../../engine/net/net';
import { guardOf } from '../../engine/workflow/guards';
import { World } from '../../engine/workflow/world';
import { outsiderIn } from '../../model/ids';
import type { Depth } from '../../model/layers';
import { byId, find, indexOfId } from '../../model/lookup';
import type { Attributes, Effect, Model, Threat, Transition, Workflow } from '../../model/model';
import { parseTime } from '../../model/time';
import { classify, type UserClass } from './cast';
import { Splitting } from './splitting';

const DAY = 86_400_000;

/** When a witness takes place if any time would do. It is fixed, so that the same model gives the same witness. */
export function usualMoment({ asOf }: Model): number {
  return parseTime(asOf ?? '') ?? Date.UTC(2026, 0, 1);
}

export function effectsOf({ transitions }: Workflow): Effect[] {
  return transitions.flatMap(({ effects = [] }) => effects);
}

export function taskOperations({ workflows }: Model): Set<string> {
  return new Set(
    workflows.flatMap(({ transitions }) => transitions.flatMap(({ operation }) => operation ?? [])),
  );
}

export function conditionIn({ condition }: Threat): Condition | undefined {
  return condition === undefined ? undefined : compileCondition(condition, LOOKUPS);
}

/** Whether a transition is one at which the goal can be reached. */
export function servesGoal({ goal }: Threat, workflow: Workflow, { id, operation }: Transition): boolean {
  if ('operations' in goal)
    return operation !== undefined && (goal.operations.length === 0 || goal.operations.includes(operation));
  if (goal.kind === 'roles' || goal.workflow !== workflow.id) return false;
  if (goal.kind === 'tasks') return goal.tasks.includes(id);
  const { outputs } = netOf(workflow).transitions[indexOfId(workflow.transitions, id)!]!;
  return outputs.some(({ place }) => workflow.places[place]!.id === goal.place);
}

/** The workflows in which the goal can be reached, and then those that can give a role which it needs. */
export function workflowsBearingOn(model: Model, threat: Threat): Workflow[] {
  const [{ goal }, policy] = [threat, policyOf(model)];
  const arenas = arenasOf(model, threat);
  const operations = new Set([
    ...('operations' in goal ? goal.operations : []),
    ...arenas.flatMap(({ transitions }) => transitions.flatMap(({ operation }) => operation ?? [])),
  ]);
  const isNeeded = (role: string): boolean =>
    goal.kind === 'roles'
      ? goal.roles.includes(role)
      : find(model, 'role', role)!.operations.some((id) => operations.has(id));
  const helps = (effect: Effect): boolean =>
    effect.kind === 'give' &&
    (effect.target.from !== 'model' || [...policy.rolesOf(effect.what, effect.target.id)].some(isNeeded));
  return [...new Set([...arenas, ...model.workflows.filter((workflow) => effectsOf(workflow).some(helps))])];
}

/** The workflows in which the goal can be reached. */
export function arenasOf({ workflows }: Model, threat: Threat): Workflow[] {
  const { goal } = threat;
  return workflows.filter(
    (workflow) =>
      ('workflow' in goal && goal.workflow === workflow.id) ||
      workflow.transitions.some((each) => servesGoal(threat, workflow, each)),
  );
}

/** A threat, cut down to a finite question: a few users for each class, and a few values and times for all. */
export class AttackProblem {
  readonly condition: Condition | undefined;
  /** The workflows in which the goal can be reached, and those that can change the organisation. */
  readonly arenas: Workflow[];
  readonly helpers: Workflow[];
  /** The goal's operations that no task is bound to. They are done on their own. */
  readonly loose: string[];
  readonly classes: UserClass[];
  /** The members of each class who take part. */
  readonly cast: string[][];
  /** Some class has more members than take part, and it is not proved that they would add nothing. */
  readonly castIsShort: boolean;
  /** Whether anyone may lend a role, or pass a lent one on. */
  readonly canLend: boolean;
  /** Whether anything can change the organisation. */
  readonly fluid: boolean;
  readonly world: World;
  /** Those who are attackers from the start, and those of whom up to `recruits` may join. */
  readonly controlled: ReadonlySet<string>;
  readonly recruitable: ReadonlySet<string>;
  readonly recruits: number;
  readonly splitting: Splitting;
  /** The start of each stretch of time, and the moment that stands for it. */
  readonly starts: number[];
  readonly moments: number[];
  /** Whether a condition can tell who did a task that no constraint covers. */
  readonly remembersAll: boolean;
  readonly dataNamesUsers: boolean;

  constructor(
    readonly model: Model,
    readonly threat: Threat,
    readonly depth: Depth,
  ) {
    const { goal, attackers, stolen } = threat;
    this.condition = conditionIn(threat);
    this.arenas = arenasOf(model, threat);
    this.helpers = model.workflows.filter((workflow) => effectsOf(workflow).length > 0);
    const bound = taskOperations(model);
    const wanted =
      goal.kind !== 'operation'
        ? []
        : goal.operations.length > 0
          ? goal.operations
          : model.operations.map(({ id }) => id);
    this.loose = wanted.filter((operation) => !bound.has(operation));

    const workflows = [...new Set([...this.arenas, ...this.helpers])];
    const settings = [...workflows, ...(this.loose.length > 0 ? [undefined] : [])].map((workflow) => ({
      fields: workflow?.fields ?? [],
      conditions: this.conditionsIn(workflow),
    }));
    const conditions = [
      ...new Set([
        ...settings.flatMap((each) => each.conditions),
        ...(this.condition ? [this.condition] : []),
      ]),
    ];
    this.remembersAll =
      conditions.some((each) => mentions(each, 'instance')) ||
      model.exclusions.some(({ kind }) => kind === 'dynamic');
    this.canLend =
      model.roles.some(({ delegable }) => delegable) || model.delegations.some(({ passOn }) => passOn);
    this.fluid = this.helpers.length + model.adminRules.length > 0 || this.canLend;

    // In a fixed organisation a run needs, of one class, at most a colleague and an attacker for each task,
    // and those whom the case data name: whoever did a task once can do it each time round.
    const fields = workflows.flatMap((workflow) => workflow.fields);
    const most =
      2 * Math.max(0, ...workflows.map((each) => each.transitions.length)) +
      fields.filter(({ type }) => type === 'user').length +
      2;
    // Text can spell an id, if a condition compares it with one.
    this.dataNamesUsers =
      fields.some(({ type }) => type === 'user') || conditions.some(({ source }) => /\bid\b/.test(source));
    this.classes = classify(model, conditions, threat);
    const members = this.classes.map((each) => each.members.slice(0, most));
    this.cast = members.map((users) => users.map(({ id }) => id));
    const cut = this.classes.some((each) => each.members.length > most);
    this.castIsShort = cut && (this.fluid || this.remembersAll);
    this.world = World.of(cut ? { ...model, users: members.flat() } : model);

    const policy = policyOf(this.world.document);
    const everyone = this.cast.flat();
    const given = {
      outsider: [outsiderIn(model)],
      users: attackers.kind === 'users' ? attackers.users : [],
      everyone,
      role: [],
      any: [],
    }[attackers.kind];
    this.controlled = new Set([...given, ...stolen]);
    this.recruits = 'count' in attackers ? attackers.count : 0;
    this.recruitable = new Set(
      everyone.filter(
        (user) =>
          attackers.kind === 'any' ||
          (attackers.kind === 'role' && policy.rolesOf('user', user).has(attackers.role)),
      ),
    );

    // Where a request has no such field, the attribute is free and needs splitting like any other.
    const isFinite = (name: string, condition: Condition): boolean =>
      settings.every(
        (each) =>
          !each.conditions.includes(condition) ||
          !['number', 'text', 'time', undefined].includes(byId(each.fields, name)?.type),
      );
    this.splitting = new Splitting(policy, conditions, isFinite);
    const usual = usualMoment(model);
    const edges = model.delegations.flatMap(({ start, end, revokedAt }) =>
      [start, end, revokedAt].flatMap((time) => parseTime(time ?? '') ?? []),
    );
    this.starts = this.splitting.moments(edges, usual);
    this.moments = this.starts.map((start, index) => {
      const end = this.starts[index + 1] ?? Infinity;
      if (start <= usual && usual < end) return usual;
      return index > 0 ? start : end - DAY;
    });
  }

  /** The conditions that can be tested on an instance's data or, with no workflow, on a loose operation's. */
  private conditionsIn(workflow: Workflow | undefined): Condition[] {
    const guards = workflow?.transitions.flatMap((each) => guardOf(each) ?? []) ?? [];
    const operations =
      workflow?.transitions.flatMap(({ operation }) =>
        operation === undefined ? [] : [operation, ...this.disguisesOf(operation)],
      ) ?? this.loose;
    const own = [...guards, ...(this.condition ? [this.condition] : [])];
    // A guard can ask the engine about any operation.
    const regulations = own.some(({ source }) => source.includes('permitted'))
      ? this.model.regulations
      : operations.flatMap((operation) => policyOf(this.model).regulationsFor(operation));
    return [...own, ...(this.depth === 4 ? regulations.map(conditionOf) : [])];
  }

  dataFor(workflow: Workflow | undefined): Generator<Attributes> {
    const operands = (workflow ? effectsOf(workflow) : []).flatMap((effect) =>
      effect.kind === 'disable' ? [effect.user] : [effect.user, effect.target, effect.until],
    );
    return this.splitting.data(
      workflow?.fields ?? [],
      this.conditionsIn(workflow),
      new Set(operands.flatMap((operand) => (operand?.from === 'field' ? [operand.id] : []))),
    );
  }

  /** Why the values tried for a transition's effects may not stand for all, if so. */
  effectDoubt(workflow: Workflow, { effects = [] }: Transition): string | undefined {
    for (const effect of effects) {
      const operands =
        effect.kind === 'disable'
          ? { user: effect.user }
          : { user: effect.user, [effect.what]: effect.target, time: effect.until };
      for (const [type, operand] of Object.entries(operands)) {
        if (operand?.from !== 'field') continue;
        const field = byId(workflow.fields, operand.id);
        if (field?.type !== type && field?.type !== 'choice')
          return `an effect reads “${operand.id}”, which is not declared as a ${type}`;
        if (type === 'time' && this.splitting.reads(operand.id))
          return `an effect ends at “${operand.id}”, which a condition reads too`;
      }
    }
    return undefined;
  }

  /** The operations whose result passes as this one's. */
  disguisesOf(operation: string | undefined): string[] {
    if (operation === undefined || !find(this.model, 'operation', operation)) return [];
    return this.model.operations.filter(({ passesAs }) => passesAs.includes(operation)).map(({ id }) => id);
  }
}
