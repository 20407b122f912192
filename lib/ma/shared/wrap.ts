/** Turns a function that plain and masked arrays share into one of `ma`. */
import { isArray } from '../../array/state.js';
import { named } from '../../support/named.js';
import { isPlainObject } from '../../support/options.js';
import { toMasked } from '../construction.js';

function asMasked(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(asMasked);
  return isArray(result) ? toMasked(result) : result;
}

/**
 * `fn`, with each array that it returns as a MaskedArray, unless that is the caller's `out`.
 * `Signature` is the type of the new function.
 */
export function masking<Signature>(fn: (...args: never[]) => unknown, name = fn.name): Signature {
  const call = (...args: never[]): unknown => {
    const [result, options]: unknown[] = [fn(...args), args.at(-1)];
    return isPlainObject(options) && options.out === result ? result : asMasked(result);
  };
  return named(name, call) as Signature;
}

/** As `masking`, for a function whose first argument must count as masked from the start. */
export function onMasked<Signature>(fn: (...args: never[]) => unknown, name = fn.name): Signature {
  return masking((a: unknown, ...rest: never[]) => fn(toMasked(a) as never, ...rest), name);
}
