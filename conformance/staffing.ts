import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fourfold } from '../e2e/cli';
import { dataFile, lines, table, type Case } from './harness';

/** An instance's lines, read with nothing of the product's. */
export function instanceLines(file: string) {
  return lines(readFileSync(dataFile('staffing', file), 'utf8')).map((line) => ({
    line,
    kind: line.split(/\s/)[0],
    steps: [...(line.match(/\bs\d+/g) ?? [])],
    users: [...(line.match(/\bu\d+/g) ?? [])],
    number: Number(/\s(\d+)/.exec(line)?.[1]),
  }));
}

function brokenLine(file: string, plan: Record<string, string>): string | undefined {
  return instanceLines(file).find(({ line, kind, steps, users, number }) => {
    const chosen = [...new Set(steps.map((step) => plan[step]))];
    switch (kind) {
      case '#Steps:':
        return Object.keys(plan).length !== number;
      case 'Authorisations':
        return Object.keys(plan).some((step) => plan[step] === users[0] && !steps.includes(step));
      case 'Separation-of-duty':
        return chosen.length !== 2;
      case 'Binding-of-duty':
        return chosen.length !== 1;
      case 'At-most-k':
        return chosen.length > number;
      case 'One-team':
        return !line
          .match(/\([^)]*\)/g)!
          .some((team) => chosen.every((user) => team.split(/[()\s]/).includes(user)));
      default:
        return !kind.startsWith('#');
    }
  })?.line;
}

export function staffingCases(): Case[] {
  return table('staffing', 'expected.tsv').map(({ file, steps, expected }) => ({
    name: `staffing/${file}`,
    slow: Number(steps) >= 40,
    run() {
      const { verdict, plan } = fourfold('staff', dataFile('staffing', file), '--json').json();
      assert.equal(verdict, expected === 'sat' ? 'staffable' : 'unstaffable');
      if (expected === 'sat') assert.equal(brokenLine(file, plan), undefined);
    },
  }));
}
