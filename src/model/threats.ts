import { find, nameIn, nameOf } from './lookup';
import type { AdminRule, Model, Threat } from './model';
import { capitalised, counted, listed } from './words';

export function describeAttackers(model: Model, { attackers, stolen }: Threat): string {
  const names = (ids: string[]): string => listed(ids.map((id) => nameOf(model, 'user', id)));
  const loot = stolen.length > 0 ? ` with the credentials of ${names(stolen)}` : '';
  switch (attackers.kind) {
    case 'outsider':
      return `an outsider${loot}`;
    case 'users':
      return (names(attackers.users) || 'someone') + loot;
    case 'role':
      return `any ${attackers.count === 1 ? 'one holder' : counted(attackers.count, 'holder')} of ${nameOf(model, 'role', attackers.role)}${loot}`;
    case 'any':
      return `any ${attackers.count === 1 ? 'one user' : counted(attackers.count, 'user')}${loot}`;
    case 'everyone':
      return 'everyone together';
  }
}

/** What the attackers try to do, as a verb phrase. */
export function describeGoal(model: Model, { goal, condition, others, attackers }: Threat): string {
  const alone = others === 'idle' && attackers.kind !== 'everyone' ? ', with nobody’s help' : '';
  const when = (condition === undefined ? '' : ` when ${condition}`) + alone;
  const quoted = (names: string[], joiner: 'and' | 'or'): string =>
    listed(
      names.map((name) => `“${name}”`),
      joiner,
    );
  if ('operations' in goal) {
    const what = quoted(
      goal.operations.map((id) => nameOf(model, 'operation', id)),
      'or',
    );
    return (
      (goal.kind === 'operation'
        ? `do ${what || 'any operation'}`
        : `pass a result off as ${what || 'another'}`) + when
    );
  }
  if (goal.kind === 'roles') {
    const { holder } = goal;
    const roles = listed(goal.roles.map((id) => nameOf(model, 'role', id))) || '…';
    if (holder.kind === 'attacker') return `come to hold ${roles}${when}`;
    return `get ${holder.kind === 'user' ? nameOf(model, 'user', holder.id) : 'someone'} the ${goal.roles.length > 1 ? 'roles' : 'role'} ${roles}${when}`;
  }
  const { places = [], transitions = [] } = find(model, 'workflow', goal.workflow) ?? {};
  if (goal.kind === 'place') return `get a case to “${nameIn(places, goal.place)}”${when}`;
  return `do ${
    quoted(
      goal.tasks.map((id) => nameIn(transitions, id)),
      'and',
    ) || '…'
  } in one case${when}`;
}

export function describeThreat(model: Model, threat: Threat): string {
  return (
    threat.name || capitalised(`can ${describeAttackers(model, threat)} ${describeGoal(model, threat)}?`)
  );
}

export function describeAdminRule(model: Model, { admin, action, role, holds, lacks }: AdminRule): string {
  const names = (ids: string[], joiner?: 'or'): string =>
    listed(
      ids.map((id) => nameOf(model, 'role', id)),
      joiner,
    );
  const whom = [
    holds.length > 0 && `with ${names(holds)}`,
    lacks.length > 0 && `without ${names(lacks, 'or')}`,
  ]
    .filter(Boolean)
    .join(' and ');
  return `${names([admin])} may ${action} ${names([role])} ${action === 'give' ? 'to' : 'from'} anyone ${whom}`.trim();
}

/** For an attack that takes no step, as a sentence. */
export function describeHolding(
  model: Model,
  holding: { user: string; roles: string[] } | undefined,
): string {
  if (!holding) return '';
  return `${nameOf(model, 'user', holding.user)} already holds ${listed(holding.roles.map((id) => nameOf(model, 'role', id)))}.`;
}
