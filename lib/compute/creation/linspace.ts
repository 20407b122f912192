import { toArgument } from '../../array/convert.js';
import type { ArrayInput, Checked, CommonTag, KindOf } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import { resultOf } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { Averaged } from '../../dtype/promoted.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { checkBoolean, checkCount, checkOptions, type NoOptions } from '../../support/options.js';
import { checkAxis, upTo } from '../../support/shape.js';
import { elementwiseResult } from '../elementwise/calls.js';
import type { Created } from './filled.js';
import { linspace as spaced } from './spaced.js';

export interface LinspaceOptions {
  /** How many values. The default is 50. */
  readonly num?: number;
  /** False stops one step short of `stop`. */
  readonly endpoint?: boolean;
  /** True returns `[values, step]`. */
  readonly retstep?: boolean;
  /** The default is a float. Integers are rounded down. */
  readonly dtype?: DTypeLike | null;
  /** Where the values go among the axes of `start` and `stop`. The default is 0. */
  readonly axis?: number;
}

type Step<Bounds, K extends Kind, D extends DTypeTag> = [
  Extract<Bounds, AnyArray | ArrayLike<unknown>>,
] extends [never]
  ? ElementOf<D, K>
  : ArrayOf<K, D>;

type Spaced<Bounds, O, K extends Kind, D extends DTypeTag> = O extends { readonly retstep: true }
  ? [values: Created<K, O, D>, step: Step<Bounds, K, D>]
  : Created<K, O, D>;

/**
 * Evenly spaced values from `start` to `stop`, which may be arrays that broadcast.
 *
 * @example
 * linspace(0, 1, { num: 3 }).tolist(); // => [ 0, 0.5, 1 ]
 */
export function linspace<
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends LinspaceOptions = NoOptions,
>(
  start: A,
  stop: B,
  options?: Checked<O, LinspaceOptions>,
): Spaced<A | B, O, Joined<KindOf<A>, KindOf<B>>, Averaged<CommonTag<A, B>>>;
export function linspace(start: unknown, stop: unknown, given?: LinspaceOptions): unknown {
  const inputs = [start, stop];
  const options = checkOptions('linspace', given, ['num', 'endpoint', 'retstep', 'dtype', 'axis']);
  const [values, step] = spaced([toArgument(start), toArgument(stop)], {
    count: checkCount('num', options.num ?? 50),
    endpoint: checkBoolean('endpoint', options.endpoint, true),
    dtype: optionalDType(options.dtype),
  });
  const { ndim } = values.data;
  const axes = upTo(ndim)
    .slice(1)
    .toSpliced(checkAxis(options.axis ?? 0, ndim), 0, 0);
  const array = resultOf(
    values.map((view) => view.withAxes(axes)),
    inputs,
  );
  return checkBoolean('retstep', options.retstep, false)
    ? [array, elementwiseResult(step, inputs)]
    : array;
}
