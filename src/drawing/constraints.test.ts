import { expect, test } from 'vitest';
import { example } from '../examples/examples';
import { bracketRises } from './constraints';
import { routeBetween } from './geometry';
import { netEdges, netFigures } from './net';
import { allCentres } from './placement';

const span = (from: number, to: number, y = 0) =>
  [
    [from, y],
    [to, y],
  ] as [[number, number], [number, number]];

test('a bracket stands above the shorter ones under it, and level with its neighbours and with other rows', () => {
  const [outer, left, right, twin, below] = bracketRises([
    span(0, 720),
    span(0, 240),
    span(240, 480),
    span(240, 480),
    span(0, 720, 200),
  ]);
  expect([right, below]).toEqual([left, left]);
  expect(twin).toBeGreaterThan(right!);
  expect(outer).toBeGreaterThan(twin!);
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
