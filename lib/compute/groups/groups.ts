import { toArray, toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { resultOf, wrap } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { checkOptions, type NoOptions } from '../../support/options.js';
import { expand } from './expand.js';
import { grouped } from './grouped.js';
import { type GroupOptions, Grouping, type Labels, labelsOf } from './labels.js';
import { type StatisticName, type StatisticOptions, STATISTICS } from './statistics.js';
import type {
  GroupAxisOptions,
  GroupQuantileOptions,
  IntervalTag,
  KeyTag,
  Known,
  Quantiles,
  Result,
} from './types.js';

/**
 * The groups of some keys, from `groupBy`, for any number of statistics. In each, the keys match the
 * axes of the array that start at `axis`, and one axis of groups takes their place. Masked elements
 * are skipped, and a result is masked where a group has too few others.
 */
export class Groups<Key extends DTypeTag = DTypeTag, M extends Mode = 'now'> extends Grouping {
  /** The key of each group, in ascending order: records for several keys, and left edges for intervals. */
  readonly keys: ArrayOf<'plain', Key>;

  /** @internal */
  constructor(labels: Labels) {
    if ((labels as Partial<Labels> | undefined)?.codes === undefined)
      throw typeError('ARGUMENT', 'Groups cannot be constructed directly; call groupBy(keys)');
    super(labels);
    this.keys = wrap(new Operand(copyOf(labels.keys))) as never;
  }

  /** How many elements of each group are not masked. */
  count<A extends ArrayInput, const O extends Known<M, 'count'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'count'>>,
  ): Result<M, 'count', A, O> {
    return this.#statistic('count', a, options);
  }

  /** The sum of each group. */
  sum<A extends ArrayInput, const O extends Known<M, 'total'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'total'>>,
  ): Result<M, 'total', A, O> {
    return this.#statistic('sum', a, options);
  }

  /** The product of each group. */
  prod<A extends ArrayInput, const O extends Known<M, 'total'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'total'>>,
  ): Result<M, 'total', A, O> {
    return this.#statistic('prod', a, options);
  }

  /** The arithmetic mean of each group. */
  mean<A extends ArrayInput, const O extends Known<M, 'mean'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'mean'>>,
  ): Result<M, 'mean', A, O> {
    return this.#statistic('mean', a, options);
  }

  /** The variance of each group. */
  var<A extends ArrayInput, const O extends Known<M, 'spread'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'spread'>>,
  ): Result<M, 'spread', A, O> {
    return this.#statistic('var', a, options);
  }

  /** The standard deviation of each group. */
  std<A extends ArrayInput, const O extends Known<M, 'spread'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'spread'>>,
  ): Result<M, 'spread', A, O> {
    return this.#statistic('std', a, options);
  }

  /** The least element of each group, or NaN if it has one. */
  min<A extends ArrayInput, const O extends Known<M, 'element'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'element'>>,
  ): Result<M, 'element', A, O> {
    return this.#statistic('min', a, options);
  }

  /** The greatest element of each group, or NaN if it has one. */
  max<A extends ArrayInput, const O extends Known<M, 'element'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'element'>>,
  ): Result<M, 'element', A, O> {
    return this.#statistic('max', a, options);
  }

  /** The position in the flattened keys of the first least element of each group. */
  argmin<A extends ArrayInput, const O extends Known<M, 'position'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'position'>>,
  ): Result<M, 'position', A, O> {
    return this.#statistic('argmin', a, options);
  }

  /** The position in the flattened keys of the first greatest element of each group. */
  argmax<A extends ArrayInput, const O extends Known<M, 'position'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'position'>>,
  ): Result<M, 'position', A, O> {
    return this.#statistic('argmax', a, options);
  }

  /** Whether some element of each group is true. */
  any<A extends ArrayInput, const O extends Known<M, 'truth'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'truth'>>,
  ): Result<M, 'truth', A, O> {
    return this.#statistic('any', a, options);
  }

  /** Whether every element of each group is true. */
  all<A extends ArrayInput, const O extends Known<M, 'truth'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'truth'>>,
  ): Result<M, 'truth', A, O> {
    return this.#statistic('all', a, options);
  }

  /** The first element of each group that is not masked. */
  first<A extends ArrayInput, const O extends Known<M, 'element'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'element'>>,
  ): Result<M, 'element', A, O> {
    return this.#statistic('first', a, options);
  }

  /** The last element of each group that is not masked. */
  last<A extends ArrayInput, const O extends Known<M, 'element'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'element'>>,
  ): Result<M, 'element', A, O> {
    return this.#statistic('last', a, options);
  }

  /** The middle element of each group, or the mean of the two in the middle. */
  median<A extends ArrayInput, const O extends Known<M, 'median'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'median'>>,
  ): Result<M, 'median', A, O> {
    return this.#statistic('median', a, options);
  }

  /** The mean of each group, in which each element counts as much as its weight. */
  average<A extends ArrayInput, const O extends Known<M, 'average'> = NoOptions>(
    a: A,
    options?: Checked<O, Known<M, 'average'>>,
  ): Result<M, 'average', A, O> {
    return this.#statistic('average', a, options);
  }

  /** The values below which the fractions `q` of each group lie. The axes of `q` lead in the result. */
  quantile<
    A extends ArrayInput,
    Q extends ArrayInput,
    const O extends With<M, GroupQuantileOptions> = NoOptions,
  >(a: A, q: Q, options?: Checked<O, With<M, GroupQuantileOptions>>): Quantiles<M, A, Q, O> {
    return this.#statistic('quantile', a, options, q);
  }

  /**
   * Puts the value of each group at all its elements. Those of no group are masked.
   *
   * @example
   * const [g, a] = [groupBy(['b', 'a', 'b']), array([1, 5, 2])];
   * a.subtract(g.expand(g.mean(a))).tolist(); // => [ -0.5, 0, 0.5 ]
   */
  expand<A extends ArrayInput, const O extends Known<M, 'element'> = NoOptions>(
    statistic: A,
    options?: Checked<O, Known<M, 'element'>>,
  ): Result<M, 'element', A, O> {
    const { axis } = checkOptions<GroupAxisOptions>('expand', options, ['axis']);
    return resultOf(expand(toOperand(statistic), this.labels, axis), [statistic]) as never;
  }

  #statistic<R>(name: StatisticName, a: unknown, given: object | undefined, q?: unknown): R {
    const { known, of } = STATISTICS[name];
    const options = checkOptions<StatisticOptions>(name, given, ['axis', ...known]);
    const array = toArray(a);
    const result = of(grouped(array.operand, this.labels, options.axis), options, q);
    return resultOf(result, name === 'count' || name.startsWith('arg') ? [] : [array]) as R;
  }
}

