import type { InstanceStores } from './stores';
import type { Bag, Value } from './values';

/** A data type's name, with `[]` after it for a bag. */
export type Shape = string;

export const bagOf = (type: string): Shape => `${type}[]`;
export const isBagShape = (shape: Shape): boolean => shape.endsWith('[]');
export const typeIn = (shape: Shape): string => shape.replace(/\[\]$/, '');

export interface Context {
  stores?: InstanceStores;
  spend(steps: number): void;
}

export type Argument = () => Value | Bag;

export interface XacmlFunction {
  params: readonly Shape[];
  /** The shape of any number of further arguments. */
  rest?: Shape;
  returns: Shape;
  /** Arguments are evaluated on demand, since the logical functions stop early. @throws Indeterminate */
  call(args: readonly Argument[], context: Context): Value | Bag;
}

export type Entry = readonly [id: string, definition: XacmlFunction];

export function functionId(version: number, name: string): string {
  return `urn:oasis:names:tc:xacml:${version}.0:function:${name}`;
}

/** What follows the last colon, slash or hash of an id. */
export function shortName(id: string): string {
  return id.slice(Math.max(...[...':/#'].map((mark) => id.lastIndexOf(mark))) + 1) || id;
}

/** A function that needs all its arguments. The signature reads like `integer integer* > integer`. */
export function strict<Args extends unknown[]>(
  signature: string,
  run: (args: Args, context: Context) => Value | Bag,
): XacmlFunction {
  return lazy(signature, (args, context) => {
    const values = args.map((arg) => arg());
    for (const value of values) if (typeof value === 'string') context.spend(value.length >> 4);
    return run(values as Args, context);
  });
}

export function lazy(signature: string, call: XacmlFunction['call']): XacmlFunction {
  const words = signature.split(' ');
  const params = words.slice(0, -2);
  const rest = params.at(-1)?.endsWith('*') ? params.pop()!.slice(0, -1) : undefined;
  return { params, rest, returns: words.at(-1)!, call };
}

/** Why a function cannot take these, if it cannot. */
export function misfit({ params, rest }: XacmlFunction, shapes: readonly Shape[]): string | undefined {
  if (shapes.length >= params.length && shapes.every((shape, index) => shape === (params[index] ?? rest)))
    return undefined;
  const list = (all: readonly Shape[]): string =>
    all.map((shape) => (isBagShape(shape) ? `bag of ${typeIn(shape)}` : shape)).join(', ');
  return `takes (${list(rest ? [...params, rest, '…'] : params)}), not (${list(shapes)})`;
}
