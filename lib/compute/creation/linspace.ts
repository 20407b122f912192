/** The values of `linspace`, with each step rounded where NumPy rounds it. */
import { toArgument } from '../../array/convert.js';
import type { ArrayInput, Checked, CommonTag, KindOf } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import { resultOf } from '../../array/state.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, NUMERIC, partOf } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { Averaged } from '../../dtype/promoted.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { broadcastView, pickAlong, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView, unwrittenView } from '../../operand/allocate.js';
import { type Argument, commonDType, operandIn } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { anyTrue, compute, not } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { blend, copyOf, transfer } from '../../operand/transfer.js';
import { typeError } from '../../support/errors.js';
import { checkBoolean, checkCount, checkOptions, type NoOptions } from '../../support/options.js';
import { checkAxis, checkSize, commonShape, upTo } from '../../support/shape.js';
import { elementwiseResult } from '../elementwise/calls.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import type { Created } from './filled.js';
import { computeInto, positions } from './progression.js';

export interface Spacing {
  readonly count: number;
  readonly endpoint: boolean;
  readonly dtype: DType | null;
}

/** Positions are exact in this, or rounded as a cast from integers would round them. */
function countingDType(dtype: DType): DType {
  return promote(partOf(dtype), NUMERIC.float32);
}

/** `start` and `stop` have one shape and dtype, and the values go along a new first axis. */
function evenSteps(start: View, stop: View, ignored: View | null, spacing: Spacing): [View, View] {
  const [{ dtype, shape }, { count, endpoint }] = [start, spacing];
  const gaps = endpoint ? count - 1 : count;
  const span = compute('subtract', dtype, dtype, stop, start);
  const divisor = scalarView(dtype, gaps);
  const step =
    gaps > 0 ? compute('divide', dtype, dtype, span, divisor) : scalarView(NUMERIC.float64, NaN);

  const counted = positions(count, countingDType(dtype));
  const places = counted.dtype === dtype ? counted : copyOf(counted, dtype);
  // A step of 0 may have underflowed, so the span is divided last.
  const dividesFirst = gaps > 0 && anyTrue(not(step), ignored);
  if (dividesFirst) computeInto(places, 'divide', places, divisor);
  const values = shape.length === 0 ? places : unwrittenView(dtype, [count, ...shape]);
  const column = withNewAxes(places, 1, shape);
  computeInto(values, 'multiply', column, gaps > 0 && !dividesFirst ? step : span);
  computeInto(values, 'add', values, start);
  if (endpoint && count > 1) transfer(pickAlong(values, 0, count - 1), stop);
  return [values, step];
}

/** @internal A line whose start or stop is masked is masked, and so is its step. */
export function spaced(
  bounds: readonly [start: Argument, stop: Argument],
  spacing: Spacing,
): [values: Operand, step: Operand] {
  const common = commonDType(bounds);
  if (!isNumeric(common))
    throw typeError('DTYPE', `linspace takes numbers, got dtype ${common.toString()}`);
  const inexact = isInexact(common) ? common : NUMERIC.float64;
  const ends = bounds.map((bound) => operandIn(inexact, bound));
  const shape = commonShape(ends.map((end) => end.shape));
  const dtype = spacing.dtype ?? inexact;
  checkSize([spacing.count, ...shape], Math.max(dtype.itemsize, inexact.itemsize));

  const union = unionOf(...ends.map(({ liveMask }) => liveMask));
  const mask = union && broadcastView(union, shape);
  // Both ends of a masked line are 0, so that it raises no flag.
  const [start, stop] = ends.map(({ data }) =>
    mask
      ? blend(unwrittenView(inexact, shape), mask, flagView(false), data)
      : broadcastView(data.dtype === inexact ? data : copyOf(data, inexact), shape),
  );
  const [values, step] = evenSteps(start, stop, mask, spacing);
  const kind = ends.find((end) => end.mask) ?? ends[0];
  const masked = (data: View): Operand =>
    kind.withData(
      data,
      mask && data.ndim >= mask.ndim ? copyOf(broadcastView(mask, data.shape)) : null,
    );

  if (isInteger(dtype)) {
    const operand = new Operand(values);
    applyUfunc('floor', [operand], { out: { operand, hardMask: false } });
  }
  return [dtype.equals(inexact) ? masked(values) : cast(masked(values), dtype), masked(step)];
}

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
