import type { Arithmetic } from '../../../engine/condition/syntax';
import { calculate, Unevaluable } from '../../../engine/condition/values';

/**
 * What a condition works out from one number and constants. The engine rounds each step to 15 digits, and XACML does
 * not, so the arithmetic is not exported. Each step keeps or reverses order, so a comparison of the result is a
 * comparison of the number with a threshold, which can be found exactly.
 */
export interface Curve {
  at(x: number): number;
  direction: 1 | -1;
}

export const STRAIGHT: Curve = { at: (x) => x, direction: 1 };

/** The curve with one more step, if that keeps or reverses order. An overflow is an infinity. */
export function extended(
  curve: Curve,
  operator: Arithmetic,
  constant: number,
  constantFirst: boolean,
): Curve | undefined {
  const scales = operator === '*' || operator === '/';
  if (operator === '%' || (scales && constant === 0) || (operator === '/' && constantFirst)) return undefined;
  const turn = (scales ? constant < 0 : operator === '-' && constantFirst) ? -1 : 1;
  return {
    direction: (curve.direction * turn) as 1 | -1,
    at(x) {
      const inner = curve.at(x);
      try {
        return calculate(
          operator,
          constantFirst ? constant : inner,
          constantFirst ? inner : constant,
        ) as number;
      } catch (error) {
        if (error instanceof Unevaluable) return Math.sign(inner) * turn * Infinity;
        throw error;
      }
    },
  };
}

const bits = new DataView(new ArrayBuffer(8));
const LAST = 0x7fefffffffffffffn;

/** The finite doubles in order, numbered from -LAST to LAST. */
function nth(index: bigint): number {
  bits.setBigInt64(0, index < 0n ? -index : index);
  return (index < 0n ? -1 : 1) * bits.getFloat64(0);
}

/** The least double that passes a test which all greater ones pass too. Or true if all do, and false if none does. */
export function leastPassing(passes: (x: number) => boolean): number | boolean {
  let [fails, holds] = [-LAST, LAST];
  if (passes(nth(fails)) || !passes(nth(holds))) return passes(nth(holds));
  while (holds - fails > 1n) {
    const middle = (fails + holds) / 2n;
    if (passes(nth(middle))) holds = middle;
    else fails = middle;
  }
  return nth(holds);
}
