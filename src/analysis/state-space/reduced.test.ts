import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isEnabled, netOf } from '../../engine/net/net';
import { one } from '../../model/testing/arbitrary';
import { DEFAULT_BUDGET, finish } from '../search';
import { reachGoal, summariseNet } from './bare-net';
import { coveringMarkings } from './coverability';
import { excludes, isStructurallyBounded } from './equation';
import { compileGoal, goalFormula } from './goal';
import { exploreReduced } from './reduced';
import { markingAfter } from './space';
import { budget, concurrentNets, drawn, plainSearch, play } from './testing/nets';

const SUMS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '': (a) => a };
const SIGNS = { '>=': [0, 1], '>': [1], '==': [0], '!=': [-1, 1], '<': [-1], '<=': [-1, 0] };
const SHAPES = {
  'A && B': (a, b) => a && b,
  'A && B && C': (a, b, c) => a && b && c,
  'A && (B || C)': (a, b, c) => a && (b || c),
  '!(A || B) && C': (a, b, c) => !(a || b) && c,
};
const tokens = (place) => `tokens("${'abcdefgh'[place]}")`;
const comparison = fc
  .tuple(fc.nat(7), one(['', '', '', '+', '+', '-', '*']), fc.nat(7), one(Object.keys(SIGNS)), fc.nat(3))
  .map(([a, sum, b, sign, bound]) => ({
    source: `${tokens(a)} ${sum && `${sum} ${tokens(b)}`} ${sign} ${bound}`,
    holdsIn: (marking) => SIGNS[sign].includes(Math.sign(SUMS[sum](marking[a], marking[b]) - bound)),
  }));
const goals = fc
  .tuple(one(Object.keys(SHAPES)), comparison, comparison, comparison)
  .map(([shape, ...parts]) => ({
    source: shape.replace(/[ABC]/g, (letter) => parts['ABC'.indexOf(letter)].source),
    holdsIn: (marking) => SHAPES[shape](...parts.map((part) => part.holdsIn(marking))),
  }));

test('the reduced and the full search agree on goals, and breadth first on the length of the run', () => {
  const tally = { reachable: 0, unreachable: 0, reduced: 0, proved: 0 };
  fc.assert(
    fc.property(concurrentNets, goals, (workflow, { source, holdsIn }) => {
      const [net, goal] = [netOf(workflow), goalFormula(workflow, source)];
      const plain = plainSearch(net, 400);
      fc.pre(!!plain);
      const nearest = plain.find(({ marking }) => holdsIn(marking));
      expect(compileGoal(workflow, source)(Int32Array.from(net.initial))).toBe(holdsIn(net.initial));
      for (const order of ['nearest', 'promising']) {
        const { ending, states } = finish(exploreReduced(net, DEFAULT_BUDGET, { goal, order }));
        expect(ending.kind).toBe(nearest ? 'goal' : 'complete');
        if (!nearest) tally.reduced += Number(states < plain.length);
        else expect(holdsIn(markingAfter(net, ending.sequence))).toBe(true);
        if (nearest && order === 'nearest') expect(ending.sequence).toHaveLength(nearest.distance);
      }
      const proved = finish(excludes(net, goal));
      if (proved) expect(nearest).toBeUndefined();
      tally.proved += Number(proved);
      tally[nearest ? 'reachable' : 'unreachable']++;
    }),
    { numRuns: 2500 },
  );
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(300);
});

test('the reduced search meets every deadlock that the full one does', () => {
  let smaller = 0;
  fc.assert(
    fc.property(concurrentNets, (workflow) => {
      const net = netOf(workflow);
      const plain = plainSearch(net, 400);
      fc.pre(!!plain);
      const met = [];
      const isStuck = (marking) => met.push(String(marking)) < 0;
      const { ending, states } = finish(exploreReduced(net, DEFAULT_BUDGET, { order: 'promising', isStuck }));
      expect(ending.kind).toBe('complete');
      const dead = plain.filter(({ enabled }) => enabled.length === 0).map(({ marking }) => String(marking));
      expect(met.sort()).toEqual(dead.sort());
      smaller += Number(states < plain.length);
    }),
    { numRuns: 2500 },
  );
  expect(smaller).toBeGreaterThan(300);
});

test('covering markings lie above all that is reachable, and no net that grows is called bounded', () => {
  let unbounded = 0;
  fc.assert(
    fc.property(concurrentNets, fc.array(fc.nat(99), { minLength: 40 }), (workflow, choices) => {
      const net = netOf(workflow);
      const covering = finish(coveringMarkings(net));
      const run = [];
      for (const choice of choices) {
        const marking = markingAfter(net, run);
        expect(covering.some((high) => marking.every((count, place) => count <= high[place]))).toBe(true);
        const enabled = [...net.transitions.keys()].filter((index) =>
          isEnabled(net.transitions[index], marking),
        );
        if (enabled.length === 0) break;
        run.push(enabled[choice % enabled.length]);
      }
      if (finish(summariseNet(workflow, budget(300))).kind !== 'unbounded') return;
      expect(finish(isStructurallyBounded(net))).toBe(false);
      unbounded++;
    }),
    { numRuns: 400 },
  );
  expect(unbounded).toBeGreaterThan(10);
});

/** Philosophers who take the left fork first. If `polite`, one takes the right first, and there is no deadlock. */
function table(count, polite) {
  const seats = Array.from({ length: count }, (_, seat) => seat);
  const arcs = seats.map((i) => {
    const [first, second] = polite && i === 0 ? [1, 0] : [i, (i + 1) % count];
    return `idle${i}>ta${i} f${first}>ta${i} ta${i}>one${i} one${i}>tb${i} f${second}>tb${i} tb${i}>eats${i} eats${i}>tc${i} tc${i}>idle${i} tc${i}>f${first} tc${i}>f${second}`;
  });
  return drawn(
    Object.fromEntries(
      seats.flatMap((i) => [
        [`idle${i}`, 1],
        [`f${i}`, 1],
      ]),
    ),
    arcs.join(' '),
  );
}

test('goals and deadlocks are settled in a net far too large to list', () => {
  const [rude, polite] = [table(40, false), table(40, true)];
  const stuck = finish(summariseNet(rude, budget(50_000)));
  expect(stuck).toMatchObject({ kind: 'unknown', hasDeadlock: true, bounded: true });
  const end = play(netOf(rude), stuck.deadlock);
  expect(netOf(rude).transitions.filter((each) => isEnabled(each, end))).toEqual([]);
  expect(finish(summariseNet(polite, budget(50_000)))).toMatchObject({ kind: 'unknown', hasDeadlock: false });

  const eating = (...seats) => seats.map((seat) => `tokens("eats${seat}") == 1`).join(' && ');
  expect(finish(reachGoal(rude, eating(3, 4), budget(50_000)))).toMatchObject({
    verdict: 'unreachable',
    method: 'equation',
  });
  expect(finish(reachGoal(rude, eating(2, 6, 10, 14, 18, 22, 26, 30), budget(50_000))).witness).toHaveLength(
    16,
  );
});
