/**
 * The heavy operations, off the event loop. Each takes the arguments of the function of the same
 * name in `ndmask`, and `signal` among its options, and gives a promise of the same result.
 *
 * @example
 * const middles = await median(readings, { axis: 0, signal: AbortSignal.timeout(500) });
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

export const sum: ReductionJob<'sum'> = promised(sync.sum, 1);
export const prod: ReductionJob<'prod'> = promised(sync.prod, 1);
export const mean: ReductionJob<'mean'> = promised(sync.mean, 1);
export const std: ReductionJob<'std'> = promised(sync.std, 1);
export const min: ReductionJob<'min'> = promised(sync.min, 1);
export const max: ReductionJob<'max'> = promised(sync.max, 1);
export const ptp: ReductionJob<'ptp'> = promised(sync.ptp, 1);
export const argmin: ReductionJob<'argmin'> = promised(sync.argmin, 1);
export const argmax: ReductionJob<'argmax'> = promised(sync.argmax, 1);
export const all: ReductionJob<'all'> = promised(sync.all, 1);
export const any: ReductionJob<'any'> = promised(sync.any, 1);
export const cumsum: ReductionJob<'cumsum'> = promised(sync.cumsum, 1);
export const cumprod: ReductionJob<'cumprod'> = promised(sync.cumprod, 1);
export const median: ReductionJob<'median'> = promised(sync.median, 1);
const variance: ReductionJob<'var'> = promised(sync.var, 1);
export { variance as var };

export const summarize: SummarizeJob = promised(sync.summarize, 1);
export const quantile: QuantileJob = promised(sync.quantile, 2);
export const percentile: QuantileJob = promised(sync.percentile, 2);
/** A sorted copy. */
export const sort: SortJob = promised(sync.sort, 1);
export const argsort: ArgsortJob = promised(sync.argsort, 1);

export const dot: DotJob = promised(sync.dot, 2);
export const matmul: MatmulJob = promised(sync.matmul, 2);

export const pack: PackJob = promised(sync.pack, 2);
export const unpack: UnpackJob = promised(sync.unpack, 1);

/** As the method `a.astype(dtype, options)`. */
export const astype: AstypeJob = promised(
  named('astype', (a: unknown, dtype: never, options?: object) =>
    (toArray(a) as unknown as Pick<sync.NDArray, 'astype'>).astype(dtype, options),
  ),
  2,
);
