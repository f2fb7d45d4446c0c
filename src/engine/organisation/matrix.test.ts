import fc from 'fast-check';
import { expect, test } from 'vitest';
import { example } from '../../examples/examples';
import { listOf } from '../../model/lookup';
import { MATRICES } from '../../model/matrices';
import { modelSchema } from '../../model/schema';
import { models } from '../../model/testing/arbitrary';
import { allPaths } from '../testing/reference';
import { graphOf } from './graph';
import { matrixRow } from './matrix';
import { listPaths } from './paths';

function dense(model, name) {
  const [graph, shape] = [graphOf(model), MATRICES[name]];
  return graph.all(shape.rows).map((node) => {
    const row = matrixRow(graph, shape, node);
    return listOf(model, shape.columns).map((_, index) => row.get(index) ?? 0);
  });
}

const times = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, cell, k) => sum + cell * b[k][j], 0)));
const plus = (a, b) => a.map((row, i) => row.map((cell, j) => cell + b[i][j]));

test("the positions example gives the paper's U_R, P_O and T", () => {
  const rows = (name) => dense(example('positions'), name).map((row) => row.join(' '));
  expect(rows('U_R')).toEqual(['3 2 1', '2 3 2', '1 2 3', '0 0 1']);
  expect(rows('P_O')).toEqual(['1 1 0 0 0', '1 2 1 0 0', '1 2 2 1 1', '0 1 2 1 1', '0 0 1 1 1']);
  expect(rows('T')).toEqual(['3 5 3 1 1', '2 5 5 2 2', '1 3 5 3 3', '0 0 1 1 1']);
});

test('the derived matrices are the products of the base ones', () => {
  fc.assert(
    fc.property(models, (model) => {
      const of = (name) => dense(model, name);
      const positionRoles = times(of('P_hat'), of('P_R'));
      expect(of('U_R')).toEqual(times(plus(times(of('U_P'), positionRoles), of('U_D')), of('R_hat')));
      expect(of('P_O')).toEqual(times(times(positionRoles, of('R_hat')), of('R_O')));
      expect(of('T')).toEqual(times(of('U_R'), of('R_O')));
    }),
    { numRuns: 300 },
  );
});

test('a cell counts, and lists, the paths that plain enumeration finds', () => {
  fc.assert(
    fc.property(models, fc.constantFrom('T', 'U_R', 'P_O', 'P_hat', 'R_hat'), (model, name) => {
      const [graph, shape, cells] = [graphOf(model), MATRICES[name], dense(model, name)];
      for (const [i, from] of graph.all(shape.rows).entries()) {
        for (const [j, to] of graph.all(shape.columns).entries()) {
          const plain = allPaths(model, from.kind, from.id).filter(
            (path) => String(path.at(-1)) === `${to.kind},${to.id}`,
          );
          const found = listPaths(graph, from, to, Infinity).map((path) =>
            path.map(({ kind, id }) => [kind, id]),
          );
          expect(found.map(String).sort()).toEqual(plain.map(String).sort());
          expect(cells[i][j]).toBe(plain.length);
        }
      }
    }),
    { numRuns: 300 },
  );
});

function ladder(rungs, inherits) {
  const roles = Array.from({ length: rungs }, (_, i) => inherits(i)).flat();
  return modelSchema.parse({
    users: [{ id: 'u', roles: ['r0'] }],
    roles: [...roles, { id: `r${rungs}`, operations: ['o'] }],
    operations: [{ id: 'o' }],
  });
}

test('counts stay exact past 2^53', () => {
  const model = ladder(50, (i) => [
    { id: `r${i}`, inherits: [`a${i}`, `b${i}`, `r${i + 1}`] },
    { id: `a${i}`, inherits: [`r${i + 1}`] },
    { id: `b${i}`, inherits: [`r${i + 1}`] },
  ]);
  expect(dense(model, 'T')).toEqual([[3n ** 50n]]);
  const graph = graphOf(model);
  expect(listPaths(graph, graph.node('user', 'u'), graph.node('operation', 'o'), 5)).toHaveLength(5);
});

test('a hierarchy deeper than the call stack is counted', () => {
  expect(
    dense(
      ladder(50_000, (i) => ({ id: `r${i}`, inherits: [`r${i + 1}`] })),
      'T',
    ),
  ).toEqual([[1]]);
});

test('a cycle is an error that names its members', () => {
  const model = ladder(3, (i) => ({ id: `r${i}`, inherits: [i === 2 ? 'r1' : `r${i + 1}`] }));
  expect(() => dense(model, 'T')).toThrow('the roles inherit in a cycle: r1 → r2 → r1');
});
