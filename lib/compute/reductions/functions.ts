/** The reductions as functions. Each converts its input, and honours a mask if that has one. */
import { toArray } from '../../array/convert.js';
import { named } from '../../support/named.js';
import { callReduction, type Method } from './calls.js';
import type { ReductionFunction } from './types.js';

function reduction<Name extends Method>(name: Name): ReductionFunction<Name> {
  const call = (a: unknown, options?: object): unknown => callReduction(name, toArray(a), options);
  return named(name, call) as ReductionFunction<Name>;
}

/**
 * The sum: an element, or with `axis` or `keepdims` an array. Integers add in 64 bits and so give
 * bigints, and floats add in at least float64.
 *
 * @example
 * sum([[1, 2], [3, 4]]); // => 10
 * sum([[1, 2], [3, 4]], { axis: 0 }).tolist(); // => [ 4, 6 ]
 * sum(Uint8Array.of(200, 100)); // => 300n
 */
export const sum = reduction('sum');
/** The product. */
export const prod = reduction('prod');
/** The arithmetic mean. */
export const mean = reduction('mean');
/** The variance: squared distances from the mean, over the count less `ddof`. */
const variance = reduction('var');
/**
 * The standard deviation, which is the root of `var`. For that of a sample, pass `ddof: 1`.
 *
 * @example
 * std([1, 3]); // => 1
 * std([1, 2, 3], { ddof: 1 }); // => 1
 */
export const std = reduction('std');
/** The least element, or NaN if there is one. */
export const min = reduction('min');
/** The greatest element, or NaN if there is one. */
export const max = reduction('max');
/** The greatest element less the least. */
export const ptp = reduction('ptp');
/** The position of the first least element. */
export const argmin = reduction('argmin');
/** The position of the first greatest element. */
export const argmax = reduction('argmax');
/** Whether every element is true. */
export const all = reduction('all');
/** Whether some element is true. */
export const any = reduction('any');
/** Running sums; without `axis`, of all elements in C order. */
export const cumsum = reduction('cumsum');
/** Running products; without `axis`, of all elements in C order. */
export const cumprod = reduction('cumprod');

export { variance as var };
