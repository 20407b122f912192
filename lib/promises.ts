/**
 * The heavy operations, off the event loop. Each takes the arguments of the function of the same
 * name in `ndmask`, and `signal` among its options, and gives a promise of the same result.
 */
import { toArray } from './array/convert.js';
import * as sync from './index.js';
import { promised } from './jobs/promised.js';
import type {
  ArgsortJob,
  AstypeJob,
  DotJob,
  MatmulJob,
  PackJob,
  QuantileJob,
  ReductionJob,
  SortJob,
  SummarizeJob,
  UnpackJob,
} from './jobs/types.js';
import { named } from './support/named.js';

export type { JobOptions } from './jobs/promised.js';

/** `sum` off the event loop: the sum. */
export const sum: ReductionJob<'sum'> = promised(sync.sum, 1);
/** `prod` off the event loop: the product. */
export const prod: ReductionJob<'prod'> = promised(sync.prod, 1);
/** `mean` off the event loop: the arithmetic mean. */
export const mean: ReductionJob<'mean'> = promised(sync.mean, 1);
/** `std` off the event loop: the standard deviation. */
export const std: ReductionJob<'std'> = promised(sync.std, 1);
/** `min` off the event loop: the least element, or NaN if there is one. */
export const min: ReductionJob<'min'> = promised(sync.min, 1);
/** `max` off the event loop: the greatest element, or NaN if there is one. */
export const max: ReductionJob<'max'> = promised(sync.max, 1);
/** `ptp` off the event loop: the greatest element less the least. */
export const ptp: ReductionJob<'ptp'> = promised(sync.ptp, 1);
/** `argmin` off the event loop: the position of the first least element. */
export const argmin: ReductionJob<'argmin'> = promised(sync.argmin, 1);
/** `argmax` off the event loop: the position of the first greatest element. */
export const argmax: ReductionJob<'argmax'> = promised(sync.argmax, 1);
/** `all` off the event loop: whether every element is true. */
export const all: ReductionJob<'all'> = promised(sync.all, 1);
/** `any` off the event loop: whether some element is true. */
export const any: ReductionJob<'any'> = promised(sync.any, 1);
/** `cumsum` off the event loop: running sums. */
export const cumsum: ReductionJob<'cumsum'> = promised(sync.cumsum, 1);
/** `cumprod` off the event loop: running products. */
export const cumprod: ReductionJob<'cumprod'> = promised(sync.cumprod, 1);
/**
 * `median` off the event loop: the middle element, or the mean of the middle two.
 *
 * @example
 * import { median } from 'ndmask/promises';
 *
 * await median(ma.array([1, null, 3, 8]), { signal: AbortSignal.timeout(5000) }); // => 3
 */
export const median: ReductionJob<'median'> = promised(sync.median, 1);
/** `var` off the event loop: the variance. */
const variance: ReductionJob<'var'> = promised(sync.var, 1);
export { variance as var };

/** `summarize` off the event loop: a `Summary`, which merges with others. */
export const summarize: SummarizeJob = promised(sync.summarize, 1);
/** `quantile` off the event loop: quantiles, for `q` from 0 to 1. */
export const quantile: QuantileJob = promised(sync.quantile, 2);
/** `percentile` off the event loop: quantiles, for `q` from 0 to 100. */
export const percentile: QuantileJob = promised(sync.percentile, 2);
/**
 * `sort` off the event loop: a sorted copy.
 *
 * @example
 * import { sort } from 'ndmask/promises';
 *
 * (await sort([3, 1, 2])).tolist(); // => [ 1, 2, 3 ]
 * await sort([3, 1, 2], { signal: AbortSignal.abort() }); // throws ABORT_ERR
 */
export const sort: SortJob = promised(sync.sort, 1);
/** `argsort` off the event loop: the positions that would sort an array. */
export const argsort: ArgsortJob = promised(sync.argsort, 1);

/** `dot` off the event loop: the dot product, without its masked terms. */
export const dot: DotJob = promised(sync.dot, 2);
/** `matmul` off the event loop: the matrix product, without its masked terms. */
export const matmul: MatmulJob = promised(sync.matmul, 2);

/** `pack` off the event loop: records from one column for each field. */
export const pack: PackJob = promised(sync.pack, 2, 0);
/** `unpack` off the event loop: a contiguous column for each field of records. */
export const unpack: UnpackJob = promised(sync.unpack, 1);

/** `a.astype(dtype)` off the event loop: a copy cast to another dtype. */
export const astype: AstypeJob = promised(
  named('astype', (a: unknown, dtype: never, options?: object) =>
    (toArray(a) as unknown as Pick<sync.NDArray, 'astype'>).astype(dtype, options),
  ),
  2,
  1,
);
