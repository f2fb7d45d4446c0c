import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { DEFAULT_BUDGET, finish } from '../src/analysis/search';
import { reachGoal } from '../src/analysis/state-space/bare-net';
import { compileGoal } from '../src/analysis/state-space/goal';
import { fire, isEnabled, netOf } from '../src/engine/net/net';
import { importFiles } from '../src/formats/import';
import { fourfold } from '../e2e/cli';
import { dataFile, table, type Case } from './harness';

const QUICK_STATES = 100_000;

export function netCases(): Case[] {
  const goals = table('nets', 'goals.tsv');
  return table('nets', 'expected.tsv').flatMap((expected): Case[] => {
    const file = dataFile('nets', expected.file);
    const slow = Number(expected.states) > QUICK_STATES;
    if (Number(expected.states) > DEFAULT_BUDGET.maxStates) {
      return [
        {
          name: `nets/${expected.file}: too large to list, but the deadlock question is answered`,
          run: () => settlesDeadlock(file, expected),
        },
      ];
    }
    const own = goals.filter((goal) => goal.file === expected.file);
    return [
      { name: `nets/${expected.file}`, slow, run: () => matches(file, expected) },
      ...(own.length > 0
        ? [{ name: `nets/${expected.file}: ${own.length} goals`, slow, run: () => answers(file, own) }]
        : []),
    ];
  });
}

function matches(file: string, expected: Record<string, string>): void {
  const { bounded, states, edges, deadlock, deadTransitions, safe } = fourfold('net', file, '--json').json();
  assert.deepEqual(
    [bounded, states, edges, deadlock, deadTransitions.length === 0, safe],
    [
      true,
      expected.states,
      expected.edges,
      expected.deadlock === 'yes',
      expected.quasi_live === 'yes',
      expected.one_safe === 'yes',
    ],
  );
}

function settlesDeadlock(file: string, expected: Record<string, string>): void {
  const result = fourfold('net', file, '--max-states', '50000', '--json');
  const { states, deadlock } = result.json();
  assert.deepEqual([result.status, states, deadlock], [3, null, expected.deadlock === 'yes']);
}

// In this process, since there are hundreds and most take less time than starting Node does.
function answers(name: string, goals: Record<string, string>[]): void {
  const [workflow] = importFiles([{ name, bytes: readFileSync(name) }]).model.workflows;
  const net = netOf(workflow);
  for (const { goal, reachable } of goals) {
    const result = finish(reachGoal(workflow, goal, DEFAULT_BUDGET));
    assert.equal(result.verdict, reachable === 'yes' ? 'reachable' : 'unreachable', goal);
    if (result.verdict !== 'reachable') continue;
    const end = result.witness.reduce((marking, id) => {
      const transition = net.transitions.find((each) => each.id === id)!;
      assert.ok(isEnabled(transition, marking));
      return fire(transition, marking);
    }, net.initial);
    assert.ok(compileGoal(workflow, goal)(Int32Array.from(end)));
  }
}
