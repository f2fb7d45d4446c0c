import { find, own } from '../../model/lookup';
import type { Effect, Model } from '../../model/model';
import type { OrgChange } from '../../model/org-changes';
import { parseTime } from '../../model/time';
import type { Request } from '../decision/request';

class Unresolved extends Error {}

/** The changes that a transition's effects make for this request, or why they cannot all be made. */
export function resolveEffects(
  model: Model,
  effects: readonly Effect[],
  request: Request,
): OrgChange[] | { fault: string } {
  const field = (id: string): string => {
    const value = own(request.attributes, id);
    if (typeof value !== 'string')
      throw new Unresolved(`${id} is ${value === undefined ? 'missing' : 'not text'}`);
    return value;
  };
  const entity = (kind: 'user' | 'position' | 'role', operand: Effect['user']): string => {
    const id =
      operand.from === 'actor' ? request.user : operand.from === 'field' ? field(operand.id) : operand.id;
    if (!find(model, kind, id)) throw new Unresolved(`there is no ${kind} “${id}”`);
    return id;
  };

  try {
    return effects.map((effect): OrgChange => {
      const user = entity('user', effect.user);
      if (effect.kind === 'disable') return { kind: 'disable', user };
      const change = {
        kind: effect.kind,
        user,
        what: effect.what,
        target: entity(effect.what, effect.target),
      };
      if (!effect.until) return change;
      const until =
        effect.until.from === 'firing'
          ? request.at + effect.until.minutes * 60_000
          : parseTime(field(effect.until.id));
      if (until === undefined) throw new Unresolved('the time at which it ends is not a time');
      return { ...change, until };
    });
  } catch (error) {
    if (error instanceof Unresolved) return { fault: error.message };
    throw error;
  }
}
