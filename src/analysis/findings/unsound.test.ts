import { expect, test } from 'vitest';
import { modelSchema } from '../../model/schema';
import { findProblems } from './problems';

/** The problems of a net whose steps take from the places before ">" and give to those after it. */
function problemsOf(steps: string[], ends = '') {
  const arcs = steps.flatMap((step) =>
    step.split('>').flatMap((side, index) =>
      [...side].map((place) => ({
        id: `${step} ${place}`,
        place,
        transition: step,
        kind: index ? 'output' : 'input',
      })),
    ),
  );
  const places = [...new Set(arcs.map(({ place }) => place))].map((id) => ({
    id,
    end: ends.includes(id) || undefined,
  }));
  const workflows = [{ id: 'Claim', places, arcs, transitions: steps.map((id) => ({ id })) }];
  return findProblems(modelSchema.parse({ workflows })).map(
    ({ severity, message }) => `${severity}: ${message}`,
  );
}

test('a choice between two sinks is sound, and a forgotten join or a lost token is a warning', () => {
  expect(problemsOf(['a>b', 'a>c'])).toEqual([]);
  for (const steps of [
    ['a>bc', 'b>d', 'c>e'],
    ['a>b', 'a>c', 'a>'],
  ])
    expect(problemsOf(steps)).toEqual([expect.stringMatching(/^warning: Claim is not sound/)]);
});

test('branches may end apart once their sinks are marked as ends', () => {
  expect(problemsOf(['a>bc', 'b>d', 'c>e'], 'de')).toEqual([]);
});
