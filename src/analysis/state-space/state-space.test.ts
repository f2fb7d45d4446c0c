import fc from 'fast-check';
import { expect, test } from 'vitest';
import { netOf } from '../../engine/net/net';
import { attempt, startInstance } from '../../engine/workflow/instance';
import { World } from '../../engine/workflow/world';
import { example } from '../../examples/examples';
import { models, one, PLACES, USERS } from '../../model/testing/arbitrary';
import { DEFAULT_BUDGET, finish } from '../search';
import { reachAsActor } from './actor-reach';
import { reachGoal, summariseNet } from './bare-net';
import { budget, concurrentNets, drawn, nets, plainSearch, play } from './testing/nets';

test('the packed search counts what a plain one does, and proves what it calls unbounded', () => {
  const kinds = new Set();
  fc.assert(
    fc.property(fc.oneof(nets, concurrentNets), (workflow) => {
      const net = netOf(workflow);
      const [plain, summary] = [plainSearch(net, 500), finish(summariseNet(workflow, budget(500)))];
      kinds.add(summary.kind);
      expect(summary.kind === 'bounded').toBe(plain !== undefined);
      if (summary.kind === 'unbounded') {
        const loop = summary.run.slice(summary.loopStart);
        const [once, often] = [
          play(net, summary.run),
          play(net, [...summary.run, ...loop, ...loop, ...loop]),
        ];
        for (const id of summary.places)
          expect(often[net.places.indexOf(id)]).toBeGreaterThan(once[net.places.indexOf(id)]);
      }
      if (!plain) return;
      expect(summary).toMatchObject({
        states: plain.length,
        edges: plain.reduce((sum, { enabled }) => sum + enabled.length, 0),
        deadTransitions: net.transitions
          .filter((each) => !plain.some(({ enabled }) => enabled.includes(each)))
          .map(({ id }) => id),
      });
      expect(summary.deadlock?.length).toBe(plain.find(({ enabled }) => enabled.length === 0)?.distance);
    }),
    { numRuns: 1500 },
  );
  expect([...kinds]).toEqual(expect.arrayContaining(['bounded', 'unbounded']));
});

test('a goal gets the verdict of a plain search, with a witness of the shortest length', () => {
  const goals = [
    ['tokens("a") + tokens("b") >= 4', ([a, b]) => a + b >= 4],
    ['!(tokens("c") <= tokens("d")) && 1 - tokens("a") == 0', ([a, , c, d]) => c > d && a === 1],
    ['tokens("a") != tokens("b") + 1 || tokens("d") > 2', ([a, b, , d]) => a !== b + 1 || d > 2],
    ['tokens("a") < 1 && 2 * tokens("d") in [4, 6]', ([a, , , d]) => a < 1 && [2, 3].includes(d)],
  ];
  fc.assert(
    fc.property(nets, one(goals), (workflow, [goal, meets]) => {
      const [plain, result] = [
        plainSearch(netOf(workflow), 500),
        finish(reachGoal(workflow, goal, budget(500))),
      ];
      if (result.verdict === 'reachable') expect(meets(play(netOf(workflow), result.witness))).toBe(true);
      if (!plain) return;
      const nearest = plain.find(({ marking }) => meets(marking));
      expect([result.verdict, result.witness?.length]).toEqual([
        nearest ? 'reachable' : 'unreachable',
        nearest?.distance,
      ]);
    }),
    { numRuns: 1000 },
  );
});

test('states survive being repacked into more words as counts grow', () => {
  const counters = [0, 1, 2, 3, 4].map((i) => `p${i}>t${i} t${i}>q${i}*${1000 * (i + 1)}`).join(' ');
  const summary = finish(
    summariseNet(drawn({ p0: 8, p1: 8, p2: 8, p3: 8, p4: 8 }, counters), DEFAULT_BUDGET),
  );
  expect(summary).toMatchObject({ kind: 'bounded', states: 9 ** 5, edges: 5 * 8 * 9 ** 4 });
});

test('growth that an inhibitor stops is not called unbounded', () => {
  expect(finish(summariseNet(drawn({}, 't>p p!t*40'), DEFAULT_BUDGET))).toMatchObject({
    kind: 'bounded',
    states: 41,
  });
  expect(finish(summariseNet(drawn({}, 't>p'), DEFAULT_BUDGET))).toMatchObject({
    kind: 'unbounded',
    places: ['p'],
  });
});

