import type { NodeKind } from './links';

export interface MatrixShape {
  rows: NodeKind;
  columns: NodeKind;
  /** A base matrix has a 1 for each link that is drawn. A derived one counts paths of any length. */
  cells: 'links' | 'paths';
}

export const MATRICES = {
  U_P: { rows: 'user', columns: 'position', cells: 'links' },
  U_D: { rows: 'user', columns: 'role', cells: 'links' },
  P_hat: { rows: 'position', columns: 'position', cells: 'paths' },
  P_R: { rows: 'position', columns: 'role', cells: 'links' },
  R_hat: { rows: 'role', columns: 'role', cells: 'paths' },
  R_O: { rows: 'role', columns: 'operation', cells: 'links' },
  U_R: { rows: 'user', columns: 'role', cells: 'paths' },
  P_O: { rows: 'position', columns: 'operation', cells: 'paths' },
  T: { rows: 'user', columns: 'operation', cells: 'paths' },
} as const satisfies Record<string, MatrixShape>;

export type MatrixName = keyof typeof MATRICES;

export const MATRIX_TITLES: Record<MatrixName, string> = {
  U_P: 'Who holds which position',
  U_D: 'Who holds which role directly',
  P_hat: 'Inheritance paths between positions',
  P_R: 'Which position carries which role',
  R_hat: 'Inheritance paths between roles',
  R_O: 'Which role permits which operation',
  U_R: 'Paths from users to roles',
  P_O: 'Paths from positions to operations',
  T: 'Paths from users to operations',
};

/** Effective access has the rows and columns of T. */
export function matrixBehind(name: MatrixName | 'effective'): MatrixName {
  return name === 'effective' ? 'T' : name;
}
