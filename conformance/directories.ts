import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { verdictsOf } from '../src/engine/decision/verdicts';
import { importFiles } from '../src/formats/import';
import type { Model } from '../src/model/model';
import { structuralProblems } from '../src/model/problems';
import { dataFile, type Case } from './harness';

const read = (name: string) =>
  importFiles([{ name, bytes: readFileSync(dataFile('directory-exports', name)) }]);

function countsOf({ users, groups, positions, roles }: Model) {
  return {
    users: users.length,
    groups: groups.length,
    positions: positions.length,
    roles: roles.length,
    clientRoles: roles.filter(({ id }) => id.includes('/')).length,
    composites: roles.filter(({ inherits }) => inherits.length > 0).length,
    memberships: users.flatMap((user) => user.groups).length,
    heldRoles: users.flatMap((user) => user.roles).length,
    managers: users.filter(({ attributes }) => attributes.manager).length,
    departments: new Set(users.map(({ attributes }) => attributes.department).filter(Boolean)).size,
  };
}

/** The counts that the folder's FORMAT.md gives, in the model or in a warning. */
const EXPECTED: Record<string, Partial<ReturnType<typeof countsOf>> & { says?: string[] }> = {
  'keycloak-full-export.json': {
    users: 5,
    groups: 1,
    roles: 2 + 26,
    clientRoles: 26,
    composites: 5,
    says: ['20 policies'],
  },
  // The service account holds a client role that the file does not declare, and that Keycloak makes itself.
  'keycloak-authz-realm.json': {
    users: 4,
    roles: 3,
    says: ['4 resources and 10 policies', 'does not declare'],
  },
  'ldap-groups.ldif': {
    users: 150,
    groups: 5,
    memberships: 11,
    managers: 149,
    says: [`${160 - 155} entries that are no`],
  },
  'ldap-roles.ldif': { users: 150, roles: 5, heldRoles: 11, says: [`${161 - 155} entries that are no`] },
  'scim-user.json': { users: 1, groups: 3, memberships: 3, positions: 1, departments: 1 },
  'scim-group.json': { groups: 1, memberships: 2 },
  'scim-list-circular-groups.json': { users: 0, groups: 2 },
  'entra-hr-feed.csv': {
    users: 624,
    positions: 10,
    departments: 6,
    groups: 0,
    roles: 0,
    says: ['504 of 1,000 rows', 'not in the file, in 366 rows', 'own manager, in 1 row'],
  },
};

export function directoryCases(): Case[] {
  return [
    ...Object.entries(EXPECTED).map(([name, { says = [], ...expected }]) => ({
      name: `directories/${name}`,
      run() {
        const { model, warnings } = read(name);
        assert.deepEqual(countsOf(model), { ...countsOf(model), ...expected });
        assert.deepEqual(structuralProblems(model), []);
        for (const text of says)
          assert.ok(
            warnings.some((warning) => warning.includes(text)),
            `no warning says “${text}”`,
          );
      },
    })),
    {
      name: 'directories/keycloak permissions',
      run() {
        const { model } = read('keycloak-authz-realm.json');
        const permitted = (user: string) =>
          model.operations
            .filter(({ id }) =>
              verdictsOf(model).permits(
                { user, operation: id, at: 0, attributes: {}, credentials: { kind: 'valid' } },
                4,
              ),
            )
            .map(({ id }) => id.split(':').slice(-2).join(':'));
        assert.deepEqual(['alice', 'jdoe', 'admin'].map(permitted), [
          ['main:actionForUser', 'resource:access'],
          ['main:actionForPremiumUser', 'main:actionForUser', 'premium:access', 'resource:access'],
          ['admin:access', 'main:actionForAdmin', 'main:actionForUser', 'resource:access'],
        ]);
      },
    },
    ...['k8s-docs-rbac.yaml', 'k8s-metrics-server-rbac.yaml'].map((name) => ({
      name: `directories/${name}`,
      run: () => assert.throws(() => read(name), /Kubernetes/),
    })),
  ];
}
