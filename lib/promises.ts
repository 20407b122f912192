/**
 * The heavy operations, off the event loop. Each takes the arguments of the function of the same
 * name in `ndmask`, and `signal` among its options, and gives a promise of the same result.
 */
import { toArray } from './array/convert.js';
import type { ArrayInput, KindOf } from './array/inputs.js';
import type { ArrayOf } from './array/kinds.js';
import { GROUP_METHODS, type GroupByFunction } from './compute/groups/groups.js';
import type {
  BincountFunction,
  BinEdgesFunction,
  DigitizeFunction,
  Histogram2dFunction,
  HistogramFunction,
} from './compute/groups/histogram-types.js';
import type { EvaluateFunction } from './compute/formulas/evaluate.js';
import type { ArgsortFunction, SortFunction } from './compute/ordering/types.js';
import type { DotFunction, MatmulFunction } from './compute/products/functions.js';
import type { ReducerName, ReductionFunction } from './compute/reductions/types.js';
import type { PolyfitJob } from './compute/statistics/polynomials.js';
import type { QuantileFunction } from './compute/statistics/types.js';
import { EWM_METHODS, type EwmFunction } from './compute/windows/ewm.js';
import { ROLLING_METHODS, type RollingFunction } from './compute/windows/rolling.js';
import type { BaseOf } from './dtype/names.js';
import type { DTypeLike, Spelled, TagOf } from './dtype/spec.js';
import * as sync from './index.js';
import { promised, withPromisedMethods } from './jobs/promised.js';
import { withJobs } from './jobs/lazy.js';
import type { FillFunction, InterpolateFunction } from './compute/windows/fills.js';
import type { InterpFunction } from './compute/windows/interp.js';
import type { DecodeFunction, EncodeFunction } from './ma/packing.js';
import type { AstypeOptions } from './ndarray/casts.js';
import type { PackFunction } from './records/pack.js';
import type { JoinFunction } from './records/recfunctions/joining.js';
import type { UnpackFunction } from './records/unpack.js';
import type { SummarizeFunction } from './summary/summary.js';
import type { With } from './support/modes.js';
import { named } from './support/named.js';

export type { JobOptions } from './support/modes.js';

const reduction = <Name extends ReducerName>(
  name: Name,
): ReductionFunction<Name, 'plain', 'promised'> => promised(sync[name], 1);

/** `sum` off the event loop: the sum. */
export const sum = reduction('sum');
/** `prod` off the event loop: the product. */
export const prod = reduction('prod');
/** `mean` off the event loop: the arithmetic mean. */
export const mean = reduction('mean');
/** `std` off the event loop: the standard deviation. */
export const std = reduction('std');
/** `min` off the event loop: the least element, or NaN if there is one. */
export const min = reduction('min');
/** `max` off the event loop: the greatest element, or NaN if there is one. */
export const max = reduction('max');
/** `ptp` off the event loop: the greatest element less the least. */
export const ptp = reduction('ptp');
/** `argmin` off the event loop: the position of the first least element. */
export const argmin = reduction('argmin');
/** `argmax` off the event loop: the position of the first greatest element. */
export const argmax = reduction('argmax');
/** `all` off the event loop: whether every element is true. */
export const all = reduction('all');
/** `any` off the event loop: whether some element is true. */
export const any = reduction('any');
/** `cumsum` off the event loop: running sums. */
export const cumsum = reduction('cumsum');
/** `cumprod` off the event loop: running products. */
export const cumprod = reduction('cumprod');
/**
 * `median` off the event loop: the middle element, or the mean of the middle two.
 *
 * @example
 * import { median } from 'ndmask/promises';
 *
 * await median(ma.array([1, null, 3, 8]), { signal: AbortSignal.timeout(5000) }); // => 3
 */
export const median = reduction('median');
/** `var` off the event loop: the variance. */
const variance = reduction('var');
export { variance as var };

/** `summarize` off the event loop: a `Summary`, which merges with others. */
export const summarize: SummarizeFunction<'promised'> = promised(sync.summarize, 1);
/**
 * `groupBy` off the event loop: groups, whose statistics give promises and take a `signal` each.
 *
 * @example
 * import { groupBy } from 'ndmask/promises';
 *
 * const g = await groupBy(['b', 'a', 'b']);
 * (await g.mean([1, 5, 2], { signal: AbortSignal.timeout(5000) })).tolist(); // => [ 5, 1.5 ]
 */
export const groupBy: GroupByFunction<'promised'> = promised(
  named('groupBy', (keys: ArrayInput, options?: object) =>
    withPromisedMethods(sync.groupBy(keys, options), GROUP_METHODS),
  ),
  1,
);
/** `quantile` off the event loop: quantiles, for `q` from 0 to 1. */
export const quantile: QuantileFunction<'plain', 'promised'> = promised(sync.quantile, 2);
/** `percentile` off the event loop: quantiles, for `q` from 0 to 100. */
export const percentile: QuantileFunction<'plain', 'promised'> = promised(sync.percentile, 2);
/**
 * `sort` off the event loop: a sorted copy.
 *
 * @example
 * import { sort } from 'ndmask/promises';
 *
 * (await sort([3, 1, 2])).tolist(); // => [ 1, 2, 3 ]
 * await sort([3, 1, 2], { signal: AbortSignal.abort() }); // throws ABORT_ERR
 */
