import { expect, test } from 'vitest';
import { example } from '../examples/examples';
import { bracketRises } from './brackets';
import { routeBetween } from './geometry';
import { netEdges, netFigures } from './net';
import { allCentres } from './placement';

const task = (x: number, y = 0) => ({ centre: [x, y] as [number, number], width: 108, height: 52 });

test('a bracket stands outside the shorter ones under it, and level with its neighbours', () => {
  const row = [0, 250, 500, 750].map((x) => task(x));
  const pairs = [
    [0, 3],
    [0, 1],
    [1, 2],
    [1, 2],
  ].map(([from, to]) => [row[from!]!, row[to!]!] as const);
  expect(bracketRises(pairs, row)).toEqual([74, 30, 30, 52]);
});

test('a bracket goes round a node that is in its way, and is straight where nothing is', () => {
  const [left, right, above, under] = [task(0), task(500), task(250, -70), task(0, 150)];
  const nodes = [left, right, above, under];
  expect(
    bracketRises(
      [
        [left, right],
        [left, under],
      ],
      nodes,
    ),
  ).toEqual([-30, 0]);
});

test('the signs of the bank’s constraints are clear of each other and of the tasks', () => {
  const { workflows, layout } = example('bank');
  const workflow = workflows.find(({ id }) => id === 'change-role')!;
  const centres = allCentres(workflow, layout.workflows[workflow.id] ?? {});
  const nodes = new Map(netFigures(workflow, centres, { depth: 4 }).map((node) => [node.key, node]));
  const heights = netEdges(workflow, centres, undefined)
    .filter(({ label }) => label)
    .map((edge) => {
      const from = nodes.get(edge.from)!;
      return from.centre[1] - from.height / 2 - routeBetween(from, nodes.get(edge.to)!, edge).middle[1];
    });
  expect(heights).toEqual([30, 30, 52]);
});
