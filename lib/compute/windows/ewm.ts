import { toArray } from '../../array/convert.js';
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import { type ArrayState, resultOf } from '../../array/state.js';
import type { WindowKernel } from '../../backend/fallback/windows/request.js';
import { averaged } from '../../dtype/casting.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { Averaged } from '../../dtype/promoted.js';
import { scalarView } from '../../operand/allocate.js';
import { rangeError, typeError } from '../../support/errors.js';
import type { Mode, With } from '../../support/modes.js';
import { checkNumber, checkOptions, refuseOptions } from '../../support/options.js';
import {
  type HeldOptions,
  heldOptions,
  newSeries,
  requireShortReals,
  runWindow,
} from './moving.js';
import type { JobOnly, Moving } from './rolling.js';
import { seriesOf, type SeriesOptions } from './series.js';

/** The options of `ewm`, which needs exactly one of `alpha`, `span` and `halflife`. */
export interface EwmOptions extends SeriesOptions {
  /** The share of its weight that a value loses with each step: above 0, and at most 1. */
  readonly alpha?: number;
  /** Sets `alpha` to 2 / (span + 1). At least 1. */
  readonly span?: number;
  /** In how many steps a weight halves. Above 0. */
  readonly halflife?: number;
}

/** For each way to set it: the share of its weight that a value keeps, and which numbers do. */
const RATES = {
  alpha: [(x) => 1 - x, (x) => x > 0 && x <= 1, 'above 0 and at most 1'],
  span: [(x) => 1 - 2 / (x + 1), (x) => x >= 1, 'finite and at least 1'],
  halflife: [(x) => 0.5 ** (1 / x), (x) => x > 0, 'finite and above 0'],
} satisfies Record<string, [(x: number) => number, (x: number) => boolean, string]>;

const RATE_NAMES = Object.keys(RATES) as (keyof typeof RATES)[];

function checkDecay(options: EwmOptions): number {
  const given = RATE_NAMES.filter((name) => (options[name] ?? null) !== null);
  if (given.length !== 1) {
    const got = given.join(' and ') || 'none';
    throw typeError('ARGUMENT', `ewm needs one of alpha, span and halflife, got ${got}`);
  }
  const [name] = given;
  const [rate, [decayOf, allows, expected]] = [checkNumber(name, options[name]), RATES[name]];
  if (allows(rate) && rate < Infinity) return decayOf(rate);
  throw rangeError('ARGUMENT', `${name} must be ${expected}, got ${rate}`);
}

/** Exponentially weighted statistics, as `ewm` gives them. Each has the array's shape. */
export class Ewm<D extends DTypeTag = DTypeTag, M extends Mode = 'now'> {
  readonly #array: ArrayState;
  readonly #along: HeldOptions;
  readonly #decay: number;

  /** @internal */
  constructor(a: unknown, given: EwmOptions) {
    const options = checkOptions('ewm', given, [...RATE_NAMES, 'axis', 'by']);
    this.#array = toArray(a);
    requireShortReals('ewm', this.#array.dtype);
    this.#along = heldOptions(options, this.#array.ndim);
    this.#decay = checkDecay(options);
  }

  /** The weighted mean of the elements so far. It is masked before the first valid one. */
  mean(...[options]: JobOnly<M>): Moving<M, Averaged<D>> {
    refuseOptions('mean', options);
    return this.#run('ewmMean');
  }

  /** The unbiased weighted variance of the elements so far. It is masked before the second valid one. */
  var(...[options]: JobOnly<M>): Moving<M, Averaged<D>> {
    refuseOptions('var', options);
    return this.#run('ewmVar');
  }

  /** The square root of `var`. */
  std(...[options]: JobOnly<M>): Moving<M, Averaged<D>> {
    refuseOptions('std', options);
    return this.#run('ewmStd');
  }

  #run<Result>(kernel: WindowKernel): Result {
    const [{ operand }, { float64 }] = [this.#array, NUMERIC];
    const series = seriesOf(operand, this.#along);
    const out = newSeries(series, averaged(operand.dtype), operand.shape);
    const parameters = scalarView(float64, this.#decay);
    runWindow(series, operand, out, { kernel, dtype: float64, parameters });
    return resultOf(out, [this.#array]) as Result;
  }
}

/** How many arguments each method takes before its options. */
export const EWM_METHODS = { mean: 0, var: 0, std: 0 } satisfies Record<keyof Ewm, number>;

export type EwmFunction<M extends Mode = 'now'> = <A extends ArrayInput>(
  a: A,
  options: With<M, EwmOptions>,
) => Ewm<TagOfInput<A>, M>;

/**
 * Statistics of all elements so far along an axis, in which one that lies `k` places back weighs
 * (1 - alpha)^k, as in pandas. A masked element takes its place, and repeats the result before it.
 *
 * @example
 * ewm(ma.array([null, 2, null, 7]), { alpha: 0.5 }).mean().tolist(); // => [ null, 2, 2, 6 ]
 */
export const ewm: EwmFunction = (a, options, extra?: unknown) => {
  refuseOptions('the third argument of ewm', extra);
  return new Ewm(a, options);
};
