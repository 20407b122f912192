import { averaged, promote } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { isContiguous, pickAlong, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { anyTrue, compute, not, test } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { deliver } from '../../operand/result.js';
import { asCounts } from '../../operand/routing.js';
import { asLines } from '../../operand/sorted-lines.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { rangeError, typeError } from '../../support/errors.js';
import { sizeOf, upTo } from '../../support/shape.js';
import { positions } from '../creation/progression.js';
import { type Axes, reducedShape } from '../reductions/reduce.js';
import { take } from '../selection/take.js';
import {
  QUANTILE_METHODS,
  type QuantileMethod,
  type QuantileMethodName,
} from './quantile-methods.js';
import { selectRanks } from './ranks.js';
import { weightedQuantiles } from './weighted.js';

export interface QuantileSettings extends Axes {
  readonly method: QuantileMethodName;
  /** The dtype of the quantiles if it has a say in that of the result. */
  readonly precision: DType | null;
  /** Of the input's shape. Only 'inverted_cdf' takes them. */
  readonly weights: Operand | null;
}

const { float64, int64 } = NUMERIC;

/** The elements of a view as numbers, in C order. */
function numbersOf(view: View): Float64Array {
  const { buffer, byteOffset } = copyOf(view, float64, 'C').memory.bytes;
  return new Float64Array(buffer, byteOffset, view.size);
}

/** The place of each quantile among each number of values, along a new last axis. */
function placesFor(counts: View, quantiles: Float64Array, { place }: QuantileMethod): View {
  const shape = [...counts.shape, quantiles.length];
  const places = unwrittenView(float64, shape);
  const { bytes } = places.memory;
  const table = new Float64Array(bytes.buffer, bytes.byteOffset, places.size);
  let next = 0;
  for (const n of numbersOf(counts)) {
    for (const q of quantiles) table[next++] = Math.max(Math.min(place(n, q), n - 1), 0);
  }
  return places;
}

/** As placesFor, for lines of one length. Where many must share a count, it is worked out once. */
function placesInLines(
  counts: View,
  length: number,
  quantiles: Float64Array,
  method: QuantileMethod,
): View {
  if (counts.size <= length) return placesFor(counts, quantiles, method);
  const table = placesFor(positions(length + 1), quantiles, method);
  return take(new Operand(table), new Operand(counts), 0).data;
}

/** Goes a `share` of the way from `low` to `high`, from the nearer end, as NumPy does. */
function interpolated(low: View, high: View, share: View, wide: DType): View {
  const number = (x: number): View => scalarView(float64, x);
  const rest = compute('subtract', float64, float64, number(1), share);
  // Two counts of time can be further apart than int64 holds.
  const span = compute('subtract', wide, wide === int64 ? NUMERIC.uint64 : wide, high, low);
  // For counts of time, this drops the fraction of each step.
  const times = (a: View, b: View): View => compute('multiply', averaged(wide), wide, a, b);
  const result = compute('add', wide, wide, low, times(span, share));
  const fromAbove = compute('subtract', wide, wide, high, times(span, rest));
  transfer(result, fromAbove, test('lessEqual', float64, number(0.5), share));
  if (wide.kind !== 'f') return result;
  // A span that is not finite would turn into NaN above.
  const isUnbounded = test('notFinite', wide, span);
  if (!anyTrue(isUnbounded)) return result;
  transfer(result, compute('add', wide, wide, times(low, rest), times(high, share)), isUnbounded);
  transfer(result, low, not(share));
  return result;
}

function valuesBetweenRanks(input: Operand, places: View, settings: QuantileSettings): View {
  const { ndim, shape } = places;
  const pairs = unwrittenView(int64, [...shape, 2]);
  const sides = (view: View): View[] => [0, 1].map((side) => pickAlong(view, ndim, side));
  const [below, above] = sides(pairs);
  transfer(below, places);
  const share = compute('subtract', float64, float64, places, below);
  transfer(above, compute('add', int64, int64, below, copyOf(share, NUMERIC.bool)));
  const ranks = asLines(new Operand(pairs), [ndim - 1, ndim]).data;
  const values = reshaped(new Operand(selectRanks(input, settings.axes, ranks)), pairs.shape);
  const [low, high] = sides(values.data);
  const { native } = input.dtype;
  if (isTime(input.dtype))
    return interpolated(asCounts(low), asCounts(high), share, int64).withDType(native);
  const dtype = settings.precision ? promote(native, settings.precision) : averaged(native);
  return copyOf(interpolated(low, high, share, promote(dtype, float64)), dtype);
}

/** The quantiles of each line along a last axis, masked for lines with nothing valid. */
function plainQuantiles(input: Operand, q: View, settings: QuantileSettings): Operand {
  const { axes } = settings;
  const method: QuantileMethod = QUANTILE_METHODS[settings.method];
  const length = sizeOf(axes.map((axis) => input.shape[axis]));
  const counts = countValid(input.shape, input.liveMask, null, axes);
  const places = placesInLines(counts, length, numbersOf(q), method);
  const values = method.interpolates
    ? valuesBetweenRanks(input, places, settings)
    : selectRanks(input, axes, copyOf(places, int64));
  if (input.liveMask === null && length > 0) return input.withData(values);
  return new Operand(values, copyOf(withNewAxes(not(counts), counts.ndim, [q.size])));
}

function requireQuantiles(name: string, input: Operand, { method, axes }: QuantileSettings): void {
  const { dtype, shape } = input;
  const hasLengths = isTime(input.dtype) || (isNumeric(dtype) && dtype.kind !== 'b');
  if (dtype.kind === 'c' || dtype.members || (QUANTILE_METHODS[method].interpolates && !hasLengths))
    throw typeError(
      'DTYPE',
      `${name} by the method '${method}' does not take dtype ${dtype.toString()}`,
    );
  if (input.mask === null && axes.some((axis) => shape[axis] === 0))
    throw rangeError('SHAPE', `${name} has no answer for an empty axis`);
}

/** `q` holds numbers from 0 to 1. Its axes lead in the result. */
export function quantile(
  name: string,
  input: Operand,
  q: View,
  settings: QuantileSettings,
): Operand {
  const { weights, axes, out } = settings;
  requireQuantiles(name, input, settings);
  const flat = flattened(new Operand(q)).data;
  const byLine = weights
    ? weightedQuantiles(input, weights, flat, axes)
    : plainQuantiles(input, flat, settings);
  const last = byLine.data.ndim - 1;
  const byQuantile = byLine.map((view) => view.withAxes([last, ...upTo(last)]));
  const result = reshaped(byQuantile, [...q.shape, ...reducedShape(input.shape, settings)]);
  return deliver(isContiguous(result.data) ? result : cast(result, result.dtype, 'C'), out);
}