test('a search that is cut short says unknown, and why', () => {
  const reach = (arcs, limits, check) =>
    finish(reachGoal(drawn({}, arcs), 'tokens("p") * 2 < 0', { ...DEFAULT_BUDGET, ...limits }), check);
  const unknown = (cause) => ({ verdict: 'unknown', reason: expect.stringContaining(cause) });
  expect(reach('t>p p!t*40', { maxStates: 41 }).verdict).toBe('unreachable');
  expect(reach('t>p p!t*40', { maxStates: 40 })).toMatchObject(unknown('budget of 40 states'));
  expect(reach('t>p', { maxBytes: 2 ** 20 })).toMatchObject(unknown('memory budget of 1 MB'));
  expect(reach('t>p', { maxBytes: 1 })).toMatchObject(unknown('memory budget'));
  expect(reach('t>p', {}, () => 'cancelled')).toMatchObject(unknown('cancelled'));
  expect(reach('t>p*1000000000', {})).toMatchObject(unknown('more than 2,147,483,647 tokens'));
});

test('no verdict is given on a goal or a net that is broken', () => {
  const workflow = drawn({}, 'tx>paid');
  expect(() => finish(reachGoal(workflow, 'tokens("pad") > 0', DEFAULT_BUDGET))).toThrow(
    'Did you mean “paid”?',
  );
  expect(() => finish(reachGoal(workflow, 'paid > 0', DEFAULT_BUDGET))).toThrow('paid is missing');
  expect(() => finish(summariseNet({ ...workflow, places: [] }, DEFAULT_BUDGET))).toThrow(
    'an end that does not exist',
  );
});

test("an actor's reach agrees with trying every run of up to four steps", () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(
      models,
      one(USERS),
      one(PLACES),
      fc.boolean(),
      one([1, 2, 3, 4, 4]),
      (model, user, id, colleagues, depth) => {
        const [workflow] = model.workflows;
        const place = PLACES.indexOf(id);
        fc.pre(netOf(workflow).initial[place] === 0);
        const question = {
          target: { kind: 'place', id },
          user,
          credentials: { kind: 'valid' },
          at: 0,
          data: { amount: 7 },
          depth,
          colleagues,
        };
        const step = (instance, transition, who) =>
          attempt(
            World.of(model),
            instance,
            { transition, user: who, credentials: question.credentials, at: 0 },
            depth,
          ).instance;
        const marks = (transition) =>
          workflow.arcs.some(
            (arc) => arc.kind === 'output' && arc.place === id && arc.transition === transition,
          );

        let [level, shortest] = [[startInstance(workflow, question.data)], Infinity];
        for (let length = 1; length <= 4 && shortest === Infinity; length++) {
          if (
            level.some((instance) =>
              workflow.transitions.some((each) => marks(each.id) && step(instance, each.id, user)),
            )
          )
            shortest = length;
          else if (length < 4) {
            level = level.flatMap((instance) =>
              workflow.transitions.flatMap((each) =>
                (colleagues && each.operation ? USERS : [user]).flatMap(
                  (who) => step(instance, each.id, who) ?? [],
                ),
              ),
            );
          }
        }

        const result = finish(reachAsActor(model, workflow, question, budget(1000)));
        verdicts.add(result.verdict);
        if (shortest < Infinity) expect(result.witness).toHaveLength(shortest);
        if (result.verdict !== 'reachable') return;
        expect(result.witness.length).toBeGreaterThanOrEqual(Math.min(shortest, 5));
        const end = result.witness.reduce(
          (instance, move) => step(instance, move.transition, move.user),
          startInstance(workflow, question.data),
        );
        expect(end.marking[place]).toBeGreaterThan(0);
      },
    ),
    { numRuns: 600 },
  );
  expect([...verdicts]).toEqual(expect.arrayContaining(['reachable', 'unreachable']));
});

test('an unreachable place comes with what stood in the way', () => {
  const model = example('purchase');
  const ask = (user, colleagues, at = 0) => {
    const question = {
      target: { kind: 'place', id: 'approved' },
      user,
      credentials: { kind: 'valid' },
      at,
      data: {},
      depth: 4,
      colleagues,
    };
    return finish(reachAsActor(model, model.workflows[0], question, DEFAULT_BUDGET));
  };
  expect(ask('head', false)).toMatchObject({
    verdict: 'unreachable',
    obstacles: [{ transition: 'approve', layer: 3 }],
  });
  expect(ask('deputy', true, Date.UTC(2026, 6, 5)).obstacles).toMatchObject([
    { transition: 'approve', layer: 4 },
    { transition: 'reject', outcome: 'guard-fails' },
  ]);
  expect(ask('head', true).witness.map(({ user }) => user)).toEqual(['clerk', 'head']);
});
