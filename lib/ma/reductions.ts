/** The reductions as functions that treat every input as a masked array. */
import type { ArrayInput, Checked } from '../array/inputs.js';
import type { NDArray } from '../array/ndarray.js';
import { reductionFunctions } from '../array/reduction-calls.js';
import type { ByAxis, CountOptions } from '../array/reduction-types.js';
import type { NoOptions } from '../support/options.js';
import { toMasked } from './construction.js';

const reductions = reductionFunctions<'masked'>(toMasked);
export const {
  sum,
  prod,
  mean,
  std,
  min,
  max,
  ptp,
  argmin,
  argmax,
  all,
  any,
  cumsum,
  cumprod,
  median,
} = reductions;
const variance = reductions.var;
export { prod as product, variance as var };

/** How many elements are not masked. */
export function count<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, NDArray<'int64'>, number>;
export function count(a: unknown, options?: CountOptions): unknown {
  return toMasked(a).count(options);
}
