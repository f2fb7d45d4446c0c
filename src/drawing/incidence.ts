/** The matrices of a net, each with its entry for the tokens that a transition takes from a place and gives to it. */
export const INCIDENCE_PARTS = {
  both: {
    symbol: 'I',
    title: 'I, the incidence matrix',
    entry: ({ taken, given }: Flow): number => given - taken,
  },
  taken: { symbol: 'I⁻', title: 'I⁻, tokens taken', entry: ({ taken }: Flow): number => taken },
  given: { symbol: 'I⁺', title: 'I⁺, tokens given', entry: ({ given }: Flow): number => given },
};

export type IncidencePart = keyof typeof INCIDENCE_PARTS;

interface Flow {
  taken: number;
  given: number;
}

type Terms = Record<'initial' | 'change' | 'cleared' | 'marking', readonly number[]>;

/** The rows under the matrix, which add up to the marking. */
export function sumRows({
  initial,
  change,
  cleared,
  marking,
}: Terms): [name: string, values: readonly number[]][] {
  return [
    ['M₀', initial],
    ['+ μ·I', change],
    ...(cleared.some((tokens) => tokens !== 0) ? [['− reset', cleared] as [string, typeof cleared]] : []),
    ['= M', marking],
  ];
}

export const signed = (value: number): string => String(value).replace('-', '−');
