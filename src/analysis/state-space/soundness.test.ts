import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fire, netOf } from '../../engine/net/net';
import { DEFAULT_BUDGET, finish } from '../search';
import { reachGoal, summariseNet } from './bare-net';
import { completionOf } from './completion';
import { reducedFacts } from './facts';
import { budget, drawn, plainSearch, play, workflowNets } from './testing/nets';

const summary = (...drawing) => finish(summariseNet(drawn(...drawing), DEFAULT_BUDGET));
const check = ({ checks }, wanted) => checks.find(({ name }) => name === wanted);

/** The definitions, word for word. The end is the second place, and the third is another if it has a final marking. */
function plainSoundness(workflow, states) {
  const exact = !!workflow.finalMarkings;
  const others = (marking) => marking.some((tokens, place) => place !== 1 && tokens > 0);
  const ended = (marking) => marking[1] > 0 || (workflow.finalMarkings.length > 1 && marking[2] > 0);
  const total = (marking) => marking.reduce((sum, tokens) => sum + tokens);
  const completing = new Set(
    states
      .filter(({ marking }) => (exact ? ended(marking) && total(marking) === 1 : !others(marking)))
      .map(({ marking }) => String(marking)),
  );
  for (let size = -1; size !== completing.size;) {
    size = completing.size;
    for (const { marking, enabled } of states)
      if (enabled.some((each) => completing.has(String(fire(each, marking)))))
        completing.add(String(marking));
  }
  const isUnclean = (marking) =>
    exact ? ended(marking) && total(marking) > 1 : marking[1] > 1 && !others(marking);
  const parts = {
    canComplete: completing.size === states.length,
    completesCleanly: !states.some(({ marking }) => isUnclean(marking)),
    noDeadTask: netOf(workflow).transitions.every((each) =>
      states.some(({ enabled }) => enabled.includes(each)),
    ),
  };
  return { parts, completing, isUnclean };
}

test('soundness follows its definition, listed in full, cut short or reduced, and each run shows its fault', () => {
  const met = new Set();
  fc.assert(
    fc.property(workflowNets, fc.integer({ min: 2, max: 12 }), (workflow, few) => {
      const net = netOf(workflow);
      const states = plainSearch(net, 300);
      fc.pre(!!states);
      const { parts, completing, isUnclean } = plainSoundness(workflow, states);
      const sound = Object.values(parts).every(Boolean);
      const [full, short] = [1000, few].map((most) => finish(summariseNet(workflow, budget(most))));
      expect([full.soundness, full.sound]).toEqual([parts, sound]);
      expect([sound, null]).toContain(short.sound);
      for (const each of [full, short]) {
        for (const [name, holds] of Object.entries(each.soundness))
          expect([parts[name], null]).toContain(holds);
        const [doomed, unclean] = [check(each, 'canComplete').run, check(each, 'completesCleanly').run];
        if (doomed) expect(completing.has(String(play(net, doomed)))).toBe(false);
        if (unclean) expect(isUnclean(play(net, unclean))).toBe(true);
      }

      const { doomed, unclean, fires } = finish(reducedFacts(net, completionOf(workflow), DEFAULT_BUDGET));
      if (doomed !== undefined) expect(!doomed).toBe(parts.canComplete);
      if (unclean !== undefined) expect(!unclean).toBe(parts.completesCleanly);
      if (!fires.includes(undefined)) expect(fires.every(Boolean)).toBe(parts.noDeadTask);
      if (doomed === false) met.add(`reduced ${sound}`);
      for (const part of Object.entries(parts)) met.add(String(part));
    }),
    { numRuns: 1500 },
  );
  expect(met.size).toBe(8);
});

test('a net with a source, a sink and no tokens starts with one, and a net that goes round is no workflow', () => {
  expect(summary({}, 'i>t t>o')).toMatchObject({
    states: 2,
    sound: true,
    hasDeadlock: true,
    stuck: undefined,
  });
  expect(summary({}, 'i>t j>t t>o')).toMatchObject({ states: 1, sound: null, soundness: undefined });
  expect(summary({ a: 1 }, 'a>t t>b b>tu tu>a')).toMatchObject({ sound: null, hasDeadlock: false });
});

