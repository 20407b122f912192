/** The reductions as functions. Each converts its input, and honours a mask if that has one. */
import { toArray } from '../../array/convert.js';
import { reductionFunctions } from './calls.js';

const reductions = reductionFunctions<'plain'>(toArray);

/**
 * The sum: an element, or with `axis` or `keepdims` an array. Integers add in 64 bits and so give
 * bigints, and floats add in at least float64.
 *
 * @example
 * sum([[1, 2], [3, 4]]); // => 10
 * sum([[1, 2], [3, 4]], { axis: 0 }).tolist(); // => [ 4, 6 ]
 * sum(Uint8Array.of(200, 100)); // => 300n
 */
export const sum = reductions.sum;
/** The product. */
export const prod = reductions.prod;
/** The arithmetic mean. */
export const mean = reductions.mean;
/** The variance: squared distances from the mean, over the count less `ddof`. */
const variance = reductions.var;
/**
 * The standard deviation, which is the root of `var`. For that of a sample, pass `ddof: 1`.
 *
 * @example
 * std([1, 3]); // => 1
 * std([1, 2, 3], { ddof: 1 }); // => 1
 */
export const std = reductions.std;
/** The least element, or NaN if there is one. */
export const min = reductions.min;
/** The greatest element, or NaN if there is one. */
export const max = reductions.max;
/** The greatest element less the least. */
export const ptp = reductions.ptp;
/** The position of the first least element. */
export const argmin = reductions.argmin;
/** The position of the first greatest element. */
export const argmax = reductions.argmax;
/** Whether every element is true. */
export const all = reductions.all;
/** Whether some element is true. */
export const any = reductions.any;
/** Running sums; without `axis`, of all elements in C order. */
export const cumsum = reductions.cumsum;
/** Running products; without `axis`, of all elements in C order. */
export const cumprod = reductions.cumprod;
/** The middle element, or the mean of the two in the middle. */
export const median = reductions.median;

export { variance as var };
