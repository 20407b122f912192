/** Turns a function that plain and masked arrays share into its twin in `ma`. */
import { requireInputs } from '../../array/convert.js';
import { type AnyFunction, withMaskedFloor } from '../../array/floored.js';
import type { ArrayInput } from '../../array/inputs.js';
import { isArray } from '../../array/state.js';
import { isWeak } from '../../operand/arguments.js';
import { named } from '../../support/named.js';
import { alsoKnowing, checkBoolean, isPlainObject } from '../../support/options.js';
import { isMaskedArray, toMasked } from '../construction.js';

export interface Lifting {
  /** The positions of the arguments that must count as masked from the start. */
  readonly inputs?: readonly number[];
  /** Whether a number among those stays one, and so stays weak. */
  readonly keepsScalars?: boolean;
  /** Whether the options may also have `fillValue` and `hardmask`. */
  readonly settings?: boolean;
}

/** For a function of one array. */
export const OF_ARRAY: Lifting = { inputs: [0] };
/** For a function that makes an array. */
export const CREATING: Lifting = { settings: true };

type Call = (...args: unknown[]) => unknown;

const asMasked = (result: unknown): unknown => (isArray(result) ? toMasked(result) : result);

function withSettings(call: Call): Call {
  return (...args) => {
    const given = args.at(-1);
    if (args.length < 2 || !isPlainObject(given)) return call(...args);
    const { fillValue = null, hardmask, ...options } = given;
    const isHard = checkBoolean('hardmask', hardmask, false);
    const result = alsoKnowing(['fillValue', 'hardmask'], () => call(...args.with(-1, options)));
    for (const array of [result].flat().filter(isMaskedArray)) {
      if (fillValue !== null) array.fillValue = fillValue as ArrayInput;
      if (isHard) array.hardenMask();
    }
    return result;
  };
}

/**
 * `fn`, with a MaskedArray for each array that it returns. The exceptions are the caller's `out`, and
 * positions that come in a list with the values of masked `inputs`. `Twin` is the new function's type.
 */
export function lift<Twin>(
  fn: AnyFunction,
  { inputs = [], keepsScalars, settings }: Lifting = {},
): Twin {
  const twin = withMaskedFloor(fn) as Call;
  const call: Call = (...args) => {
    for (const at of inputs) {
      const input = args[at];
      requireInputs(fn.name, [input]);
      if (!keepsScalars || !isWeak(input))
        args[at] = toMasked(input instanceof Set ? [...input] : input);
    }
    const result = twin(...args);
    if (Array.isArray(result) && inputs.length === 0) return result.map(asMasked);
    const options = args.at(-1);
    return isPlainObject(options) && options.out === result ? result : asMasked(result);
  };
  return named(fn.name, settings ? withSettings(call) : call) as Twin;
}
