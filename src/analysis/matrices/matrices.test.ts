import fc from 'fast-check';
import { expect, test } from 'vitest';
import { policyOf } from '../../engine/decision/policy';
import { graphOf } from '../../engine/organisation/graph';
import { matrixRow, matrixTotals } from '../../engine/organisation/matrix';
import { example } from '../../examples/examples';
import { MATRICES } from '../../model/matrices';
import { modelSchema } from '../../model/schema';
import { models } from '../../model/testing/arbitrary';
import { finish } from '../search';
import { arrange } from './arrangement';
import { overviewOf } from './overview';
import { groupingOf } from './groups';

const plainly = { order: 'model', rowText: '', columnText: '' };

test('totals and the overview, from the numbered network, agree with the rows of every matrix', () => {
  fc.assert(
    fc.property(models, (drawn) => {
      fc.pre(!policyOf(drawn).cycle);
      const model = { ...drawn, users: [...drawn.users, { ...drawn.users[0], id: 'twin' }] };
      const graph = graphOf(model);
      for (const shape of Object.values(MATRICES)) {
        const rows = graph.all(shape.rows).map((node) => matrixRow(graph, shape, node));
        const counts = rows.flatMap((row) => [...row.values()]);
        expect(finish(matrixTotals(graph, shape))).toEqual({
          nonZero: counts.length,
          several: counts.filter((count) => count > 1).length,
          paths: counts.reduce((sum, count) => sum + count, 0),
          largest: Math.max(0, ...counts),
        });
        const fullest = finish(arrange(model, shape, { ...plainly, order: 'most' })).rows;
        expect(fullest.map((row) => rows[row].size)).toEqual(
          rows.map(({ size }) => size).sort((a, b) => b - a),
        );
        const arrangement = finish(arrange(model, shape, { ...plainly, order: 'similar' }));
        const filled = arrangement.rows.flatMap((row) =>
          arrangement.columns.map((column) => Number(rows[row].has(column))),
        );
        expect([arrangement.rows.length, ...finish(overviewOf(model, shape, arrangement)).density]).toEqual([
          rows.length,
          ...filled,
        ]);
      }
    }),
  );
});

test('rows are filtered, sorted and clustered', () => {
  const grants = { d: 'abc', b: 'xyz', e: 'abc', a: 'xyz', c: 'abcq' };
  const model = modelSchema.parse({
    roles: Object.entries(grants).map(([id, operations]) => ({ id, operations: [...operations] })),
    operations: [...'axbyczq'].map((id) => ({ id })),
  });
  const order = (arranging) => {
    const { rows, columns } = finish(arrange(model, MATRICES.R_O, { ...plainly, ...arranging }));
    return [
      rows.map((row) => model.roles[row].id).join(''),
      columns.map((column) => model.operations[column].id).join(''),
    ];
  };
  expect(order({ order: 'name' })).toEqual(['abcde', 'abcqxyz']);
  expect(order({ order: 'most' })).toEqual(['cdbea', 'abcxyzq']);
  expect(order({ rowText: ' E ', columnText: 'x' })).toEqual(['e', 'x']);
  expect(order({ order: 'similar' })).toEqual([
    expect.stringMatching(/^(ba[cde]+|[cde]+ba)$/),
    expect.stringMatching(/^(xyz[abcq]+|[abcq]+xyz)$/),
  ]);
});

test('groups hold everyone once, by department or else by name', () => {
  const ministry = example('ministry');
  const sizes = (model, kind) =>
    groupingOf(model)
      .groups.filter((group) => group.kind === kind)
      .map(({ name, members }) => `${name} ${members.length}`);
  expect(sizes(ministry, 'user')).toEqual(['Audit 2', 'Cabinet 1', 'Finance 4', 'Grants 4', 'Permits 5']);
  expect(sizes(ministry, 'role')).toEqual(
    expect.arrayContaining(['Several departments 1', 'No department 1']),
  );
  expect(sizes({ ...ministry, positions: [] }, 'user')).toEqual(['Amara – Jana 10', 'Kofi – Petra 6']);
  const staff = ministry.users.map((user, index) => ({
    ...user,
    attributes: index < 3 ? { department: 'Tax' } : {},
  }));
  expect(sizes({ ...ministry, positions: [], users: staff }, 'user')).toEqual(['No department 13', 'Tax 3']);
});
