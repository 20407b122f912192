/** The options of quantiles and averages, and the static types of their results. */
import type { ArrayInput, Checked, KindOf, OutOr, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import type { DTypeTag, NumericName } from '../../dtype/names.js';
import type { Averaged, Promoted } from '../../dtype/promoted.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import type { NoOptions } from '../../support/options.js';
import type { ByAxis, CountOptions, MedianOptions } from '../reductions/types.js';
import type { QuantileMethodName } from './quantile-methods.js';

export interface WeightOptions extends CountOptions {
  /** One weight for each element, or for each index of the axes in `axis`. */
  readonly weights?: ArrayInput;
}

export interface QuantileOptions extends MedianOptions, WeightOptions {
  /** How to estimate a quantile between two values. The default is 'linear'. */
  readonly method?: QuantileMethodName;
}

export interface AverageOptions extends WeightOptions {
  /** True gives a list of the average and the sum of its weights. */
  readonly returned?: boolean;
}

type Weighted = { readonly weights: object };

type KindWith<A, O, Floor extends Kind> = O extends Weighted
  ? Joined<KindOf<A, Floor>, KindOf<O['weights']>>
  : KindOf<A, Floor>;

type Statistic<K extends Kind, D extends DTypeTag, O> = ByAxis<O, ArrayOf<K, D>, ElementOf<D, K>>;

type Discrete = 'inverted_cdf' | 'closest_observation' | 'lower' | 'higher' | 'nearest';

type Between<D extends DTypeTag, Q> = D extends NumericName
  ? Q extends number
    ? Averaged<D>
    : Promoted<D, Averaged<TagOfInput<Q>>>
  : D;

type ByMethod<Method, D extends DTypeTag, Q> = Method extends Discrete ? D : Between<D, Q>;

export type QuantileTag<D extends DTypeTag, Q, O> = ByMethod<
  'method' extends keyof O ? O['method'] : 'linear',
  D,
  Q
>;

type Quantiles<K extends Kind, D extends DTypeTag, Q, O> = Q extends number
  ? Statistic<K, D, O>
  : ArrayOf<K, D>;

export type QuantileFunction<Floor extends Kind = 'plain', M extends Mode = 'now'> = <
  A extends ArrayInput,
  Q extends ArrayInput,
  const O extends With<M, QuantileOptions> = NoOptions,
>(
  a: A,
  q: Q,
  options?: Checked<O, With<M, QuantileOptions>>,
) => Outcome<M, OutOr<O, Quantiles<KindWith<A, O, Floor>, QuantileTag<TagOfInput<A>, Q, O>, Q, O>>>;

export type AverageTag<D extends DTypeTag, O> = O extends Weighted
  ? Promoted<Averaged<D>, TagOfInput<O['weights']>>
  : Averaged<D>;

type Returned<Flag, Result> = Flag extends true ? [average: Result, sumOfWeights: Result] : Result;

export type AverageFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends AverageOptions = NoOptions,
>(
  a: A,
  options?: Checked<O, AverageOptions>,
) => Returned<
  'returned' extends keyof O ? O['returned'] : false,
  Statistic<KindWith<A, O, Floor>, AverageTag<TagOfInput<A>, O>, O>
>;
