import fc from 'fast-check';
import { expect, test } from 'vitest';
import { modelSchema } from '../../model/schema';
import { DAY, models, one, ROLES, USERS } from '../../model/testing/arbitrary';
import { isoTime } from '../../model/time';
import { allPaths, chains } from '../testing/reference';
import { profileOf } from './access-control';
import { validateAction } from './action';
import { viewOf } from './view';

const COLUMNS = ['owner', '__proto__', 'size'];
const TABLE = { id: 'table', columns: COLUMNS, rows: USERS.map((user, n) => [user, `secret-${n}`, n]) };
const HOUR = DAY / 24;

/** Each rule with its meaning in plain code. */
const RULES = new Map([
  ['row.owner == actor.id', (row, actor) => row[0] === actor],
  ['row.size < 2', (row) => row[2] < 2],
  ['row.missing > 0', () => false],
]);

const often = (usual, rare) => fc.oneof({ weight: 4, arbitrary: fc.constant(usual) }, rare);
const numbered = (item, minLength, maxLength) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.map((each, n) => ({ id: `i${n}`, ...each })));
const columns = fc.subarray(COLUMNS, { minLength: 1 });
const principals = fc.record({
  users: fc.subarray(USERS, { minLength: 1 }),
  outsiders: one([['guest'], ['guest', 'ann'], []]),
});
const handlers = fc.oneof(
  one(['allow', 'allow', 'read-only', 'unheard-of']).map((handler) => ({ handler })),
  fc.record({ handler: one(['hide-column', 'mask-value', 'read-only']), parameters: fc.record({ columns }) }),
  one([...RULES.keys()]).map((condition) => ({ handler: 'filter-rows', parameters: { condition } })),
);
const filters = fc.record({
  role: one(ROLES),
  permission: one(['read', 'write', 'write', 'grant']),
  hours: often(
    undefined,
    one([
      { from: '08:00', to: '17:00' },
      { from: '17:00', to: '08:00' },
    ]),
  ),
  places: often([], fc.constant(['here'])),
  among: often(undefined, principals),
});
const profiled = fc
  .tuple(
    models,
    fc.record({
      filters: numbered(
        fc.tuple(filters, handlers).map(([a, b]) => ({ resource: 'table', ...a, ...b })),
        5,
        12,
      ),
      validators: numbered(
        fc.record({
          role: one(ROLES),
          resource: fc.constant('table'),
          permission: one([undefined, 'read', 'write']),
          handler: fc.constant('satisfies'),
          parameters: fc.record({ condition: one([...RULES.keys()]) }),
        }),
        0,
        2,
      ),
      grants: numbered(
        fc.record({
          from: one(USERS),
          to: principals,
          resource: fc.constant('table'),
          permissions: one([['read'], ['read', 'write'], ['write', 'grant']]),
          roles: often([], fc.subarray(ROLES)),
          end: often(undefined, fc.constant(isoTime(2 * DAY))),
        }),
        1,
        3,
      ),
    }),
  )
  .map(([model, parts]) =>
    modelSchema.parse(JSON.parse(JSON.stringify({ ...model, ...parts, resources: [TABLE] }))),
  );

function rolesOf(model, user, at, withDelegated) {
  if (model.users.find(({ id }) => id === user)?.status !== 'active') return [];
  const rolesOn = (path) => path.filter(([kind]) => kind === 'role').map(([, id]) => id);
  const own = allPaths(model, 'user', user).map(rolesOn);
  const lent = model.delegations
    .filter((each) => each.to === user && chains(model, each, at).length > 0)
    .flatMap(({ role }) => allPaths(model, 'role', role).map(rolesOn));
  const held = [...own, ...lent].flat();
  const clashes = (role) =>
    model.exclusions.some(
      ({ kind, roles }) =>
        kind === 'static' &&
        roles.includes(role) &&
        roles.some((other) => other !== role && held.includes(other)),
    );
  return [...own, ...(withDelegated ? lent : [])].filter((path) => !path.some(clashes)).flat();
}

