import fc from 'fast-check';
import { expect } from 'vitest';
import { fire, isEnabled } from '../../../engine/net/net';
import { modelSchema } from '../../../model/schema';
import { one, workflows } from '../../../model/testing/arbitrary';
import { DEFAULT_BUDGET } from '../../search';

export const budget = (maxStates) => ({ ...DEFAULT_BUDGET, maxStates });
export const parsed = (workflow) => modelSchema.parse({ workflows: [workflow] }).workflows[0];
export const nets = workflows.map(parsed);

/** Arcs as "p>t", "t>p", "p>t*3", and "p!t" for an inhibitor. Transitions start with t. */
export function drawn(tokens, arcs, more = {}) {
  const parts = arcs.split(' ').map((arc) => /^(\w+)([>!])(\w+)(?:\*(\d+))?$/.exec(arc));
  const ids = [...new Set(parts.flatMap(([, from, , to]) => [from, to]))];
  return parsed({
    id: 'w',
    places: ids.filter((id) => id[0] !== 't').map((id) => ({ id, tokens: tokens[id], ...more[id] })),
    transitions: ids.filter((id) => id[0] === 't').map((id) => ({ id, ...more[id] })),
    arcs: parts.map(([id, from, sign, to, weight = 1]) => ({
      id,
      weight: Number(weight),
      ...(from[0] === 't'
        ? { kind: 'output', transition: from, place: to }
        : { kind: sign === '!' ? 'inhibitor' : 'input', place: from, transition: to }),
    })),
  });
}

/** Breadth first over plain arrays. Gives up past `most` states. */
export function plainSearch(net, most) {
  const states = new Map([[String(net.initial), { marking: net.initial, distance: 0 }]]);
  for (const state of states.values()) {
    state.enabled = net.transitions.filter((transition) => isEnabled(transition, state.marking));
    for (const marking of state.enabled.map((transition) => fire(transition, state.marking))) {
      if (!states.has(String(marking)))
        states.set(String(marking), { marking, distance: state.distance + 1 });
    }
    if (states.size > most) return undefined;
  }
  return [...states.values()];
}

export function play(net, ids, from = net.initial) {
  return ids.reduce((marking, id) => {
    const transition = net.transitions.find((each) => each.id === id);
    expect(isEnabled(transition, marking)).toBe(true);
    return fire(transition, marking);
  }, from);
}

const NAMES = [...'abcdefgh'];
const some = (...counts) =>
  one(counts).chain((count) => fc.shuffledSubarray(NAMES, { minLength: count, maxLength: count }));

function assemble(places, steps, more = {}) {
  return parsed({
    id: 'w',
    places,
    transitions: steps.map((_, index) => ({ id: `t${index}` })),
    arcs: steps.flatMap(({ weight = 1, ...kinds }, index) =>
      Object.entries(kinds).flatMap(([kind, ids]) =>
        ids.map((place) => ({
          id: `${kind} ${place} ${index}`,
          kind,
          place,
          weight,
          transition: `t${index}`,
        })),
      ),
    ),
    ...more,
  });
}

/** Sparse, so that much in them is concurrent, and a reduction has something to leave out. */
export const concurrentNets = fc
  .tuple(
    fc.array(one([0, 0, 1, 1, 2]), { minLength: 8, maxLength: 8 }),
    fc.array(
      fc.record({
        input: some(1, 1, 1, 2),
        output: some(0, 1, 1, 1, 1, 2),
        inhibitor: some(0, 0, 0, 1),
        reset: some(0, 0, 0, 0, 0, 1),
        weight: one([1, 1, 1, 1, 2]),
      }),
      { minLength: 3, maxLength: 9 },
    ),
  )
  .map(([tokens, steps]) =>
    assemble(
      NAMES.map((id, index) => ({ id, tokens: tokens[index] })),
      steps,
    ),
  );

/** Built from sequences, choices, loops and parallel branches, which is sound, and then given a few stray arcs. */
export const workflowNets = fc
  .record({
    refinements: fc.array(fc.tuple(fc.nat(99), one(['sequence', 'choice', 'parallel', 'parallel', 'loop'])), {
      minLength: 1,
      maxLength: 6,
    }),
    strays: fc.array(
      fc.tuple(fc.nat(99), fc.nat(99), one(['input', 'output', 'output', 'inhibitor', 'reset'])),
      { maxLength: 2 },
    ),
    ending: one(['markings', 'places', 'either']),
  })
  .map(({ refinements, strays, ending }) => {
    const step = (input, output) => ({ input, output, inhibitor: [], reset: [] });
    const [places, steps] = [['start', 'end'], [step(['start'], ['end'])]];
    if (ending === 'either') steps.push(step(['start'], [places[places.push('other') - 1]]));
    const fresh = () => places[places.push(`p${places.length}`) - 1];
    for (const [at, kind] of refinements) {
      const old = steps[at % steps.length];
      if (kind === 'choice') steps.push(step([...old.input], [...old.output]));
      else {
        const [from, to] =
          kind === 'parallel'
            ? [
                [fresh(), fresh()],
                [fresh(), fresh()],
              ]
            : [[fresh()], [fresh()]];
        steps.push(step([...to], old.output), ...from.map((place, index) => step([place], [to[index]])));
        if (kind === 'loop') steps.push(step([...to], [...from]));
        old.output = from;
      }
    }
    for (const [at, place, kind] of strays) {
      const arcs = steps[at % steps.length][kind];
      if (!arcs.includes(places[place % places.length])) arcs.push(places[place % places.length]);
    }
    return assemble(
      places.map((id) => ({ id, tokens: Number(id === 'start'), end: ending === 'places' && id === 'end' })),
      steps,
      ending === 'places'
        ? {}
        : {
            finalMarkings: ['end', 'other']
              .filter((place) => places.includes(place))
              .map((place) => [{ place, tokens: 1 }]),
          },
    );
  });
