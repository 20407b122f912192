import { toArray } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { type ArrayState, resultOf, wrap } from '../../array/state.js';
import type { DTypeTag, PartOf } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { Averaged, Summed } from '../../dtype/promoted.js';
import type { TagOption } from '../../dtype/spec.js';
import { extremeOf } from '../../operand/integers.js';
import type { Operand } from '../../operand/operand.js';
import { Timedelta64 } from '../../scalar/time.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import {
  checkBoolean,
  checkCount,
  checkInteger,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import type { Step } from '../groups/step.js';
import { checkDdof } from '../reductions/calls.js';
import type { MeanOptions, VarOptions } from '../reductions/types.js';
import { checkFractions } from '../statistics/fractions.js';
import type { QuantileOptions, QuantileTag } from '../statistics/types.js';
import { type HeldOptions, heldOptions } from './moving.js';
import { checkAlong, seriesOf, type SeriesOptions } from './series.js';
import { checkReach, type Reach, spansOf } from './spans.js';
import {
  countsIn,
  type Folded,
  foldIn,
  mediansIn,
  quantilesIn,
  type Windows,
} from './statistics.js';

/** The options of `rolling`. */
export interface RollingOptions extends SeriesOptions {
  /** A window with fewer valid elements gives a masked result. The default is 1. */
  readonly minCount?: number;
  /** Puts each element in the middle of its window. An even `n` reaches one further back. */
  readonly center?: boolean;
  /** Times or numbers that rise along `axis`. The window is then the elements so far in (t - n, t]. */
  readonly times?: ArrayInput | null;
}

type TotalOptions = Pick<MeanOptions, 'dtype'>;
type SpreadOptions = Pick<VarOptions, 'dtype' | 'ddof' | 'correction'>;
type MethodOptions = Pick<QuantileOptions, 'method'>;

/** What a statistic of `rolling` or `ewm` gives. */
export type Moving<M extends Mode, D extends DTypeTag> = Outcome<M, ArrayOf<'masked', D>>;

/** The parameters of a statistic that has no options but those of a job. */
export type JobOnly<M extends Mode> = M extends 'promised' ? [options?: With<M, NoOptions>] : [];

/** Elements around each place, or a reach back in time. */
type Extent =
  | { readonly before: number; readonly after: number }
  | { readonly times: ArrayState; readonly reach: Reach };

function checkElements(given: unknown, center: boolean, minCount: number, length: number): Extent {
  if (typeof given === 'string' || given instanceof Timedelta64)
    throw typeError('ARGUMENT', `without times, n must be an integer, got ${show(given)}`);
  const n = checkInteger('n', given);
  if (n < 1) throw rangeError('ARGUMENT', `n must be at least 1, got ${n}`);
  if (minCount > n)
    throw rangeError('ARGUMENT', `minCount must be at most n, which is ${n}, got ${minCount}`);
  const after = center ? Math.floor((n - 1) / 2) : 0;
  return { before: Math.min(n - 1 - after, length), after: Math.min(after, length) };
}

/**
 * The windows of an array, as `rolling` gives them. Each statistic has the array's shape, and the
 * dtype of the reduction of its name. It reads the array, `times` and `by` as they are when called.
 */
export class Rolling<D extends DTypeTag = DTypeTag, M extends Mode = 'now'> {
  readonly #array: ArrayState;
  readonly #along: HeldOptions;
  readonly #minCount: number;
  readonly #extent: Extent;

  /** @internal */
  constructor(a: unknown, n: unknown, given?: RollingOptions) {
    const options = checkOptions('rolling', given, ['axis', 'minCount', 'center', 'times', 'by']);
    this.#array = toArray(a);
    this.#along = heldOptions(options, this.#array.ndim);
    this.#minCount = checkCount('minCount', options.minCount ?? 1);
    const center = checkBoolean('center', options.center, false);
    const { axis } = this.#along;
    const length = this.#array.shape[axis];
    if (options.times === undefined || options.times === null) {
      this.#extent = checkElements(n, center, this.#minCount, length);
      return;
    }
    if (center) throw rangeError('ARGUMENT', 'center must be false with times, got true');
    const times = toArray(options.times);
    checkAlong('times', times.shape, axis, length);
    this.#extent = { times, reach: checkReach(n, times.dtype) };
  }

