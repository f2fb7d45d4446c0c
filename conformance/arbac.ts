import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fourfold } from '../e2e/cli';
import { dataFile, table, type Case } from './harness';

/** Replays a witness on the file's own text, with nothing of the product's. */
function reachesGoal(text: string, witness: Record<string, string>[]): boolean {
  const section = (name: string) => new RegExp(`(?:^|[;\\s])(?:${name})\\s([^;]*)`).exec(text)?.[1] ?? '';
  const tuples = (name: string) =>
    [...section(name).matchAll(/<([^>]*)>/g)].map(([, inner]) => inner.replace(/\s/g, '').split(','));
  const held = new Set(tuples('UA').map(String));
  for (const { user, action, role, target } of witness) {
    const meets = (term: string) =>
      term === 'TRUE' || held.has(`${target},${term.replace('-', '')}`) !== term.startsWith('-');
    const rules = tuples(action === 'give' ? 'CA' : 'CR').filter(
      (rule) => rule.at(-1) === role && held.has(`${user},${rule[0]}`),
    );
    if (!rules.some((rule) => action === 'take' || rule[1].split('&').every(meets))) return false;
    held[action === 'give' ? 'add' : 'delete'](`${target},${role}`);
  }
  const goal = section('Goal|SPEC').trim().split(/\s+/);
  return goal.length === 2 ? held.has(String(goal)) : [...held].some((pair) => pair.endsWith(`,${goal[0]}`));
}

export function arbacCases(): Case[] {
  return table('arbac', 'expected.tsv').map(({ file, reachable, shortest_steps: shortest }) => ({
    name: `arbac/${file}`,
    run() {
      const [{ verdict, witness }] = fourfold('attack', dataFile('arbac', file), '--json').json().threats;
      assert.equal(verdict, reachable === 'yes' ? 'reachable' : 'unreachable');
      if (shortest !== '-') assert.equal(witness.length, Number(shortest));
      assert.equal(reachesGoal(readFileSync(dataFile('arbac', file), 'utf8'), witness), reachable === 'yes');
    },
  }));
}
