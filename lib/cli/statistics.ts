/** The statistics of an operand without fields, which has a valid element and no NaN or infinity. */
import type { View } from '../backend/view.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { isText, isTime, timeDType } from '../dtype/families.js';
import { firstElement, scalarView } from '../ops/allocate.js';
import { countValid } from '../ops/count.js';
import { compute, test } from '../ops/kernels.js';
import { countsOf } from '../ops/non-numeric/nat.js';
import { Operand } from '../ops/operand.js';
import { reduceAny } from '../ops/reduce-any.js';
import type { ReductionName } from '../ops/reductions.js';
import { indexView } from '../ops/slicing.js';
import { unravel, upTo } from '../support/shape.js';

export interface Histogram {
  /** Where each bin starts. It ends before the next, and the last ends with the maximum. */
  readonly starts: readonly unknown[];
  readonly counts: readonly number[];
}

/** Each is null where the dtype has none. */
export interface Statistics {
  readonly min: unknown;
  readonly mean: unknown;
  readonly std: unknown;
  readonly max: unknown;
  readonly histogram: Histogram | null;
}

export const NO_STATISTICS: Statistics = {
  min: null,
  mean: null,
  std: null,
  max: null,
  histogram: null,
};

const BINS = 10;
const LONGEST_TIME = 2n ** 63n - 1n;
const { float64, int32, uint64 } = NUMERIC;

/** How many valid elements there are, or how many of them `flags` marks. */
export function countOf({ shape, liveMask }: Operand, flags: View | null = null): number {
  return Number(firstElement(countValid(shape, liveMask, flags, upTo(shape.length))));
}

function reduced(name: ReductionName, values: Operand, dtype: DType | null = null): View {
  return reduceAny(name, values, {
    axes: upTo(values.data.ndim),
    keepdims: false,
    out: null,
    dtype,
  }).data;
}

/** Counts what lies from each start on, and takes the differences. */
function binCounts(values: Operand, starts: readonly View[]): number[] {
  const tails = starts.map((start, i) =>
    countOf(values, i === 0 ? null : test('lessEqual', start.dtype, start, values.data)),
  );
  return tails.map((tail, i) => tail - (tails[i + 1] ?? 0));
}

/** Beyond this power of two, either way, sums of squares may overflow or vanish. */
const SAFE_EXPONENT = 400;

function ofFloats(values: Operand): Statistics {
  const wide = values.dtype.type.id === 'longdouble' ? values.dtype.native : float64;
  const [min, max] = [reduced('min', values), reduced('max', values)];
  const peak = compute('maximum', wide, wide, max, compute('negative', wide, wide, min));
  const exponent = firstElement(compute('frexpExponent', wide, int32, peak)) as number;
  const shift = Math.abs(exponent) > SAFE_EXPONENT ? exponent : 0;
  const shifted = (view: View, by: number): View =>
    by === 0 ? view : compute('ldexp', wide, wide, view, scalarView(int32, by));
  const restored = (view: View): unknown => firstElement(shifted(view, shift));

  const scaled = new Operand(shifted(values.data, -shift), values.mask);
  const [low, high] = [shifted(min, -shift), shifted(max, -shift)];
  const span = compute('subtract', wide, wide, high, low);
  const width = compute('divide', wide, wide, span, scalarView(wide, BINS));
  const starts = upTo(firstElement(test('less', wide, low, high)) ? BINS : 1).map((i) =>
    compute('add', wide, wide, low, compute('multiply', wide, wide, width, scalarView(wide, i))),
  );
  return {
    min: firstElement(min),
    mean: restored(reduced('mean', scaled, wide)),
    std: restored(reduced('std', scaled, wide)),
    max: firstElement(max),
    histogram: { starts: starts.map(restored), counts: binCounts(scaled, starts) },
  };
}

/** With few enough integers in the range, each has a bin. */
function integerStarts(min: bigint, max: bigint): bigint[] {
  const [span, bins] = [max - min, BigInt(BINS)];
  if (span < bins) return upTo(Number(span) + 1).map((i) => min + BigInt(i));
  return upTo(BINS).map((i) => min + (BigInt(i) * span + bins - 1n) / bins);
}

/** Keeps the rounding of a double from leaving a range. */
const atMost = (count: bigint, most: bigint): bigint => (count < most ? count : most);

/** Bools, integers and times. */
function ofCounts(given: Operand): Statistics {
  const [values, dtype] = [countsOf(given), given.dtype.native];
  const [low, high] = [reduced('min', values), reduced('max', values)];
  const [min, max] = [low, high].map((view) => BigInt(firstElement(view) as number));
  // Above 2^53 a double cannot tell neighbours apart, but it can their distances from the least.
  const isLarge = max > Number.MAX_SAFE_INTEGER || min < Number.MIN_SAFE_INTEGER;
  const distances = isLarge
    ? new Operand(compute('subtract', uint64, uint64, values.data, low), values.mask)
    : values;
  const moment = (name: ReductionName, of: Operand): number =>
    firstElement(reduced(name, of, float64)) as number;
  const element = (count: bigint, type: DType = dtype): unknown =>
    firstElement(scalarView(type, count));
  const nearest = (x: number, least = 0n): bigint => least + BigInt(Math.round(x));

  const std = moment('std', distances);
  const starts = integerStarts(min, max);
  const counts = binCounts(
    values,
    starts.map((start) => scalarView(values.dtype.native, start)),
  );
  const histogram = { starts: starts.map((start) => element(start)), counts };
  const [first, last] = [element(min), element(max)];
  if (!isTime(dtype))
    return { min: first, mean: moment('mean', values), std, max: last, histogram };
  const mean = nearest(moment('mean', distances), isLarge ? min : 0n);
  return {
    min: first,
    mean: element(atMost(mean, max)),
    std: element(atMost(nearest(std), LONGEST_TIME), timeDType('m', dtype.step)),
    max: last,
    histogram,
  };
}

function ofText(values: Operand): Statistics {
  const [min, max] = (['argmin', 'argmax'] as const).map((name) => {
    const position = Number(firstElement(reduced(name, values)));
    return firstElement(indexView(values.data, unravel(position, values.shape)));
  });
  return { ...NO_STATISTICS, min, max };
}

export function statisticsOf(values: Operand): Statistics {
  const { dtype } = values;
  if (dtype.kind === 'f') return ofFloats(values);
  if (dtype.kind === 'V' || dtype.itemsize === 0) return NO_STATISTICS;
  return isText(dtype) ? ofText(values) : ofCounts(values);
}
