import { find } from '../../model/lookup';
import type { Entity, Kind } from '../../model/model';
import { useModel } from './document';
import { idIn, useSelection } from './location';

/** The first thing selected, if it is of that kind. */
export function useSelected<K extends Kind>(kind: K): Entity<K> | undefined {
  const [model, [key]] = [useModel(), useSelection()];
  return find(model, kind, idIn(key, kind) ?? '');
}
