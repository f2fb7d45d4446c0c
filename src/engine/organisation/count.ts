/** A number of paths. It is a plain number while that is exact, and a bigint past 2^53. */
export type Count = number | bigint;

export function addCounts(a: Count, b: Count): Count {
  if (typeof a === 'number' && typeof b === 'number' && a + b <= Number.MAX_SAFE_INTEGER) return a + b;
  return BigInt(a) + BigInt(b);
}
