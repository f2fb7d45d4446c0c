import type { CSSProperties, ReactElement, ReactNode } from 'react';
import { DARK, shadeOf } from '../../drawing/heat';
import type { Count } from '../../engine/organisation/count';
import type { MatrixName } from '../../model/matrices';

export { brief } from '../../drawing/heat';

/** "U_P" with its subscript, and a hat for "_hat". */
export function Symbols({ children }: { children: string }): ReactElement {
  return (
    <span className="symbols">
      {children.split(/([A-Z]_(?:hat|[A-Z]))/).map((part, index): ReactNode => {
        const [letter, below] = part.split('_');
        if (below === undefined) return part;
        return below === 'hat' ? (
          <span key={index} className="hat">
            {letter}
          </span>
        ) : (
          <span key={index}>
            {letter}
            <sub>{below}</sub>
          </span>
        );
      })}
    </span>
  );
}

interface Entry {
  /** The name as plain text. */
  name: string;
  formula?: string;
  /** What the two factors of the animated product are called. */
  factors?: [string, string];
}

export const CATALOGUE: Record<MatrixName, Entry> = {
  U_P: { name: 'U_P' },
  U_D: { name: 'U_D' },
  P_hat: { name: 'P̂' },
  P_R: { name: 'P_R' },
  R_hat: { name: 'R̂' },
  R_O: { name: 'R_O' },
  U_R: {
    name: 'U_R',
    formula: 'U_R = (U_P · P_hat · P_R + U_D) · R_hat',
    factors: ['U_P and U_D', 'Paths on to a role'],
  },
  P_O: {
    name: 'P_O',
    formula: 'P_O = P_hat · P_R · R_hat · R_O',
    factors: ['P_hat · P_R · R_hat', 'R_O'],
  },
  T: {
    name: 'T',
    formula: 'T = U_R · R_O',
    factors: ['U_R', 'R_O'],
  },
};

export function heat(count: Count, largest: Count): { className: string; style: CSSProperties } {
  const share = shadeOf(count, largest);
  return {
    className: share > DARK ? 'heat dark' : share > 0 ? 'heat' : 'heat zero',
    style: { '--heat': `${share}%` } as CSSProperties,
  };
}
