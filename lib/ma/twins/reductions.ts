/** The reductions as functions that treat every input as a masked array. */
import type { ArrayInput, Checked } from '../../array/inputs.js';
import { reductionFunctions } from '../../compute/reductions/calls.js';
import type { ByAxis, CountOptions } from '../../compute/reductions/types.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import type { NoOptions } from '../../support/options.js';
import { toMasked } from '../construction.js';

const reductions = reductionFunctions<'masked'>(toMasked);

/** The sum of the valid elements. Like all reductions, it is masked if there are none. */
export const sum = reductions.sum;
/** The product of the valid elements. */
export const prod = reductions.prod;
/** The mean of the valid elements. */
export const mean = reductions.mean;
/** The variance of the valid elements, masked unless there are more than `ddof`. */
const variance = reductions.var;
/** The standard deviation of the valid elements, masked where `var` is. */
export const std = reductions.std;
/** The least valid element. */
export const min = reductions.min;
/** The greatest valid element. */
export const max = reductions.max;
/** The greatest valid element less the least. */
export const ptp = reductions.ptp;
/** The position of the first least valid element. */
export const argmin = reductions.argmin;
/** The position of the first greatest valid element. */
export const argmax = reductions.argmax;
/** Whether every valid element is true. */
export const all = reductions.all;
/** Whether some valid element is true. */
export const any = reductions.any;
/** Running sums. Masked elements add nothing, and stay masked. */
export const cumsum = reductions.cumsum;
/** Running products. Masked elements change nothing, and stay masked. */
export const cumprod = reductions.cumprod;
/** The median of the valid elements. */
export const median = reductions.median;

export { prod as product, variance as var };

/** How many elements are not masked. */
export function count<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, NDArray<'int64'>, number>;
export function count(a: unknown, options?: CountOptions): unknown {
  return toMasked(a).count(options);
}