  /** How many valid elements each window has, even if fewer than `minCount`. */
  count(...[options]: JobOnly<M>): Moving<M, 'int64'> {
    refuseOptions('count', options);
    return wrap(countsIn(this.#windows(), this.#array.operand)) as never;
  }

  /** The sum of each window. That of integers is exact. */
  sum<const O extends With<M, TotalOptions> = With<M, NoOptions>>(
    options?: Checked<O, With<M, TotalOptions>>,
  ): Moving<M, TagOption<O, Summed<D>>> {
    return this.#fold('sum', checkOptions<TotalOptions>('sum', options, ['dtype']));
  }

  /** The arithmetic mean of each window. */
  mean<const O extends With<M, TotalOptions> = With<M, NoOptions>>(
    options?: Checked<O, With<M, TotalOptions>>,
  ): Moving<M, TagOption<O, Averaged<D>>> {
    return this.#fold('mean', checkOptions<TotalOptions>('mean', options, ['dtype']));
  }

  /** The variance of each window. `ddof` is 0 by default, and not 1 as in pandas. */
  var<const O extends With<M, SpreadOptions> = With<M, NoOptions>>(
    options?: Checked<O, With<M, SpreadOptions>>,
  ): Moving<M, TagOption<O, PartOf<Averaged<D>>>> {
    return this.#spread('var', options);
  }

  /** The standard deviation of each window. `ddof` is 0 by default, and not 1 as in pandas. */
  std<const O extends With<M, SpreadOptions> = With<M, NoOptions>>(
    options?: Checked<O, With<M, SpreadOptions>>,
  ): Moving<M, TagOption<O, PartOf<Averaged<D>>>> {
    return this.#spread('std', options);
  }

  /** The least element of each window, or NaN if it has one. */
  min(...[options]: JobOnly<M>): Moving<M, D> {
    refuseOptions('min', options);
    return this.#fold('min', {});
  }

  /** The greatest element of each window, or NaN if it has one. */
  max(...[options]: JobOnly<M>): Moving<M, D> {
    refuseOptions('max', options);
    return this.#fold('max', {});
  }

  /** The middle element of each window, or the mean of the middle two. */
  median(...[options]: JobOnly<M>): Moving<M, Averaged<D>> {
    refuseOptions('median', options);
    return this.#result(mediansIn(this.#windows(), this.#array.operand));
  }

  /** Quantiles of each window, for `q` from 0 to 1. The axes of `q` lead in the result. */
  quantile<Q extends ArrayInput, const O extends With<M, MethodOptions> = With<M, NoOptions>>(
    q: Q,
    options?: Checked<O, With<M, MethodOptions>>,
  ): Moving<M, QuantileTag<D, Q, O>> {
    const { method } = checkOptions<MethodOptions>('quantile', options, ['method']);
    const fractions = checkFractions(q, 1, method);
    return this.#result(quantilesIn(this.#windows(), this.#array.operand, fractions));
  }

  #spread<Result>(name: Folded, given: SpreadOptions | undefined): Result {
    const options = checkOptions(name, given, ['ddof', 'correction', 'dtype']);
    return this.#fold(name, options, checkDdof(options));
  }

  #fold<Result>(name: Folded, { dtype }: TotalOptions, ddof = 0): Result {
    const settings = { dtype: optionalDType(dtype), ddof };
    return this.#result(foldIn(this.#windows(), name, this.#array.operand, settings));
  }

  #result<Result>(result: Operand): Result {
    return resultOf(result, [this.#array]) as Result;
  }

  #windows(): Windows {
    const [extent, minCount] = [this.#extent, this.#minCount];
    const series = seriesOf(this.#array.operand, this.#along);
    if (!('times' in extent)) return { ...extent, series, minCount, spans: null };
    const spans = spansOf(series, extent.times.operand, extent.reach);
    const widest = series.length > 0 ? Number(extremeOf('max', { data: spans, mask: null })) : 0;
    return { before: Math.max(widest - 1, 0), after: 0, series, minCount, spans };
  }
}

/** How many arguments each method takes before its options. */
export const ROLLING_METHODS = {
  count: 0,
  sum: 0,
  mean: 0,
  var: 0,
  std: 0,
  min: 0,
  max: 0,
  median: 0,
  quantile: 1,
} satisfies Record<keyof Rolling, number>;

export type RollingFunction<M extends Mode = 'now'> = <A extends ArrayInput>(
  a: A,
  n: Step,
  options?: With<M, RollingOptions>,
) => Rolling<TagOfInput<A>, M>;

/**
 * Statistics of the `n` elements that end at each place along an axis, without the masked ones.
 * With `times`, `n` is a step such as '5m'. A value that has left the window leaves no trace.
 *
 * @example
 * rolling(ma.array([1, 3, null, 8]), 2).mean().tolist(); // => [ 1, 2, 3, 8 ]
 * rolling([1, 2, 4], 5, { times: [0, 3, 7] }).sum().tolist(); // => [ 1, 3, 6 ]
 */
export const rolling: RollingFunction = (a, n, options) => new Rolling(a, n, options);
