import { decidingEntry } from '../../engine/decision/access-list';
import { rolesEverHeld, rolesHeld } from '../../engine/decision/delegation';
import { policyOf } from '../../engine/decision/policy';
import type { Request } from '../../engine/decision/request';
import { rule } from '../../engine/decision/rule';
import { byId, find, label } from '../../model/lookup';
import type { Model } from '../../model/model';
import { Observations, type Blocker } from './observations';
import { effectsOf, type AttackProblem } from './problem';

/** The roles that could come to anyone by an effect, a rule or a new delegation, whatever those require. */
function rolesInPlay(model: Model): Set<string> {
  const policy = policyOf(model);
  const gifts = model.workflows.flatMap(effectsOf).flatMap((effect) => {
    if (effect.kind !== 'give') return [];
    const ids =
      effect.target.from === 'model' ? [effect.target.id] : model[`${effect.what}s`].map(({ id }) => id);
    return ids.flatMap((id) => [...policy.rolesOf(effect.what, id)]);
  });
  const others = [
    ...model.adminRules.filter(({ action }) => action === 'give').map(({ role }) => role),
    ...model.roles.filter(({ delegable }) => delegable).map(({ id }) => id),
    ...model.delegations.filter(({ passOn }) => passOn).map(({ role }) => role),
  ];
  return new Set([...gifts, ...others.flatMap((role) => [...policy.rolesOf('role', role)])]);
}

/** The goal needs an attacker to be permitted an operation, and none ever can be. This holds for any number of users. */
export function nobodyIsEverPermitted(problem: AttackProblem): Blocker[] | undefined {
  const { model, threat, depth, controlled, recruitable, moments } = problem;
  const { goal } = threat;
  const policy = policyOf(problem.world.document);
  const inPlay = rolesInPlay(model);
  const seen = new Observations(problem);

  const neverPermitted = (operation: string): boolean =>
    [...controlled, ...recruitable].every((user) => {
      const request: Request = {
        user,
        operation,
        at: moments[0]!,
        attributes: {},
        credentials: { kind: 'valid' },
      };
      const ruling = rule(policy, request, depth, () => true);
      if (ruling.permitted) return false;
      // No run enables an account, or changes the access list or a group.
      if (ruling.layer >= 3) {
        const roles = [...rolesEverHeld(policy, user), ...inPlay];
        if (
          decidingEntry(policy, user, operation, depth) ||
          roles.some((role) => find(model, 'role', role)!.operations.includes(operation))
        )
          return false;
      }
      seen.refused(policy, request, ruling, true);
      return true;
    });

  let proved = false;
  if ('operations' in goal) {
    const wanted = goal.operations.length > 0 ? goal.operations : model.operations.map(({ id }) => id);
    proved = (goal.kind === 'operation' ? wanted : wanted.flatMap((each) => problem.disguisesOf(each))).every(
      neverPermitted,
    );
  } else if (goal.kind === 'tasks') {
    const operations = goal.tasks.flatMap((id) => byId(problem.arenas[0]!.transitions, id)!.operation ?? []);
    proved = operations.some((operation) =>
      [operation, ...problem.disguisesOf(operation)].every(neverPermitted),
    );
  }
  return proved ? seen.blockers() : undefined;
}

/** The goal is to hold two exclusive roles, nobody does yet, and every way to gain one is checked against that. */
export function exclusionIsKept(problem: AttackProblem): Blocker[] | undefined {
  const { model, threat, depth, cast, helpers } = problem;
  const { goal } = threat;
  if (goal.kind !== 'roles' || depth < 3) return undefined;
  // The end of a suspension, and a delegation, bring a role unchecked.
  if (helpers.flatMap(effectsOf).some((effect) => effect.kind === 'take' && effect.until)) return undefined;
  const policy = policyOf(problem.world.document);
  const lendable = [
    ...model.delegations.map(({ role }) => role),
    ...model.roles.filter(({ delegable }) => delegable).map(({ id }) => id),
  ];

  const kept = model.exclusions.find(
    ({ kind, roles }) =>
      kind === 'static' &&
      roles.filter((role) => goal.roles.includes(role)).length >= 2 &&
      !lendable.some((lent) => roles.some((role) => policy.rolesOf('role', lent).has(role))) &&
      cast.flat().every((user) => roles.filter((role) => rolesHeld(policy, user, 0).has(role)).length < 2),
  );
  return (
    kept && [
      {
        layer: 3,
        text: `Nobody is given a role that would break “${label(kept)}”.`,
        rule: { kind: 'exclusion', id: kept.id },
      },
    ]
  );
}
