import { mentions } from '../../../engine/condition/condition';
import { conditionOf, type Policy } from '../../../engine/decision/policy';
import type { Effect } from '../../../engine/xacml/combining';
import { TERMS } from '../../../engine/xacml/vocabulary';
import { InputError } from '../../../model/input-error';
import { label } from '../../../model/lookup';
import { groupBy, obtain } from '../../../model/memo';
import type { ExecutionType, Operation, Regulation } from '../../../model/model';
import { Authority } from './authority';
import { Conditions } from './conditions';
import { Formulas, Untranslatable, type Test } from './formula';

export interface ExportedRule {
  id: string;
  effect: Effect;
  description: string;
  /** The operation in its target. */
  operation?: string;
  condition: Test;
}

/** Adds an entry to the list of each key that it names. */
function indexBy<Item>(
  items: readonly Item[],
  keysOf: (item: Item) => readonly string[],
): (key: string) => Item[] {
  const index = new Map<string, Item[]>();
  for (const item of items) for (const key of keysOf(item)) obtain(index, key, () => []).push(item);
  return (key) => index.get(key) ?? [];
}

/** The four layers as rules, of which any Deny overrides every Permit. */
export class Rules {
  private readonly f = new Formulas();
  private readonly authority: Authority;
  private readonly conditions: Conditions;
  private readonly met = new Map<string, Test>();
  private readonly members;
  private readonly seniors;
  private readonly permitting;

  constructor(private readonly policy: Policy) {
    const { users, roles } = policy.model;
    this.authority = new Authority(this.f, policy);
    this.conditions = new Conditions(this.f, policy, this.authority);
    this.members = indexBy(users, ({ groups }) => groups);
    this.seniors = indexBy(roles, ({ inherits }) => inherits);
    this.permitting = indexBy(roles, ({ operations }) => operations);
  }

  /** @throws InputError, Untranslatable */
  all(): ExportedRule[] {
    const { operations, workflows } = this.policy.model;
    const duties = workflows.flatMap((workflow) =>
      workflow.constraints.map((constraint): ExportedRule => ({
        id: `layer 3, ${workflow.id}, ${constraint.id}`,
        effect: 'Deny',
        description: `The ${constraint.kind} constraint “${label(constraint)}” of “${label(workflow)}” is broken.`,
        condition: this.authority.breaks(workflow, constraint),
      })),
    );
    return [
      ...this.admission(),
      ...duties,
      ...operations.flatMap((operation) => this.about(operation)),
    ].filter(({ condition }) => condition !== false);
  }

  private admission(): ExportedRule[] {
    const { f, authority } = this;
    const { users, workflows } = this.policy.model;
    const isTrue = (term: typeof TERMS.history): Test =>
      f.and([f.hasCount(1, term, 'boolean'), f.only(term, 'boolean')]);
    const unless = (id: string, description: string, tests: Test[]): ExportedRule => ({
      id,
      effect: 'Deny',
      description,
      condition: f.not(f.and(tests)),
    });
    const isOutside = f.and([f.hasCount(0, TERMS.workflow), f.hasCount(0, TERMS.task)]);
    const isTask = f.or(
      workflows.map((each) =>
        authority.isTask(
          each,
          each.transitions.map(({ id }) => id),
        ),
      ),
    );
    return [
      unless(
        'incomplete request',
        'A request has one actor, one operation and one time. One in an instance names a task of the model, and gives the history.',
        [
          f.hasCount(1, TERMS.user),
          f.hasCount(1, TERMS.operation),
          f.hasCount(1, TERMS.dateTime, 'dateTime'),
          f.or([
            isOutside,
            f.and([f.hasCount(1, TERMS.workflow), f.hasCount(1, TERMS.task), isTask, isTrue(TERMS.history)]),
          ]),
        ],
      ),
      unless('layer 1', 'The actor is unknown, disabled or not authenticated.', [
        isTrue(TERMS.authenticated),
        authority.actorIn(users.filter(({ status }) => status === 'active').map(({ id }) => id)),
      ]),
    ];
  }

