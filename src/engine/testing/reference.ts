// The semantics written as plainly as possible: list every path and every grant, then filter. Exponential.
import { CONDITIONS } from '../../model/testing/arbitrary';

const get = (list, id) => list.find((item) => item.id === id);

/** Every path that starts at a node, as lists of [kind, id]. */
export function allPaths(model, kind, id) {
  const entity = get(model[`${kind}s`], id);
  if (!entity) return [];
  const next = [
    ...(entity.positions ?? []).map((each) => ['position', each]),
    ...(entity.inherits ?? []).map((each) => [kind, each]),
    ...(entity.roles ?? []).map((each) => ['role', each]),
    ...(entity.operations ?? []).map((each) => ['operation', each]),
  ];
  return [[], ...next.flatMap((node) => allPaths(model, ...node))].map((rest) => [[kind, id], ...rest]);
}

const pathsTo = (model, from, kind, id) =>
  allPaths(model, ...from).filter((path) => String(path.at(-1)) === String([kind, id]));
const reaches = (model, from, role) => pathsTo(model, from, 'role', role).length > 0;
const rolesOn = (path) => path.filter(([kind]) => kind === 'role').map(([, id]) => id);

/** Every list of givers that can stand behind a delegation. */
export function chains(model, delegation, at, used = []) {
  const { from, role, start, end, revokedAt } = delegation;
  const over = [end, revokedAt].some((time) => time && at >= Date.parse(time));
  if (used.includes(delegation) || over || (start && at < Date.parse(start))) return [];
  if (get(model.users, from)?.status !== 'active') return [];
  const passedOn = model.delegations
    .filter(
      (earlier) => earlier.to === from && earlier.passOn && reaches(model, ['role', earlier.role], role),
    )
    .flatMap((earlier) => chains(model, earlier, at, [...used, delegation]));
  return [...(reaches(model, ['user', from], role) ? [[]] : []), ...passedOn].map((givers) => [
    ...givers,
    from,
  ]);
}

function meetsDuties(model, request, grant) {
  const { user, at, instance } = request;
  const holds = (role) =>
    reaches(model, ['user', user], role) ||
    model.delegations.some(
      (d) => d.to === user && chains(model, d, at).length > 0 && reaches(model, ['role', d.role], role),
    );
  const used = (role) =>
    instance.history.some((execution) => execution.user === user && execution.roles.includes(role));
  for (const { kind, roles } of model.exclusions) {
    for (const role of grant.roles.filter((each) => roles.includes(each))) {
      const others = roles.filter((each) => each !== role);
      if (kind === 'static' && others.some(holds)) return false;
      if (
        kind === 'dynamic' &&
        instance &&
        others.some((other) => used(other) || reaches(model, ['role', role], other))
      )
        return false;
    }
  }
  return (instance?.constraints ?? []).every((constraint) => {
    if (!constraint.tasks.includes(instance.task)) return true;
    const earlier = instance.history.filter(({ task }) => constraint.tasks.includes(task));
    const users = [...new Set([user, ...earlier.map((execution) => execution.user)])];
    if (constraint.kind === 'binding') return users.length === 1;
    if (constraint.kind === 'at-most') return users.length <= constraint.users;
    if (constraint.kind === 'one-team')
      return constraint.teams.some((team) => users.every((each) => team.includes(each)));
    const others = earlier
      .filter(({ task }) => task !== instance.task)
      .flatMap((each) => [each.user, ...each.givers]);
    return ![user, ...grant.givers].some((party) => others.includes(party));
  });
}

export function referenceDecision(model, request, depth) {
  const { user, operation, credentials, at } = request;
  const deny = (layer) => ({ decision: 'deny', layer });
  const permit = (grants) => ({
    decision: 'permit',
    layer: depth,
    executionType: grants.some(({ type }) => type === 'own') ? 'own' : 'delegated',
  });
  const { mechanism, ticketMinutes } = model.systemAccess;
  const actor = get(model.users, user);

  if (actor?.status !== 'active' || credentials.kind === 'none' || !get(model.operations, operation))
    return deny(1);
  if (mechanism === 'kerberos' && credentials.kind !== 'valid') {
    const age = at - Date.parse(credentials.issued);
    if (!(age >= 0 && age < ticketMinutes * 60_000)) return deny(1);
  }
  if (depth === 1 && mechanism !== 'radius') return permit([{ type: 'own' }]);

  const entries = model.accessList
    .filter((entry) => entry.operation === operation && (!entry.standIn || depth <= 2))
    .filter(({ subject }) =>
      subject.kind === 'user' ? subject.id === user : actor.groups.includes(subject.id),
    );
  if (entries.some(({ effect }) => effect === 'deny')) return deny(Math.min(depth, 2));
  let grants = entries.map(() => ({ type: 'own', roles: [], givers: [] }));
  if (depth <= 2) return grants.length > 0 ? permit(grants) : deny(depth);

  for (const path of pathsTo(model, ['user', user], 'operation', operation))
    grants.push({ type: 'own', roles: rolesOn(path), givers: [] });
  for (const delegation of model.delegations.filter(({ to }) => to === user)) {
    for (const givers of chains(model, delegation, at)) {
      for (const path of pathsTo(model, ['role', delegation.role], 'operation', operation)) {
        grants.push({ type: 'delegated', roles: rolesOn(path), givers });
      }
    }
  }
  grants = grants.filter((grant) => meetsDuties(model, request, grant));
  if (grants.length === 0) return deny(3);
  if (depth === 3) return permit(grants);

  const within = (scope, items) => scope.length === 0 || items.some((item) => scope.includes(item));
  grants = grants.filter((grant) =>
    model.regulations
      .filter(
        ({ scope }) =>
          within(scope.operations, [operation]) &&
          within(scope.roles, grant.roles) &&
          within(scope.executionTypes, [grant.type]),
      )
      .every(({ condition }) => CONDITIONS.get(condition)(request)),
  );
  return grants.length > 0 ? permit(grants) : deny(4);
}