export const sort: SortFunction<'plain', 'promised'> = promised(sync.sort, 1);
/** `argsort` off the event loop: the positions that would sort an array. */
export const argsort: ArgsortFunction<'promised'> = promised(sync.argsort, 1);

/** `histogram` off the event loop: how many elements lie in each bin, and the edges. */
export const histogram: HistogramFunction<'promised'> = promised(sync.histogram, 1);
/** `histogram2d` off the event loop: how many points lie in each cell, and the edges. */
export const histogram2d: Histogram2dFunction<'promised'> = promised(sync.histogram2d, 2);
/** `histogramBinEdges` off the event loop: the edges that `histogram` would use. */
export const histogramBinEdges: BinEdgesFunction<'promised'> = promised(sync.histogramBinEdges, 1);
/** `bincount` off the event loop: how often each of 0, 1, 2 and so on occurs. */
export const bincount: BincountFunction<'promised'> = promised(sync.bincount, 1);
/** `digitize` off the event loop: the interval that each element is in. */
export const digitize: DigitizeFunction<'promised'> = promised(sync.digitize, 2, 1);
/**
 * `rolling` off the event loop. It gives its windows at once, and their statistics give promises.
 *
 * @example
 * import { rolling } from 'ndmask/promises';
 *
 * (await rolling([1, 3, 8], 2, { signal: AbortSignal.timeout(5000) }).sum()).tolist(); // => [ 1, 4, 11 ]
 */
export const rolling: RollingFunction<'promised'> = withJobs(sync.rolling, 2, ROLLING_METHODS);
/** `ewm` off the event loop. It gives its object at once, whose statistics give promises. */
export const ewm: EwmFunction<'promised'> = withJobs(sync.ewm, 1, EWM_METHODS);

/** `dot` off the event loop: the dot product, without its masked terms. */
export const dot: DotFunction<'plain', 'promised'> = promised(sync.dot, 2);
/** `matmul` off the event loop: the matrix product, without its masked terms. */
export const matmul: MatmulFunction<'plain', 'promised'> = promised(sync.matmul, 2);

/** `ma.ffill` off the event loop: each gap filled with the valid value before it. */
export const ffill: FillFunction<'promised'> = promised(sync.ma.ffill, 1);
/** `ma.bfill` off the event loop: each gap filled with the valid value after it. */
export const bfill: FillFunction<'promised'> = promised(sync.ma.bfill, 1);
/** `ma.interpolate` off the event loop: each gap filled along a straight line. */
export const interpolate: InterpolateFunction<'promised'> = promised(sync.ma.interpolate, 1);
/** `interp` off the event loop: the values at `x` of the lines that join some points. */
export const interp: InterpFunction<'promised'> = promised(sync.interp, 3);
/** `ma.decode` off the event loop: physical values from raw ones. */
export const decode: DecodeFunction<'promised'> = promised(sync.ma.decode, 1);
/** `ma.encode` off the event loop: raw values from physical ones. */
export const encode: EncodeFunction<'promised'> = promised(sync.ma.encode, 2, 1);
/** `ma.polyfit` off the event loop: the coefficients of least-squares polynomials. */
export const polyfit: PolyfitJob = promised(sync.ma.polyfit, 3, 2);
/** `evaluate` off the event loop: a formula, in one pass over memory. */
export const evaluate: EvaluateFunction<'plain', 'promised'> = promised(sync.evaluate, 2, 0);

/** `pack` off the event loop: records from one column for each field. */
export const pack: PackFunction<'promised'> = promised(sync.pack, 2, 0);
/** `unpack` off the event loop: a contiguous column for each field of records. */
export const unpack: UnpackFunction<'promised'> = promised(sync.unpack, 1);

// The tables go first, since a job takes a list in that place for its data.
const join = promised<(...args: unknown[]) => unknown>(
  (r1: never, r2: never, key: never, options?: object) =>
    sync.recfunctions.joinBy(key, r1, r2, options),
  3,
  2,
);
/** `recfunctions.joinBy` off the event loop: two arrays of records, joined on some fields. */
export const joinBy = named('joinBy', (key: unknown, r1: unknown, r2: unknown, options?: unknown) =>
  join(r1, r2, key, options),
) as JoinFunction<'promised'>;

type AstypeJob = <A extends ArrayInput, const S extends DTypeLike>(
  a: A,
  dtype: Spelled<S>,
  options?: With<'promised', AstypeOptions>,
) => Promise<ArrayOf<KindOf<A>, BaseOf<TagOf<S>>>>;

/** `a.astype(dtype)` off the event loop: a copy cast to another dtype. */
export const astype: AstypeJob = promised(
  named('astype', (a: unknown, dtype: never, options?: object) =>
    (toArray(a) as unknown as Pick<sync.NDArray, 'astype'>).astype(dtype, options),
  ),
  2,
  1,
);