test('each fault is said in words, with where it is', () => {
  const mismatched = summary({}, 'i>ta ta>a i>tb tb>b a>tjoin b>tjoin tjoin>o');
  expect(check(mismatched, 'noDeadlock')).toMatchObject({
    text: 'After “ta” nothing is enabled, and tokens are stuck in “a”.',
    run: ['ta'],
    places: ['a'],
  });
  expect(check(mismatched, 'noDeadTask')).toMatchObject({ holds: false, transitions: ['tjoin'] });
  expect(check(summary({}, 'i>t t>a t>b a>ta ta>o b>tb tb>o'), 'completesCleanly').text).toBe(
    'After “ta” (step 2) the case has reached its end, but tokens are left in “b”.',
  );
  expect(check(summary({}, 'i>t t>o i>tin tin>a a>tround tround>a'), 'canComplete').text).toBe(
    'After “tin” the case can never complete: it can only go round in a loop.',
  );
});

test('an unbounded workflow still gets its three parts', () => {
  const spinning = summary({ i: 1 }, 'i>t t>a a>tloop tloop>a tloop>heap heap>tdrop none>tend tend>o', {
    o: { end: true },
    tend: { silent: true },
  });
  expect(spinning).toMatchObject({
    kind: 'unbounded',
    sound: false,
    soundness: { canComplete: false, completesCleanly: true, noDeadTask: true },
    deadTransitions: ['tend'],
  });
});

test('forty parallel branches are found sound without listing their states', () => {
  const branches = Array.from({ length: 40 }, (_, i) => `tsplit>a${i} a${i}>t${i} t${i}>b${i} b${i}>tjoin`);
  const wide = (more) =>
    finish(summariseNet(drawn({}, `i>tsplit ${branches.join(' ')} tjoin>o${more}`), budget(5000)));
  expect(wide('')).toMatchObject({ kind: 'unknown', sound: true });
  expect(wide(' a39>tskip tskip>b38')).toMatchObject({ sound: false, soundness: { canComplete: false } });
});

test('a verdict that depends on an unsupported transition is unknown, and any other stands', () => {
  const flagged = { tor: { unsupported: 'inclusive gateway' } };
  const arcs = 'i>t t>a a>tor tor>o';
  expect(summary({}, arcs, flagged)).toMatchObject({
    sound: null,
    bounded: null,
    doubt: expect.stringContaining('“tor”'),
  });
  expect(summary({}, `${arcs} i>tu tu>b b>tv a>tv tv>o`, flagged)).toMatchObject({
    sound: false,
    stuck: ['tu'],
  });
  expect(summary({ i: 1 }, 'i>t t>o x>tor tor>y y>tu tu>x', flagged)).toMatchObject({
    bounded: true,
    deadTransitions: ['tor', 'tu'],
  });
  expect(summary({ i: 1 }, 'i>t t>o x>tor', flagged).deadTransitions).toBeNull();
  const reach = (goal) => finish(reachGoal(drawn({}, arcs, flagged), goal, DEFAULT_BUDGET)).verdict;
  expect(['tokens("a") > 0', 'tokens("o") > 0', 'tokens("o") > 1'].map(reach)).toEqual([
    'reachable',
    'unknown',
    'unknown',
  ]);
});

test.each(['input', 'reset'])(
  'a task is not called dead if an unsupported transition may have its inhibitor lifted (%s arc)',
  (kind) => {
    // As drawn, “tor” waits for ever. If it does fire, “tclear” empties “lock” and “tlate” can follow.
    const workflow = drawn(
      { i: 1, lock: 1, w: 1 },
      'i>tor never>tor tor>a a>tclear lock>tclear lock!tlate w>tlate tlate>o',
      { tor: { unsupported: 'inclusive gateway' }, o: { end: true } },
    );
    const arcs = workflow.arcs.map((arc) => (arc.id === 'lock>tclear' ? { ...arc, kind } : arc));
    expect(finish(summariseNet({ ...workflow, arcs }, DEFAULT_BUDGET))).toMatchObject({
      sound: null,
      soundness: { noDeadTask: null },
    });
  },
);
