import { testCondition } from '../../../engine/condition/condition';
import type { Scope } from '../../../engine/condition/evaluate';
import { Fields, Unevaluable } from '../../../engine/condition/values';
import { decidingEntry } from '../../../engine/decision/access-list';
import { rolesEverHeld } from '../../../engine/decision/delegation';
import { conditionOf, policyOf, type Policy } from '../../../engine/decision/policy';
import { requestScope } from '../../../engine/decision/scope';
import { BUILT_IN_NAMES } from '../../../model/identifiers';
import type { Depth } from '../../../model/layers';
import { find, own } from '../../../model/lookup';
import { obtain } from '../../../model/memo';
import type { Attributes, Model, Regulation, User } from '../../../model/model';

/** One position or role that a user may have of their own. */
export interface Slot {
  what: 'position' | 'role';
  target: string;
}

/** These follow from the time or from other people, which are not tracked. */
const UNTRACKED = ['roles', 'loggedIn', 'authenticated'];

function unsaid(): never {
  throw new Unevaluable('it is not tracked', true);
}

function coversEveryGrant({ scope, xacml }: Regulation): boolean {
  return !xacml && scope.roles.length + scope.executionTypes.length === 0;
}

/** One user's own positions and roles, and the most that they could be permitted with those. Equal ones are one object. */
export class Holdings {
  /** Their own, and every role that is lent to them at any time. */
  readonly roles: ReadonlySet<string>;
  private readonly policy: Policy;
  private readonly exact: Scope;
  private readonly fields: Fields;

  static of(model: Model, user: User, depth: Depth, known = new Map<string, Holdings>()): Holdings {
    const key = JSON.stringify([user.positions.toSorted(), user.roles.toSorted()]);
    return obtain(known, key, () => new Holdings(model, user, depth, known));
  }

  private constructor(
    private readonly model: Model,
    readonly user: User,
    private readonly depth: Depth,
    private readonly known: Map<string, Holdings>,
  ) {
    const policy = (this.policy = policyOf({ ...model, users: [user] }));
    this.roles = rolesEverHeld(policy, user.id);
    this.exact = requestScope(policy, {
      user: user.id,
      operation: '',
      attributes: {},
      at: 0,
      credentials: { kind: 'valid' },
    });
    const { get, keys } = this.exact.variable('actor') as Fields;
    this.fields = new Fields((key) => (UNTRACKED.includes(key) ? unsaid() : get(key)), keys);
  }

  with({ what, target }: Slot, held: boolean): Holdings {
    const others = this.user[`${what}s`].filter((id) => id !== target);
    const user = { ...this.user, [`${what}s`]: held ? [...others, target] : others };
    return Holdings.of(this.model, user, this.depth, this.known);
  }

  /** False only if the engine denies it whatever the time, the rest of the case data, and all users but `subject` are. */
  mayDo(operation: string, data: Attributes, subject: Holdings = this): boolean {
    const { policy, model, depth } = this;
    const isGranted =
      decidingEntry(policy, this.user.id, operation, depth)?.effect === 'permit' ||
      [...this.roles].some((role) => find(model, 'role', role)!.operations.includes(operation));
    const isUnmet = (regulation: Regulation): boolean =>
      coversEveryGrant(regulation) &&
      testCondition(conditionOf(regulation), this.scope(operation, data, subject)) === 'unmet';
    return isGranted && !(depth === 4 && policy.regulationsFor(operation).some(isUnmet));
  }

  private scope(operation: string, data: Attributes, subject: Holdings): Scope {
    return {
      call: (name, args) =>
        name === 'user'
          ? ([this, subject].find(({ user }) => user.id === args[0])?.fields ?? unsaid())
          : this.exact.call!(name, args),
      variable: (name) => {
        if (name === 'actor') return this.fields;
        if (name === 'operation') return operation;
        return (BUILT_IN_NAMES.includes(name) ? undefined : own(data, name)) ?? unsaid();
      },
    };
  }
}
