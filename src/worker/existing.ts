import { InputError } from '../model/input-error';
import { find } from '../model/lookup';
import type { Entity, Kind, Model } from '../model/model';

/** A question can outlive the thing that it is about. @throws InputError */
export function existing<K extends Kind>(model: Model, kind: K, id: string): Entity<K> {
  const entity = find(model, kind, id);
  if (!entity) throw new InputError(`there is no ${kind} “${id}”`);
  return entity;
}
