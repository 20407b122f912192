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
import { rangeError, typeError } from '../../support/errors.js';
import { type Shape, upTo } from '../../support/shape.js';
import { positions } from '../creation/progression.js';
import { type Axes, reducedShape } from '../reductions/reduce.js';
import { take } from '../selection/take.js';
import type { Fractions } from './fractions.js';
import { QUANTILE_METHODS, type QuantileMethod } from './quantile-methods.js';
import { type Ranked, rankedLines } from './ranks.js';
import { weightedQuantiles } from './weighted.js';

export interface QuantileSettings extends Axes {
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

function valuesBetweenRanks({ input, at }: Ranked, places: View, precision: DType | null): View {
  const { ndim, shape } = places;
  const pairs = unwrittenView(int64, [...shape, 2]);
  const sides = (view: View): View[] => [0, 1].map((side) => pickAlong(view, ndim, side));
  const [below, above] = sides(pairs);
  transfer(below, places);
  const share = compute('subtract', float64, float64, places, below);
  transfer(above, compute('add', int64, int64, below, copyOf(share, NUMERIC.bool)));
  const ranks = asLines(new Operand(pairs), [ndim - 1, ndim]).data;
  const values = reshaped(new Operand(at(ranks)), pairs.shape);
  const [low, high] = sides(values.data);
  const { native } = input.dtype;
  if (isTime(input.dtype))
    return interpolated(asCounts(low), asCounts(high), share, int64).withDType(native);
  const dtype = precision ? promote(native, precision) : averaged(native);
  return copyOf(interpolated(low, high, share, promote(dtype, float64)), dtype);
}

/** The quantiles of each line along a last axis, masked for lines with nothing valid. */
export function quantilesOf(lines: Ranked, { q, method: name, precision }: Fractions): Operand {
  const { input, counts, length } = lines;
  const method: QuantileMethod = QUANTILE_METHODS[name];
  const places = placesInLines(counts, length, numbersOf(q), method);
  const values = method.interpolates
    ? valuesBetweenRanks(lines, places, precision)
    : lines.at(copyOf(places, int64));
  if (lines.areFull) return input.withData(values);
  return new Operand(values, copyOf(withNewAxes(not(counts), counts.ndim, [q.size])));
}

export function requireQuantiles(name: string, dtype: DType, { method }: Fractions): void {
  const hasLengths = isTime(dtype) || (isNumeric(dtype) && dtype.kind !== 'b');
  if (dtype.kind === 'c' || dtype.members || (QUANTILE_METHODS[method].interpolates && !hasLengths))
    throw typeError(
      'DTYPE',
      `${name} by the method '${method}' does not take dtype ${dtype.toString()}`,
    );
}

/** Makes the last axis the axes of `q`, which lead, and the others `shape`. */
export function byQuantile(byLine: Operand, q: View, shape: Shape): Operand {
  const last = byLine.data.ndim - 1;
  const turned = byLine.map((view) => view.withAxes([last, ...upTo(last)]));
  const result = reshaped(turned, [...q.shape, ...shape]);
  return isContiguous(result.data) ? result : cast(result, result.dtype, 'C');
}

export function quantile(
  name: string,
  input: Operand,
  fractions: Fractions,
  settings: QuantileSettings,
): Operand {
  const [{ weights, axes, out }, { q }] = [settings, fractions];
  requireQuantiles(name, input.dtype, fractions);
  if (input.mask === null && axes.some((axis) => input.shape[axis] === 0))
    throw rangeError('SHAPE', `${name} has no answer for an empty axis`);
  const byLine = weights
    ? weightedQuantiles(input, weights, flattened(new Operand(q)).data, axes)
    : quantilesOf(rankedLines(input, axes), fractions);
  return deliver(byQuantile(byLine, q, reducedShape(input.shape, settings)), out);
}
