import type { CSSProperties, ReactElement, ReactNode } from 'react';
import type { Count } from '../../engine/organisation/count';
import type { MatrixName } from '../../model/matrices';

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
  title: string;
  formula?: string;
  /** What the two factors of the animated product are called. */
  factors?: [string, string];
}

export const CATALOGUE: Record<MatrixName, Entry> = {
  U_P: { name: 'U_P', title: 'Who holds which position' },
  U_D: { name: 'U_D', title: 'Who holds which role directly' },
  P_hat: { name: 'P̂', title: 'Inheritance paths between positions' },
  P_R: { name: 'P_R', title: 'Which position carries which role' },
  R_hat: { name: 'R̂', title: 'Inheritance paths between roles' },
  R_O: { name: 'R_O', title: 'Which role permits which operation' },
  U_R: {
    name: 'U_R',
    title: 'Paths from users to roles',
    formula: 'U_R = (U_P · P_hat · P_R + U_D) · R_hat',
    factors: ['U_P and U_D', 'Paths on to a role'],
  },
  P_O: {
    name: 'P_O',
    title: 'Paths from positions to operations',
    formula: 'P_O = P_hat · P_R · R_hat · R_O',
    factors: ['P_hat · P_R · R_hat', 'R_O'],
  },
  T: {
    name: 'T',
    title: 'Paths from users to operations',
    formula: 'T = U_R · R_O',
    factors: ['U_R', 'R_O'],
  },
};

/** The shade of a cell, on a log scale since a few cells can have very many paths. */
export function heat(count: Count, largest: Count): { className: string; style: CSSProperties } {
  const level = Math.min(1, Math.log(Number(count)) / Math.log(Math.max(Number(largest), 4))) || 0;
  const share = Number(count) === 0 ? 0 : level < 0.6 ? 16 + level * 45 : 76 + (level - 0.6) * 60;
  return {
    className: share > 60 ? 'heat dark' : share > 0 ? 'heat' : 'heat zero',
    style: { '--heat': `${share}%` } as CSSProperties,
  };
}

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 0 });

/** A count in at most four or five characters. The inspector has it in full. */
export function brief(count: Count): string {
  return count < 1000 ? String(count) : count < 1e15 ? compact.format(count) : `e${String(count).length - 1}`;
}
