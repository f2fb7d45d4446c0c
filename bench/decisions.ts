import { createMongoAbility } from '@casl/ability';
import { preparsePolicySet, statefulIsAuthorized } from '@cedar-policy/cedar-wasm/nodejs';
import { newEnforcer, newModelFromString, StringAdapter } from 'casbin';
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { decide } from '../src/engine/decision/decide';
import { verdictsOf } from '../src/engine/decision/verdicts';
import { groupBy } from '../src/model/memo';
import { modelSchema } from '../src/model/schema';
import { range } from './organisations';
import { printTable, seeded } from './report';

const CASBIN_MODEL = `
[request_definition]
r = sub, act
[policy_definition]
p = sub, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.act == p.act && g(r.sub, p.sub)`;

export async function decisions(): Promise<void> {
  // Node 20 crashes when it deoptimises an inlined call into WebAssembly, as happens to Cedar here.
  setFlagsFromString('--no-turbo-inline-js-wasm-calls');
  const rows = [];
  for (const size of [1000, 10_000, 100_000]) {
    const users = range(size).map((i) => ({ id: `u${i}`, roles: [`r${Math.floor(i / 10)}`] }));
    const roles = range(size / 10).map((i) => ({ id: `r${i}`, operations: [`o${Math.floor(i / 10)}`] }));
    const model = modelSchema.parse({
      users,
      roles,
      operations: range(size / 100).map((i) => ({ id: `o${i}` })),
    });
    const lines = [
      ...roles.map(({ id, operations }) => `p, ${id}, ${operations}`),
      ...users.map(({ id, roles }) => `g, ${id}, ${roles}`),
    ];
    const casbin = await newEnforcer(newModelFromString(CASBIN_MODEL), new StringAdapter(lines.join('\n')));

    const rolesOf = new Map(users.map(({ id, roles }) => [id, roles]));
    const abilities = new Map(
      roles.map(({ id, operations }) => [
        id,
        createMongoAbility(operations.map((subject) => ({ action: 'do', subject }))),
      ]),
    );
    const abilitiesOf = new Map(users.map(({ id, roles }) => [id, abilities.get(roles[0])!]));
    for (const [operation, holders] of groupBy(roles, ({ operations }) => operations[0])) {
      const staticPolicies = holders
        .map(({ id }) => `permit(principal in Role::"${id}", action, resource == Operation::"${operation}");`)
        .join('\n');
      assert.equal(preparsePolicySet(operation, { staticPolicies }).type, 'success');
    }
    const cedar = ({ user, operation }: { user: string; operation: string }) => {
      const principal = { type: 'User', id: user };
      const answer = statefulIsAuthorized({
        principal,
        action: { type: 'Action', id: 'do' },
        resource: { type: 'Operation', id: operation },
        context: {},
        preparsedPolicySetId: operation,
        entities: [
          { uid: principal, attrs: {}, parents: rolesOf.get(user)!.map((id) => ({ type: 'Role', id })) },
        ],
      });
      return answer.type === 'success' && answer.response.decision === 'allow';
    };

    const random = seeded(size);
    const requests = range(200_000).map((index) => {
      const user = random(size);
      const operation = (Math.floor(user / 100) + (index % 2) * (1 + random(size / 100 - 1))) % (size / 100);
      return {
        user: `u${user}`,
        operation: `o${operation}`,
        at: 0,
        attributes: {},
        credentials: { kind: 'valid' as const },
      };
    });
    // Every other request is permitted, which is checked, so that no contender can skip the work.
    const rate = (permits: (request: (typeof requests)[0]) => boolean) => {
      let done = 0;
      const run = (milliseconds: number) => {
        const [began, before] = [performance.now(), done];
        for (let batch = 10; performance.now() - began < milliseconds; batch = Math.min(2 * batch, 1000)) {
          for (const end = done + batch; done < end; done++)
            if (permits(requests[done % requests.length]) !== (done % 2 === 0)) assert.fail('wrong verdict');
        }
        return (done - before) / ((performance.now() - began) / 1000);
      };
      // Each contender gets a second to build whatever index it builds on first use.
      run(1000);
      return run(2000);
    };
    const verdicts = verdictsOf(model);
    rows.push({
      users: size,
      'Fourfold, verdict': rate((request) => verdicts.permits(request, 4)),
      'Fourfold, with trace': rate((request) => decide(model, request).decision === 'permit'),
      CASL: rate(({ user, operation }) => abilitiesOf.get(user)!.can('do', operation)),
      Cedar: rate(cedar),
      casbin: rate(({ user, operation }) => casbin.enforceSync(user, operation)),
    });
  }
  printTable('Decisions a second', rows);
}
