import type { Constraint, Point } from '../model/model';

export const CONSTRAINT_KINDS: Record<Constraint['kind'], { name: string; about: string }> = {
  separation: {
    name: 'Separation',
    about: 'No two of these tasks are done by the same person. Lending a role counts as doing.',
  },
  binding: { name: 'Binding', about: 'One and the same person does all of these tasks.' },
  'at-most': { name: 'At most k', about: 'No more than this many people share these tasks.' },
  'one-team': { name: 'One team', about: 'All who do these tasks belong to one of the teams.' },
};

export function constraintSign(constraint: Constraint): string {
  const signs = { separation: '≠ different people', binding: '= same person', 'one-team': 'one team' };
  return constraint.kind === 'at-most' ? `≤ ${constraint.users} people` : signs[constraint.kind];
}

const [LOWEST, STEP, LEVELS] = [30, 22, 5];

/** Nodes whose centres are nearer than this stand in one row or column. */
const ALIGNED = 60;

/** Past this many brackets no height keeps them apart, and comparing each with each would be slow. */
const MOST_NESTED = 300;

type Span = readonly [Point, Point];

function overlap(a: Span, b: Span): boolean {
  const shared = (axis: 0 | 1): number =>
    Math.min(Math.max(a[0][axis], a[1][axis]), Math.max(b[0][axis], b[1][axis])) -
    Math.max(Math.min(a[0][axis], a[1][axis]), Math.min(b[0][axis], b[1][axis]));
  const [across, down] = [shared(0), shared(1)];
  return Math.max(across, down) > ALIGNED && Math.min(across, down) > -ALIGNED;
}

/** How high the bracket over each pair of tasks stands: above all the shorter ones that it overlaps. */
export function bracketRises(spans: readonly Span[]): number[] {
  if (spans.length > MOST_NESTED) return spans.map((_, index) => LOWEST + STEP * (index % LEVELS));
  const lengthOf = (index: number): number => {
    const [[x1, y1], [x2, y2]] = spans[index]!;
    return Math.hypot(x2 - x1, y2 - y1);
  };
  const levels = new Map<number, number>();
  for (const index of [...spans.keys()].sort((a, b) => lengthOf(a) - lengthOf(b))) {
    const under = [...levels].flatMap(([other, level]) =>
      overlap(spans[index]!, spans[other]!) ? level : [],
    );
    levels.set(index, Math.max(-1, ...under) + 1);
  }
  return spans.map((_, index) => LOWEST + STEP * (levels.get(index)! % LEVELS));
}
