import { byId } from '../../model/lookup';
import type { Named } from '../../model/model';
import { go, pairIn, pairKey, useSelection } from '../state/location';
import type { Address } from './Grid';

/** The selected cell, if its row and column still exist. */
export function useAddress(rows: readonly Named[], columns: readonly Named[]): Address | undefined {
  const address = pairIn(useSelection()[0], 'cell');
  return address && byId(rows, address[0]) && byId(columns, address[1]) ? address : undefined;
}

export function selectCell(address: Address, how: 'push' | 'replace' = 'push'): void {
  go({ selection: [pairKey('cell', ...address)] }, how);
}
