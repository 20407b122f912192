/** The options of the functions that count, and the static types of their results. */
import type { ArrayInput, Checked, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { Averaged, Promoted } from '../../dtype/promoted.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import type { NoOptions } from '../../support/options.js';

export type EstimatorName =
  'auto' | 'doane' | 'fd' | 'rice' | 'scott' | 'sqrt' | 'stone' | 'sturges';

/** The lowest edge and the highest. */
type Limits = readonly (number | bigint)[] | object;

export interface BinEdgesOptions {
  /** How many bins of equal width (10), their edges, or the name of a rule for their width. */
  readonly bins?: number | bigint | EstimatorName | object;
  /** The lowest edge and the highest, unless `bins` has edges. The default covers the values. */
  readonly range?: Limits | null;
  /** What each element counts as, in place of 1. */
  readonly weights?: ArrayInput;
}

export interface HistogramOptions extends BinEdgesOptions {
  /** True scales the result so that its integral over the bins is 1. */
  readonly density?: boolean | null;
}

export interface Histogram2dOptions extends Pick<HistogramOptions, 'weights' | 'density'> {
  /** How many bins of equal width (10), or their edges; or a list of those for `x` and for `y`. */
  readonly bins?: number | bigint | object;
  /** The lowest edge and the highest for `x`, and then for `y`. */
  readonly range?: readonly (Limits | null)[] | object | null;
}

export interface BincountOptions extends Pick<HistogramOptions, 'weights'> {
  /** The least length of the result. The default is 0. */
  readonly minlength?: number | bigint;
}

export interface DigitizeOptions {
  /** True puts a value on an edge in the interval below it, and not in the one above. */
  readonly right?: boolean;
}

type Plain<D extends DTypeTag> = ArrayOf<'plain', D>;

type Option<O, Name extends string> = Name extends keyof O ? O[Name] : undefined;

type Spaced = number | bigint | string | undefined;

/** Edges of times and text may be written as strings. */
type EdgeTag<Bins, D extends DTypeTag, Even extends DTypeTag> = Bins extends Spaced
  ? Even
  : TagOfInput<Bins> extends 'str'
    ? D
    : TagOfInput<Bins>;

type Edges<A, O> = Plain<EdgeTag<Option<O, 'bins'>, TagOfInput<A>, Averaged<TagOfInput<A>>>>;

type TotalTag<Weights> = Weights extends null | undefined ? 'int64' : TagOfInput<Weights>;

type HeightTag<Density, D extends DTypeTag> = Density extends true ? Promoted<D, 'float64'> : D;

export type HistogramFunction<M extends Mode = 'now'> = <
  A extends ArrayInput,
  const O extends With<M, HistogramOptions> = NoOptions,
>(
  a: A,
  options?: Checked<O, With<M, HistogramOptions>>,
) => Outcome<
  M,
  [hist: Plain<HeightTag<Option<O, 'density'>, TotalTag<Option<O, 'weights'>>>>, edges: Edges<A, O>]
>;

export type BinEdgesFunction<M extends Mode = 'now'> = <
  A extends ArrayInput,
  const O extends With<M, BinEdgesOptions> = NoOptions,
>(
  a: A,
  options?: Checked<O, With<M, BinEdgesOptions>>,
) => Outcome<M, Edges<A, O>>;

type EvenTag<Range, D extends DTypeTag> = Range extends null | undefined
  ? Averaged<D>
  : Averaged<D> | 'float64';

type Edges2d<X, Y, O> =
  Option<O, 'bins'> extends Spaced
    ? Plain<EvenTag<Option<O, 'range'>, Promoted<TagOfInput<X>, TagOfInput<Y>>>>
    : Plain<DTypeTag>;

export type Histogram2dFunction<M extends Mode = 'now'> = <
  X extends ArrayInput,
  Y extends ArrayInput,
  const O extends With<M, Histogram2dOptions> = NoOptions,
>(
  x: X,
  y: Y,
  options?: Checked<O, With<M, Histogram2dOptions>>,
) => Outcome<M, [hist: Plain<'float64'>, xEdges: Edges2d<X, Y, O>, yEdges: Edges2d<X, Y, O>]>;

type CountTag<Weights> = Weights extends null | undefined ? 'int64' : 'float64';

export type BincountFunction<M extends Mode = 'now'> = <
  const O extends With<M, BincountOptions> = NoOptions,
>(
  x: ArrayInput,
  options?: Checked<O, With<M, BincountOptions>>,
) => Outcome<M, Plain<CountTag<Option<O, 'weights'>>>>;

export type DigitizeFunction<M extends Mode = 'now'> = <X extends ArrayInput>(
  x: X,
  bins: ArrayInput,
  options?: With<M, DigitizeOptions>,
) => Outcome<M, X extends number | bigint ? number : ArrayOf<KindOf<X>, 'int64'>>;
