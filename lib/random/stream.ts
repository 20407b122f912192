/** The one stream that all the functions of `random` draw from. */
import { typedArrayOf } from '../array/bytes.js';
import { toIntegers } from '../array/convert.js';
import type { ArrayInput } from '../array/inputs.js';
import { isArray } from '../array/state.js';
import { NUMERIC } from '../dtype/dtype.js';
import { requireUnmasked } from '../operand/masks.js';
import { rangeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { showShape } from '../support/shape.js';
import { Twister } from './twister.js';

const ENTROPY_WORDS = 8;

let current: Twister | null = null;

export function stream(): Twister {
  return (current ??= new Twister(crypto.getRandomValues(new Uint32Array(ENTROPY_WORDS))));
}

function twisterFor(value: unknown): Twister {
  const data = requireUnmasked('a seed', toIntegers('seed', value, NUMERIC.uint32));
  const words = typedArrayOf(data, true) as Uint32Array;
  // NumPy takes an array of one element for that integer, but not a list of one.
  if (data.ndim === 0 || (isArray(value) && data.size === 1)) return new Twister(words[0]);
  if (data.size > 0 && (data.ndim === 1 || (isArray(value) && data.shape.includes(data.size))))
    return new Twister(words);
  const got = `shape ${showShape(data.shape)}`;
  throw rangeError('SHAPE', `seed must be an integer or a list of at least one, got ${got}`);
}

/**
 * Restarts the stream where `np.random.seed` does, from an integer below 2^32 or a list of them.
 * Without one, it restarts from the system's entropy.
 *
 * @example
 * random.seed(0);
 * random.rand(); // => 0.5488135039273248
 */
export function seed(value?: ArrayInput): void {
  refuseOptions('seed', arguments[1]);
  current = value === undefined || value === null ? null : twisterFor(value);
}
