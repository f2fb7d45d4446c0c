/** The weighted sum of some places' tokens is at most `bound`. */
export interface Limit {
  kind: 'at-most';
  terms: { place: number; factor: number }[];
  bound: number;
}

/** A condition on a marking, with negation pushed down into its limits. */
export type Formula =
  | Limit
  | { kind: 'all' | 'any'; parts: Formula[] }
  /** Nothing is known of it but the places that it reads. */
  | { kind: 'opaque'; places: number[]; test: (marking: Int32Array) => boolean };

export function atLeast(place: number, tokens: number): Limit {
  return { kind: 'at-most', terms: [{ place, factor: -1 }], bound: -tokens };
}

export function opposite({ terms, bound }: Limit): Limit {
  return {
    kind: 'at-most',
    terms: terms.map(({ place, factor }) => ({ place, factor: -factor })),
    bound: -bound - 1,
  };
}

/** 0 if the marking meets the formula. Otherwise a guess at how many tokens would have to move. */
export function distanceTo(formula: Formula, marking: Int32Array): number {
  switch (formula.kind) {
    case 'at-most': {
      let excess = -formula.bound;
      for (const { place, factor } of formula.terms) excess += factor * marking[place]!;
      return Math.max(0, excess);
    }
    case 'opaque':
      return formula.test(marking) ? 0 : 1;
    case 'all': {
      let sum = 0;
      for (const part of formula.parts) sum += distanceTo(part, marking);
      return sum;
    }
    case 'any': {
      let least = Infinity;
      for (const part of formula.parts) least = Math.min(least, distanceTo(part, marking));
      return least;
    }
  }
}

/** The same as a distance of 0, and quicker. */
export function testOf(formula: Formula): (marking: Int32Array) => boolean {
  switch (formula.kind) {
    case 'opaque':
      return formula.test;
    case 'at-most': {
      const { bound } = formula;
      const places = Int32Array.from(formula.terms, ({ place }) => place);
      const factors = Float64Array.from(formula.terms, ({ factor }) => factor);
      return (marking) => {
        let sum = 0;
        for (let each = 0; each < places.length; each++) sum += factors[each]! * marking[places[each]!]!;
        return sum <= bound;
      };
    }
    default: {
      const [parts, decisive] = [formula.parts.map(testOf), formula.kind === 'any'];
      return (marking) => {
        for (let each = 0; each < parts.length; each++)
          if (parts[each]!(marking) === decisive) return decisive;
        return !decisive;
      };
    }
  }
}

export function sizeOf(formula: Formula): number {
  if (formula.kind === 'opaque') return 500 + 50 * formula.places.length;
  if (formula.kind === 'at-most') return 4 + formula.terms.length;
  return formula.parts.reduce((sum, part) => sum + sizeOf(part), 4);
}
