/** Turns a function that plain and masked arrays share into one of `ma`. */
import type { ArrayInput } from '../../array/inputs.js';
import { isArray } from '../../array/state.js';
import { named } from '../../support/named.js';
import { checkBoolean, isPlainObject } from '../../support/options.js';
import { isMaskedArray, toMasked } from '../construction.js';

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

/** `fn` as a function of `ma`, whose options may also have `fillValue` and `hardmask`. */
export function creating<Signature>(fn: (...args: never[]) => unknown): Signature {
  const create = masking<(...args: unknown[]) => unknown>(fn);
  const call = (...args: unknown[]): unknown => {
    const given = args.at(-1);
    if (args.length < 2 || !isPlainObject(given)) return create(...args);
    const { fillValue = null, hardmask, ...options } = given;
    const isHard = checkBoolean('hardmask', hardmask, false);
    const result = create(...args.with(-1, options));
    for (const array of [result].flat().filter(isMaskedArray)) {
      if (fillValue !== null) array.fillValue = fillValue as ArrayInput;
      if (isHard) array.hardenMask();
    }
    return result;
  };
  return named(fn.name, call) as Signature;
}
