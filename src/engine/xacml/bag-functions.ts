import { memo } from '../../model/memo';
import { counted } from '../../model/words';
import { functionId, strict, type Context, type Entry, type XacmlFunction } from './signature';
import { Indeterminate } from './status';
import { DATA_TYPES, equal, keyOf, type Bag, type Value } from './values';

/** A policy's constant bags live as long as it does, so a long list of users is indexed once. */
const keysOf = memo((bag: Bag) => new Set(bag.map(keyOf)));

function distinct(bag: Bag, context: Context): Bag {
  context.spend(bag.length);
  return [...new Map(bag.map((value) => [keyOf(value), value])).values()];
}

function common(bag: Bag, other: Bag, context: Context): Bag {
  context.spend(bag.length);
  return bag.filter((value) => keysOf(other).has(keyOf(value)));
}

const isSubset = (bag: Bag, other: Bag, context: Context): boolean =>
  common(bag, other, context).length === bag.length;

function family(type: string): Entry[] {
  const bags = (returns: string, run: (a: Bag, b: Bag, context: Context) => Value | Bag): XacmlFunction =>
    strict<[Bag, Bag]>(`${type}[] ${type}[] > ${returns}`, ([a, b], context) => run(a, b, context));
  const basic = {
    'one-and-only': strict<[Bag]>(`${type}[] > ${type}`, ([bag]) => {
      if (bag.length !== 1)
        throw new Indeterminate(`${type}-one-and-only was given ${counted(bag.length, 'value')}`);
      return bag[0]!;
    }),
    'bag-size': strict<[Bag]>(`${type}[] > integer`, ([bag]) => BigInt(bag.length)),
    bag: strict<Value[]>(`${type}* > ${type}[]`, (values) => values),
  };
  const comparing = {
    equal: strict<[Value, Value]>(`${type} ${type} > boolean`, ([a, b]) => equal(a, b)),
    'is-in': strict<[Value, Bag]>(`${type} ${type}[] > boolean`, ([value, bag]) =>
      keysOf(bag).has(keyOf(value)),
    ),
    intersection: bags(`${type}[]`, (a, b, context) => distinct(common(a, b, context), context)),
    union: strict<Bag[]>(`${type}[] ${type}[] ${type}[]* > ${type}[]`, (all, context) =>
      distinct(all.flat(), context),
    ),
    'at-least-one-member-of': bags('boolean', (a, b, context) => common(a, b, context).length > 0),
    subset: bags('boolean', isSubset),
    'set-equals': bags('boolean', (a, b, context) => isSubset(a, b, context) && isSubset(b, a, context)),
  };
  // The standard defines no equality for network addresses.
  const isAddress = type === 'ipAddress' || type === 'dnsName';
  const versions = isAddress ? [2] : type.endsWith('Duration') ? [1, 3] : [1];
  return Object.entries(isAddress ? basic : { ...basic, ...comparing }).flatMap(([name, definition]) =>
    versions.map((version): Entry => [functionId(version, `${type}-${name}`), definition]),
  );
}

/** Equality, and the functions on bags and sets, for every data type. */
export const BAG_FUNCTIONS: readonly Entry[] = [...DATA_TYPES.keys()].flatMap(family);
