/** What is kept of each line of one unstructured dtype, and how those of parts make up a whole. */
import type { MapKernel } from '../backend/fallback/maps/table.js';
import { summed } from '../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { scalarView, unwrittenView } from '../operand/allocate.js';
import { compute, folded, not } from '../operand/kernels.js';
import type { Shape } from '../support/shape.js';

/** Each has one element for each line. */
interface Parts<T> {
  readonly count: T;
  readonly min?: T;
  readonly max?: T;
  /** In floating point. */
  readonly sum?: T;
  /** The low 64 bits of a sum of integers. `sum` is near enough to tell the others. */
  readonly low?: T;
  /** The mean less `sum / count`: the digits that a mean far from 0 has no room for. */
  readonly residual?: T;
  readonly variance?: T;
}

export type PartName = keyof Parts<unknown>;

export interface Tally extends Parts<View> {
  /** Of the elements, in the host's byte order. Times are tallied as their counts. */
  readonly dtype: DType;
}

/** The tallies of an array: one, or for records, those of each field. */
export type Tallies = Tally | ReadonlyMap<string, Tallies>;

export const isTally = (tallies: Tallies): tallies is Tally => !(tallies instanceof Map);

/** The parts that are kept for elements of `dtype`, with the dtype of each. */
export function partsFor(dtype: DType): Parts<DType> {
  const { int64, float64, longdouble, complex128, clongdouble } = NUMERIC;
  if (isTime(dtype)) {
    const extremes = { count: int64, min: int64, max: int64 };
    return dtype.kind === 'M' ? extremes : { ...extremes, sum: float64, low: int64 };
  }
  if (!isNumeric(dtype)) return { count: int64 };
  const isLong = partOf(dtype).type === longdouble.type;
  const variance = isLong ? longdouble : float64;
  const sum = dtype.kind === 'c' ? (isLong ? clongdouble : complex128) : variance;
  const parts = { count: int64, min: dtype, max: dtype, sum, residual: sum, variance };
  return isInexact(dtype) ? parts : { ...parts, low: summed(dtype) };
}

export function tallyOf(dtype: DType, make: (name: PartName, type: DType) => View): Tally {
  const types = Object.entries(partsFor(dtype)) as [PartName, DType][];
  const parts = Object.fromEntries(types.map(([name, type]) => [name, make(name, type)]));
  return { ...(parts as unknown as Parts<View>), dtype };
}

export function unwrittenTally(dtype: DType, shape: Shape): Tally {
  return tallyOf(dtype, (_, type) => unwrittenView(type, shape));
}

/** Runs a kernel in the dtype of its first input. */
export function apply(kernel: MapKernel, first: View, ...others: View[]): View {
  return compute(kernel, first.dtype, first.dtype, first, ...others);
}

/** With an axis of length 1 in the place of each of `axes`, which rise. */
export function withAxesKept(view: View, axes: readonly number[]): View {
  return axes.reduce((kept, axis) => withNewAxes(kept, axis, [1]), view);
}

/** Complex numbers as pairs of reals, along a last axis. */
export function asReals(view: View): View {
  if (view.dtype.kind !== 'c') return view;
  const part = partOf(view.dtype);
  return view.withDType(part).withLayout([...view.shape, 2], [...view.strides, part.itemsize]);
}

export function squaredMagnitude(view: View): View {
  if (view.dtype.kind !== 'c') return apply('square', view);
  const part = partOf(view.dtype);
  const [re, im] = [view.withDType(part), view.withDType(part, part.itemsize)];
  return apply('add', apply('square', re), apply('square', im));
}

/** The mean, but for its residual. It is 0 for an empty line. */
export function centerOf(sum: View, count: View): View {
  return apply('divide', sum, apply('maximum', count, scalarView(NUMERIC.int64, 1)));
}

/**
 * The tally of the whole, from those of its parts along `axes`. Means are compared through their
 * centers and residuals apart, so a spread that is tiny beside the mean keeps its digits.
 */
export function combined(parts: Tally, axes: readonly number[]): Tally {
  const mask = not(parts.count);
  const fold = (kernel: 'sum' | 'min' | 'max', data: View): View =>
    folded({ data, mask }, { kernel, dtype: data.dtype, axes });
  const whole = {
    dtype: parts.dtype,
    count: fold('sum', parts.count),
    min: parts.min && fold('min', parts.min),
    max: parts.max && fold('max', parts.max),
    sum: parts.sum && fold('sum', parts.sum),
    low: parts.low && fold('sum', parts.low),
  };
  if (!whole.sum || !parts.sum || !parts.residual || !parts.variance) return whole;

  const real = parts.variance.dtype;
  const weights = compute('divide', real, real, parts.count, withAxesKept(whole.count, axes));
  const average = (values: View): View => fold('sum', apply('multiply', values, weights));
  const center = withAxesKept(centerOf(whole.sum, whole.count), axes);
  const shifts = apply('subtract', centerOf(parts.sum, parts.count), center);
  const means = apply('add', shifts, parts.residual);
  const residual = average(means);
  const between = squaredMagnitude(apply('subtract', means, withAxesKept(residual, axes)));
  return { ...whole, residual, variance: average(apply('add', parts.variance, between)) };
}
