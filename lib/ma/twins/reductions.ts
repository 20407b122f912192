/** The reductions as functions that treat every input as a masked array. */
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { Method } from '../../compute/reductions/calls.js';
import * as plain from '../../compute/reductions/functions.js';
import type { ByAxis, CountOptions, ReductionFunction } from '../../compute/reductions/types.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import type { NoOptions } from '../../support/options.js';
import { toMasked } from '../construction.js';
import { lift, OF_ARRAY } from './lift.js';

const twin = <Name extends Method>(name: Name): ReductionFunction<Name, 'masked'> =>
  lift(plain[name], OF_ARRAY);

/** The sum of the valid elements. Like all reductions, it is masked if there are none. */
export const sum = twin('sum');
/** The product of the valid elements. */
export const prod = twin('prod');
/** The mean of the valid elements. */
export const mean = twin('mean');
/** The variance of the valid elements, masked unless there are more than `ddof`. */
const variance = twin('var');
/** The standard deviation of the valid elements, masked where `var` is. */
export const std = twin('std');
/** The least valid element. */
export const min = twin('min');
/** The greatest valid element. */
export const max = twin('max');
/** The greatest valid element less the least. */
export const ptp = twin('ptp');
/** The position of the first least valid element. */
export const argmin = twin('argmin');
/** The position of the first greatest valid element. */
export const argmax = twin('argmax');
/** Whether every valid element is true. */
export const all = twin('all');
/** Whether some valid element is true. */
export const any = twin('any');
/** Running sums. Masked elements add nothing, and stay masked. */
export const cumsum = twin('cumsum');
/** Running products. Masked elements change nothing, and stay masked. */
export const cumprod = twin('cumprod');

export { prod as product, variance as var };

/** How many elements are not masked. */
export function count<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, NDArray<'int64'>, number>;
export function count(a: unknown, options?: CountOptions): unknown {
  return toMasked(a).count(options);
}