/** How many arguments each method takes before its options. */
export const GROUP_METHODS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(Object.keys(STATISTICS).map((name) => [name, 1])),
  quantile: 2,
  expand: 1,
};

export type GroupByFunction<M extends Mode = 'now'> = <
  Keys extends ArrayInput,
  const O extends With<M, GroupOptions> = NoOptions,
>(
  keys: Keys,
  options?: Checked<O, With<M, GroupOptions>>,
) => Outcome<M, Groups<IntervalTag<KeyTag<Keys>, O>, M>>;

/**
 * Sorts elements into groups by their keys: an array, or an object of several. With `bins` or
 * `every`, the groups are intervals, and empty ones are kept. A masked key belongs to no group.
 *
 * @example
 * const g = groupBy(['b', 'a', 'b']);
 * g.keys.tolist(); // => [ 'a', 'b' ]
 * g.mean([1, 5, 2]).tolist(); // => [ 5, 1.5 ]
 * groupBy([1, 2, 25], { every: 10 }).sum([1, 5, 2]).tolist(); // => [ 6, null, 2 ]
 */
export const groupBy = function groupBy(keys: unknown, options?: GroupOptions): unknown {
  return new Groups(labelsOf(keys, checkOptions('groupBy', options, ['bins', 'every', 'origin'])));
} as GroupByFunction;
