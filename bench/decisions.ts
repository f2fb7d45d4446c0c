import { newEnforcer, newModelFromString, StringAdapter } from 'casbin';
import assert from 'node:assert/strict';
import { decide } from '../src/engine/decision/decide';
import { policyOf } from '../src/engine/decision/policy';
import { rule } from '../src/engine/decision/rule';
import { modelSchema } from '../src/model/schema';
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

const range = (length: number) => Array.from({ length }, (_, index) => index);

export async function decisions(): Promise<void> {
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
      const began = performance.now();
      let done = 0;
      do assert.equal(permits(requests[done % requests.length]), done % 2 === 0);
      while (++done % 50 !== 0 || performance.now() - began < 2000);
      return done / ((performance.now() - began) / 1000);
    };
    const policy = policyOf(model);
    rows.push({
      users: size,
      'Fourfold, verdict': rate((request) => rule(policy, request, 4).permitted),
      'Fourfold, with trace': rate((request) => decide(model, request).decision === 'permit'),
      casbin: rate(({ user, operation }) => casbin.enforceSync(user, operation)),
    });
  }
  printTable('Decisions a second', rows);
}
