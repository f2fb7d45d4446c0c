import { describe, expect, test } from 'vitest';
import { access, read } from '../testing/files';

describe('LDIF', () => {
  const person = (uid, more = '', branch = 'o=x') =>
    `dn: uid=${uid},${branch}\nobjectClass: inetOrgPerson\nuid: ${uid}\n${more}\n\n`;
  const group = (cn, more) => `dn: cn=${cn},o=x\nobjectClass: groupOfNames\ncn: ${cn}\n${more}\n\n`;

  test('folded lines, base64, spellings of a name and nested groups are read', () => {
    const result = read(
      `version: 1\n# note\n${person('zoe', 'cn:: Wm/Dqw==\ntitle: Cl\n erk\nuserPassword: hunter2\nmanager: UID=bo, O=x')}${person('bo', 'userAccountControl: 514')}`,
      group('in', 'member: UID=Z\\6fe , o=X\nmember: cn=out,o=x') +
        group('out', 'member: cn=in,o=x\nmember: uid=gone,o=x'),
    );
    expect(result.model.users).toMatchObject([
      { id: 'bo', status: 'disabled', groups: [] },
      { id: 'zoe', name: 'Zoë', positions: ['Clerk'], groups: ['in', 'out'], attributes: { manager: 'bo' } },
    ]);
    expect(result.warnings.join()).toContain('“uid=gone,o=x”');
    expect(JSON.stringify(result)).not.toContain('hunter2');
  });

  test('a list of members that the server cut short is reported', () => {
    const warnings = (range) =>
      read(person('a') + group('g', `member;range=${range}: uid=a,o=x`)).warnings.join();
    expect(warnings('0-1499')).toContain('only some of the members of “cn=g,o=x”');
    expect(warnings('0-*')).not.toContain('only some');
  });

  test('namesakes in two branches stay apart, and a role holds only in its own', () => {
    const role = 'dn: cn=r,o=x\nobjectClass: nsRoleDefinition\ncn: r\n';
    const { model } = read(
      person('a', 'nsRoleDN: cn=r,o=x') + person('a', 'nsRoleDN: cn=r,o=x', 'o=y') + role,
    );
    expect(model.users.map(({ id, roles }) => [id, ...roles])).toEqual([['uid=a,o=x', 'r'], ['uid=a,o=y']]);
  });

  test.each([
    ['hunter2', /^f, line 4: expected “attribute: value”(?!.*hunter2)/],
    ['changetype: delete', 'list of changes'],
    ['cn:< file:///name.txt', 'never opened'],
    ['cn:: !', 'not text in base64'],
  ])('the line %s is refused', (line, message) => expect(() => read(person('a', line))).toThrow(message));
});

describe('SCIM', () => {
  const schemas = (name) => [`urn:ietf:params:scim:schemas:core:2.0:${name}`];

  test('users and groups from several files are joined by id', () => {
    const Resources = [
      {
        schemas: schemas('User'),
        id: '1',
        UserName: 'ada',
        password: 'hunter2',
        title: null,
        roles: [{ value: 'r' }],
      },
      { schemas: schemas('User'), id: '2', userName: 'bo', active: 'False' },
    ];
    const result = read(
      { schemas: ['urn:ietf:params:scim:api:messages:2.0:ListResponse'], totalResults: 9, Resources },
      { schemas: schemas('Group'), id: '3', displayName: 'Tax', members: [{ value: '1' }, { value: '8' }] },
    );
    expect(result.model.users).toMatchObject([
      { id: 'ada', roles: ['r'], groups: ['Tax'] },
      { id: 'bo', status: 'disabled' },
    ]);
    expect(result.warnings.join()).toContain('Import all its pages');
    expect(result.topics).not.toContain('people');
    expect(JSON.stringify(result)).not.toContain('hunter2');
  });

  test('a field of the wrong type is refused with its line', () => {
    expect(() => read({ schemas: schemas('User'), userName: 'a', active: 'soon' })).toThrow(
      'f, line 6: active: expected true or false',
    );
  });
});

describe('Keycloak', () => {
  const config = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)]));
  const policy = (name, type, values, more = {}) => ({ name, type, config: config(values), ...more });
  const permission = (applyPolicies, more = {}, name = 'p') =>
    policy(name, 'resource', { resources: ['bill'], applyPolicies }, more);
  const realm = (policies, settings = {}) => ({
    realm: 'r',
    roles: { realm: [{ name: 'boss', composites: { client: { app: ['payer'] } } }, { name: 'clerk' }] },
    groups: [{ name: 'top', realmRoles: ['boss'], subGroups: [{ name: 'sub' }] }],
    users: [
      { username: 'ada', enabled: true, groups: ['/top/sub'], credentials: [{ value: 'hunter2' }] },
      { username: 'bo', enabled: true, realmRoles: ['clerk'] },
      { username: 'cy', realmRoles: ['boss'] },
    ],
    clients: [
      {
        clientId: 'app',
        secret: 'hunter2',
        authorizationSettings: {
          resources: [{ name: 'bill', scopes: [{ name: 'pay' }] }],
          ...settings,
          policies: [
            policy('payers', 'role', { roles: [{ id: 'app/payer' }] }),
            policy('clerks', 'role', { roles: [{ id: 'clerk' }] }),
            policy('not clerks', 'role', { roles: [{ id: 'clerk' }] }, { logic: 'NEGATIVE' }),
            policy('top', 'group', { groups: [{ path: '/top' }] }),
            policy('under top', 'group', { groups: [{ path: '/top', extendChildren: true }] }),
            policy('hours', 'time', {}),
            ...policies,
          ],
        },
      },
    ],
  });
  const any = { decisionStrategy: 'AFFIRMATIVE' };
  const two = [permission(['payers']), permission(['clerks'], {}, 'q')];

  test.each([
    [[permission(['payers'])], {}, ['ada']],
    [[permission(['payers', 'clerks'], any)], {}, ['ada', 'bo']],
    [[permission(['top'])], {}, []],
    [[permission(['under top'])], {}, ['ada']],
    [two, any, ['ada', 'bo']],
  ])('permissions are granted through groups and composites (%#)', (policies, settings, users) => {
    const result = read(realm(policies, settings));
    expect(access(result.model)).toEqual(users.map((user) => `${user} app:bill:pay`));
    expect(JSON.stringify(result)).not.toContain('hunter2');
  });

  test.each([
    [[permission(['payers', 'clerks'])], 'needs several policies'],
    [[permission(['not clerks'])], 'is negated'],
    [[permission(['payers', 'hours'], any)], 'is a time policy'],
    [[permission(['p'])], 'applies itself'],
    [two, 'must agree'],
  ])('what has no exact counterpart grants nothing, and says why (%#)', (policies, reason) => {
    const { model, warnings } = read(realm(policies));
    expect(access(model)).toEqual([]);
    expect(warnings.join()).toContain(reason);
  });
});

test('a Kubernetes manifest is refused by name', () => {
  for (const content of ['apiVersion: v1\nkind: Role', { apiVersion: 'v1', kind: 'List' }])
    expect(() => read(content)).toThrow('Kubernetes');
});
