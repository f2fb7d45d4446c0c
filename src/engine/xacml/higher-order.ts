import {
  bagOf,
  functionId,
  isBagShape,
  misfit,
  typeIn,
  type Context,
  type Shape,
  type XacmlFunction,
} from './signature';
import { settle } from './status';
import { isBag, type Bag, type Value } from './values';

/** How a function is spread over the bags among its arguments: a quantifier for each, or the last for the rest. */
interface Spread {
  over: readonly ('any' | 'all')[] | 'map';
  bags: 'one' | 'two' | 'any number';
}

const both = (name: string, spread: Spread): [string, Spread][] =>
  [1, 3].map((version) => [functionId(version, name), spread]);

export const HIGHER_ORDER: ReadonlyMap<string, Spread> = new Map([
  ...both('any-of', { over: ['any'], bags: 'one' }),
  ...both('all-of', { over: ['all'], bags: 'one' }),
  ...both('any-of-any', { over: ['any'], bags: 'any number' }),
  ...both('all-of-any', { over: ['all', 'any'], bags: 'two' }),
  ...both('any-of-all', { over: ['any', 'all'], bags: 'two' }),
  ...both('all-of-all', { over: ['all', 'all'], bags: 'two' }),
  ...both('map', { over: 'map', bags: 'one' }),
]);

/** The ordinary function that spreading `inner` over arguments of these shapes makes, or why there is none. */
export function spreadOver(
  { over, bags }: Spread,
  inner: XacmlFunction,
  shapes: readonly Shape[],
): XacmlFunction | string {
  const count = shapes.filter(isBagShape).length;
  if (bags === 'one' && count !== 1) return 'takes exactly one bag';
  if (bags === 'two' && (count !== 2 || shapes.length !== 2)) return 'takes exactly two bags';
  if (over === 'map' ? isBagShape(inner.returns) : inner.returns !== 'boolean')
    return `cannot use a function that gives ${inner.returns}`;
  const fault = misfit(inner, shapes.map(typeIn));
  if (fault) return `is given a function that ${fault}`;

  const spread = (values: (Value | Bag)[], level: number, context: Context): Value | Bag => {
    context.spend(values.length);
    const index = values.findIndex(isBag);
    if (index < 0)
      return inner.call(
        values.map((value) => () => value),
        context,
      );
    const each = (value: Value): Value => spread(values.with(index, value), level + 1, context) as Value;
    const bag = values[index] as Bag;
    return over === 'map'
      ? bag.map(each)
      : settle((over[level] ?? over[0]) === 'any', bag, (value) => each(value) === true);
  };
  if (count > 16) return 'takes at most 16 bags';
  return {
    params: shapes,
    returns: over === 'map' ? bagOf(inner.returns) : 'boolean',
    call: (args, context) =>
      spread(
        args.map((arg) => arg()),
        0,
        context,
      ),
  };
}