  private about(operation: Operation): ExportedRule[] {
    const { f, authority } = this;
    const { id } = operation;
    const entries = groupBy(
      this.policy.entriesFor(id).filter(({ standIn }) => !standIn),
      ({ effect }) => effect,
    );
    const listed = (effect: 'permit' | 'deny'): Test =>
      authority.actorIn(
        (entries.get(effect) ?? []).flatMap(({ subject }) =>
          subject.kind === 'user' ? [subject.id] : this.members(subject.id).map((user) => user.id),
        ),
      );
    const grant = (type: ExecutionType, holders: (role: string) => Test, other: Test): Test => {
      const covering = this.policy
        .regulationsFor(id)
        .filter(({ scope }) => scope.executionTypes.length === 0 || scope.executionTypes.includes(type));
      const meets = (role?: string): Test[] =>
        covering
          .filter(({ scope }) => (role === undefined ? scope.roles.length === 0 : scope.roles.includes(role)))
          .map((each) => this.meets(each, id));
      const usable = this.usableRoles(id, (role) => f.and([f.not(authority.excluded(role)), ...meets(role)]));
      // Roles that are usable on the same terms share them.
      const ways = [...groupBy(usable, ([, terms]) => terms)].map(([terms, roles]) =>
        f.and([f.or(roles.map(([role]) => holders(role))), terms]),
      );
      const granted = f.or([...ways, other]);
      return granted && f.and([granted, ...meets()]);
    };
    const rule = (name: string, effect: Effect, description: string, condition: Test): ExportedRule => ({
      id: `${name}, ${id}`,
      effect,
      description,
      operation: id,
      condition,
    });
    const title = `“${label(operation)}”`;
    return [
      rule('layer 2', 'Deny', `The access list forbids ${title}.`, listed('deny')),
      rule(
        'own',
        'Permit',
        `A role or the access list grants ${title}, and the regulations in scope are met.`,
        grant('own', (role) => authority.assigned(role), listed('permit')),
      ),
      rule(
        'delegated',
        'Permit',
        `A delegation grants ${title}, and the regulations in scope are met.`,
        grant(
          'delegated',
          (role) => f.or((authority.lent.get(role) ?? []).map((each) => authority.borrows(each))),
          false,
        ),
      ),
    ];
  }

  /** For each role that leads to the operation, when some path from it passes open roles alone. Juniors come first. */
  private usableRoles(operation: string, isOpen: (role: string) => Test): Map<string, Test> {
    const { f } = this;
    const direct = new Set(this.permitting(operation));
    const waiting = new Map([...direct].map((role) => [role, 0]));
    for (const { id } of waiting.keys())
      for (const senior of this.seniors(id)) waiting.set(senior, (waiting.get(senior) ?? 0) + 1);
    const ready = [...direct].filter((role) => waiting.get(role) === 0);
    const usable = new Map<string, Test>();
    for (const role of ready) {
      f.spend(role.inherits.length + 1);
      const onward = direct.has(role) || f.or(role.inherits.map((junior) => usable.get(junior) ?? false));
      usable.set(role.id, f.and([isOpen(role.id), onward]));
      for (const senior of this.seniors(role.id))
        if (waiting.set(senior, waiting.get(senior)! - 1).get(senior) === 0) ready.push(senior);
    }
    return usable;
  }

  private meets(regulation: Regulation, operation: string): Test {
    const refuse = (reason: string): InputError =>
      new InputError(`the regulation “${label(regulation)}” cannot be written in XACML: ${reason}`);
    if (regulation.xacml)
      throw refuse(
        'it is an XACML policy already, and reads attributes that the export does not check. Export without it, and enforce the two together',
      );
    const condition = conditionOf(regulation);
    if (condition.kind === 'invalid')
      throw refuse(`its condition is not valid (${condition.fault.message.replace(/\.$/, '')})`);
    const key = mentions(condition, 'operation') ? `${regulation.id} for ${operation}` : regulation.id;
    try {
      return obtain(this.met, JSON.stringify([regulation.id, key]), () =>
        this.f.named(`meets the regulation ${key}`, this.conditions.met(condition, operation)),
      );
    } catch (error) {
      throw error instanceof Untranslatable
        ? refuse(`in ${this.conditions.culprit ?? condition.source}, ${error.message}`)
        : error;
    }
  }
}
