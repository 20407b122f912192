/** Statistics of the valid elements. */
import type { ReductionFunction } from '../../compute/reductions/types.js';
import * as plain from '../../compute/statistics/functions.js';
import type { AverageFunction, QuantileFunction } from '../../compute/statistics/types.js';
import { lift, OF_ARRAY } from './lift.js';

export { corrcoef, cov } from '../../compute/statistics/covariance.js';
export { allequal, diff, ediff1d } from '../../compute/statistics/differences.js';
export { polyfit, vander } from '../../compute/statistics/polynomials.js';

/** The median of the valid elements. */
export const median = lift<ReductionFunction<'median', 'masked'>>(plain.median, OF_ARRAY);
/** The weighted mean of the elements that are not masked, and whose weights are not. */
export const average = lift<AverageFunction<'masked'>>(plain.average, OF_ARRAY);
/** The values below which the fractions `q` of the valid elements lie. */
export const quantile = lift<QuantileFunction<'masked'>>(plain.quantile, OF_ARRAY);