/** Every single view that a principal has, each with its filters, its validators and whom they judge by. */
function singleViews(model, { principal, at, place, depth }, permission) {
  const hour = (at % DAY) / HOUR;
  const isOpen = ({ hours, places }) =>
    depth === 3 ||
    ((!hours || (hours.from === '08:00' ? hour >= 8 && hour <= 17 : hour >= 17 || hour <= 8)) &&
      (places.length === 0 || places.includes(place)));
  const viewsOf = (actor, withDelegated, wanted) =>
    rolesOf(model, actor, at, withDelegated)
      .map((role) => ({
        role,
        actor,
        filters: model.filters.filter((each) => each.role === role && each.permission === wanted),
        validators: model.validators.filter(
          (each) => each.role === role && (each.permission ?? wanted) === wanted,
        ),
      }))
      .filter(({ filters }) => filters.length > 0 && filters.every(isOpen));
  const account = model.users.find(({ id }) => id === principal);
  const isIn = ({ users, outsiders }) => (account ? users : outsiders).includes(principal);
  if (account?.status === 'disabled') return [];
  const granted = model.grants
    .filter(
      ({ to, permissions, end }) => isIn(to) && permissions.includes(permission) && !(at >= Date.parse(end)),
    )
    .flatMap(({ from, roles }) =>
      viewsOf(from, false, 'grant')
        .filter((right) => right.filters.every(({ among }) => !among || isIn(among)))
        .flatMap((right) =>
          viewsOf(from, false, permission)
            .filter(({ role }) => roles.length === 0 || roles.includes(role))
            .map((view) => ({ ...view, filters: [...view.filters, ...right.filters] })),
        ),
    );
  return [...viewsOf(principal, true, permission), ...granted].filter(({ filters }) =>
    filters.every(({ handler }) => handler !== 'unheard-of'),
  );
}

const STATES = ['hidden', 'masked', 'shown', 'editable'];

function stateIn({ filters, actor }, permission, row, column) {
  const named = (id) =>
    filters.some(
      ({ handler, parameters }) => handler === id && (parameters.columns ?? COLUMNS).includes(column),
    );
  const isKept = filters.every(
    ({ handler, parameters }) => handler !== 'filter-rows' || RULES.get(parameters.condition)(row, actor),
  );
  if (!isKept || named('hide-column')) return 0;
  return named('mask-value') ? 1 : permission === 'write' && !named('read-only') ? 3 : 2;
}

test('views and actions agree with the plain reference, cell by cell', () => {
  const seen = { granted: 0, delegated: 0, combined: 0, permitted: 0, validator: 0 };
  const queries = fc.record({
    at: fc.tuple(fc.nat(3), one([0, 8, 12, 17, 18])).map(([day, hour]) => day * DAY + hour * HOUR),
    place: one([undefined, 'here', 'there']),
    depth: one([3, 4, 4]),
  });
  fc.assert(
    fc.property(profiled, queries, fc.nat(2), fc.nat(3), (model, circumstances, row, size) => {
      for (const principal of [...USERS, 'guest']) {
        const query = { ...circumstances, principal };
        // A platform gets the profile over the wire.
        const profile = JSON.parse(JSON.stringify(profileOf(model, query)));
        for (const { source } of profile.subjects) if (source.kind in seen) seen[source.kind]++;
        for (const permission of ['read', 'write']) {
          const [view, singles] = [viewOf(profile, TABLE, permission), singleViews(model, query, permission)];
          const expected = TABLE.rows.map((cells) =>
            COLUMNS.map((column, at) => {
              const state =
                STATES[Math.max(0, ...singles.map((each) => stateIn(each, permission, cells, column)))];
              return state === 'hidden'
                ? { state }
                : { state, value: state === 'masked' ? '••••' : cells[at] };
            }),
          );
          const actual = TABLE.rows.map((_, index) =>
            COLUMNS.map(
              (column) =>
                view.rows.find((each) => each.index === index)?.cells[view.columns.indexOf(column)] ?? {
                  state: 'hidden',
                },
            ),
          );
          expect([view.permitted, actual]).toEqual([singles.length > 0, expected]);
          expect(view.rows.map(({ index }) => index)).toEqual(
            [0, 1, 2].filter((index) => expected[index].some(({ state }) => state !== 'hidden')),
          );
          if (view.subjects.length > 1) seen.combined++;
        }

        const [before, after] = [TABLE.rows[row], TABLE.rows[row].with(2, size)];
        const result = validateAction(profile, TABLE, { permission: 'write', row, changes: { size } });
        expect(result.permitted).toBe(
          singleViews(model, query, 'write').some(
            (view) =>
              [before, after].every((cells) => stateIn(view, 'write', cells, 'size') === 3) &&
              view.validators.every(({ parameters }) => RULES.get(parameters.condition)(after, view.actor)),
          ),
        );
        for (const key of ['permitted', 'validator']) if (result[key]) seen[key]++;
      }
    }),
    { numRuns: 400 },
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});
