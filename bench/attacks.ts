import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dataFile, table } from '../conformance/harness';
import { attack } from '../src/analysis/attack/attack';
import { DEFAULT_BUDGET, finish } from '../src/analysis/search';
import { example } from '../src/examples/examples';
import { importFiles } from '../src/formats/import';
import { LAYERS } from '../src/model/layers';
import type { Model } from '../src/model/model';
import { printTable, timed } from './report';

const PLAIN_SECONDS = 5;

/** The peer: breadth first over who holds what, with no slicing and no merging of users. */
function plainSearch({ users, adminRules, threats: [{ goal }] }: Model): string | undefined {
  assert(goal.kind === 'roles');
  const holder = goal.holder.kind === 'user' ? goal.holder.id : undefined;
  const began = performance.now();
  const start = users.map(({ roles }) => roles.toSorted());
  const seen = new Set([start.join(';')]);
  const queue = [start];
  for (const state of queue) {
    if (
      state.some(
        (roles, index) => roles.includes(goal.roles[0]) && [undefined, users[index].id].includes(holder),
      )
    )
      return 'reachable';
    const present = new Set(state.flat());
    for (const { admin, action, role, holds, lacks } of adminRules) {
      for (const [index, roles] of state.entries()) {
        if (!present.has(admin) || roles.includes(role) === (action === 'give')) continue;
        if (!holds.every((each) => roles.includes(each)) || lacks.some((each) => roles.includes(each)))
          continue;
        const next = state.with(
          index,
          action === 'give' ? [...roles, role].sort() : roles.filter((each) => each !== role),
        );
        if (seen.size < seen.add(next.join(';')).size) queue.push(next);
        if (performance.now() - began > PLAIN_SECONDS * 1000) return undefined;
      }
    }
  }
  return 'unreachable';
}

export function arbac(): void {
  const rows = table('arbac', 'expected.tsv').map(({ file, reachable }) => {
    const [seconds, { model, verdict }] = timed(() => {
      const { model } = importFiles([{ name: file, bytes: readFileSync(dataFile('arbac', file)) }]);
      return { model, ...finish(attack(model, model.threats[0], 4, DEFAULT_BUDGET)) };
    });
    assert.equal(verdict, reachable === 'yes' ? 'reachable' : 'unreachable');
    const [plainSeconds, plain] = timed(() => plainSearch(model));
    assert.equal(plain ?? verdict, verdict);
    return {
      case: file,
      users: model.users.length,
      roles: model.roles.length,
      verdict,
      'Fourfold, s': seconds,
      'plain search, s': plain ? plainSeconds : `> ${PLAIN_SECONDS}`,
    };
  });
  printTable('Role reachability, from reading the file to the replayed witness', rows);
}

/** The purchasing office's whole grid, beside the same grid with no more clerks. */
export function crowd(): void {
  const purchase = example('purchase');
  const clerk = purchase.users.find(({ id }) => id === 'clerk')!;
  const grids = [100_000, 0].map((more) => {
    const model = {
      ...purchase,
      users: [
        ...purchase.users,
        ...Array.from({ length: more }, (_, index) => structuredClone({ ...clerk, id: `clerk-${index}` })),
      ],
    };
    const [seconds, verdicts] = timed(() =>
      model.threats.flatMap((threat) =>
        LAYERS.map((depth) => finish(attack(model, threat, depth, DEFAULT_BUDGET)).verdict),
      ),
    );
    return { users: model.users.length, seconds, verdicts };
  });
  assert.deepEqual(grids[0].verdicts, grids[1].verdicts);
  printTable(
    'The 24 cells of the purchase example',
    grids.map(({ users, seconds }) => ({ users, 's for the grid': seconds })),
  );
}
