/** Functions that take scalars and text as they come, and so must be told to treat them as masked. */
import { named } from '../support/named.js';
import type { Kind } from './kinds.js';

export type AnyFunction = (...args: never[]) => unknown;

const makers = new WeakMap<AnyFunction, (floor: Kind) => AnyFunction>();

/** The function that `make` gives for 'plain'. With 'masked', it treats every input as masked. */
export function floored<Signature>(name: string, make: (floor: Kind) => AnyFunction): Signature {
  const plain = named(name, make('plain'));
  makers.set(plain, make);
  return plain as Signature;
}

/** The other form of a function that `floored` made, and any other function as it is. */
export const withMaskedFloor = (fn: AnyFunction): AnyFunction => makers.get(fn)?.('masked') ?? fn;
