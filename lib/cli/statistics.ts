/**
 * The statistics of values without fields, NaN or infinity, which come in chunks. It takes two
 * passes, since the bins of the histogram depend on the extremes.
 */
import { reduceAny } from '../compute/reductions/dispatch.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { isText, isTime, timeDType } from '../dtype/families.js';
import { pickAlong } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../operand/allocate.js';
import { compute, test } from '../operand/kernels.js';
import { Operand } from '../operand/operand.js';
import { indexView } from '../operand/slicing.js';
import { countsOf } from '../operand/times/nat.js';
import { transfer } from '../operand/transfer.js';
import { countValid } from '../operand/valid.js';
import { measure } from '../summary/measure.js';
import { merged } from '../summary/merge.js';
import { STATISTICS } from '../summary/statistics.js';
import type { Tally } from '../summary/tally.js';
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

const NO_STATISTICS: Statistics = {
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

function extended(tally: Tally | null, values: Operand): Tally {
  const own = measure(values, null);
  return (tally ? merged([tally, own]) : own) as Tally;
}

const moment = (name: 'mean' | 'std', tally: Tally): View =>
  (STATISTICS[name](tally, 0) as Operand).data;

/** What the extremes say about how to measure the rest. */
interface Gauge {
  /** Where each bin starts, and the values as they are compared with that. */
  readonly starts: readonly View[];
  readonly binned: (values: Operand) => Operand;
  /** If the first tally has lost digits, the values in a form whose tally will not. */
  readonly restated: ((values: Operand) => Operand) | null;
  readonly finish: (tally: Tally, counts: readonly number[]) => Statistics;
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

function ofFloats(first: Tally): Gauge {
  const wide = first.dtype.type.id === 'longdouble' ? first.dtype : float64;
  const [min, max] = [first.min, first.max] as View[];
  const peak = compute('maximum', wide, wide, max, compute('negative', wide, wide, min));
  const exponent = firstElement(compute('frexpExponent', wide, int32, peak)) as number;
  const shift = Math.abs(exponent) > SAFE_EXPONENT ? exponent : 0;
  const shifted = (view: View, by: number): View =>
    by === 0 ? view : compute('ldexp', wide, wide, view, scalarView(int32, by));
  const restored = (view: View): unknown => firstElement(shifted(view, shift));

  const scaled = ({ data, mask }: Operand): Operand => new Operand(shifted(data, -shift), mask);
  const [low, high] = [shifted(min, -shift), shifted(max, -shift)];
  const span = compute('subtract', wide, wide, high, low);
  const width = compute('divide', wide, wide, span, scalarView(wide, BINS));
  const starts = upTo(firstElement(test('less', wide, low, high)) ? BINS : 1).map((i) =>
    compute('add', wide, wide, low, compute('multiply', wide, wide, width, scalarView(wide, i))),
  );
  return {
    starts,
    binned: scaled,
    restated: shift === 0 ? null : scaled,
    finish: (tally, counts) => ({
      min: firstElement(min),
      mean: restored(moment('mean', tally)),
      std: restored(moment('std', tally)),
      max: firstElement(max),
      histogram: { starts: starts.map(restored), counts },
    }),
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

/** Bools, integers, and times, whose tally is that of their counts. */
function ofCounts(first: Tally, dtype: DType): Gauge {
  const [low, high] = [first.min, first.max] as View[];
  const [min, max] = [low, high].map((view) => BigInt(firstElement(view) as number));
  // Above 2^53 a double cannot tell neighbours apart, but it can their distances from the least.
  const isLarge = max > Number.MAX_SAFE_INTEGER || min < Number.MIN_SAFE_INTEGER;
  const distances = ({ data, mask }: Operand): Operand =>
    new Operand(compute('subtract', uint64, uint64, data, low), mask);
  const real = (name: 'mean' | 'std', of: Tally): number =>
    firstElement(moment(name, of)) as number;
  const element = (count: bigint, type: DType = dtype): unknown =>
    firstElement(scalarView(type, count));
  const nearest = (x: number, least = 0n): bigint => least + BigInt(Math.round(x));
  const starts = integerStarts(min, max);

  function finish(tally: Tally, counts: readonly number[]): Statistics {
    const histogram = { starts: starts.map((start) => element(start)), counts };
    const std = real('std', tally);
    const found = {
      min: element(min),
      mean: real('mean', first),
      std,
      max: element(max),
      histogram,
    };
    if (!isTime(dtype)) return found;
    return {
      ...found,
      mean: element(atMost(nearest(real('mean', tally), isLarge ? min : 0n), max)),
      std: element(atMost(nearest(std), LONGEST_TIME), timeDType('m', dtype.step)),
    };
  }
  return {
    starts: starts.map((start) => scalarView(first.dtype, start)),
    binned: (values) => values,
    restated: isLarge ? distances : null,
    finish,
  };
}

/** The least and the greatest text of `values`, and of `before` if there is such a pair. */
function textExtremes(values: Operand, before: readonly View[] = []): View[] {
  const settings = { axes: upTo(values.data.ndim), keepdims: false, out: null };
  const own = (['argmin', 'argmax'] as const).map((name) => {
    const position = Number(firstElement(reduceAny(name, values, settings).data));
    return indexView(values.data, unravel(position, values.shape));
  });
  if (before.length === 0) return own;
  const candidates = zeroedView(values.dtype, [before.length + own.length]);
  [...before, ...own].forEach((text, i) => transfer(pickAlong(candidates, 0, i), text));
  return textExtremes(new Operand(candidates));
}

/** Give every chunk that has a valid element to `survey`, and then each again to `bin`. */
export class Gatherer {
  #texts: View[] = [];
  #first: Tally | null = null;
  #restated: Tally | null = null;
  #gauge: Gauge | null = null;
  #counts: number[] = [];

  survey(values: Operand): void {
    const { dtype } = values;
    if (dtype.kind === 'V' || dtype.kind === 'O' || dtype.itemsize === 0) return;
    if (isText(dtype)) this.#texts = textExtremes(values, this.#texts);
    else this.#first = extended(this.#first, countsOf(values));
  }

  bin(given: Operand): void {
    const [first, values, dtype] = [this.#first, countsOf(given), given.dtype.native];
    if (first === null) return;
    this.#gauge ??= dtype.kind === 'f' ? ofFloats(first) : ofCounts(first, dtype);
    const { starts, binned, restated } = this.#gauge;
    this.#counts = binCounts(binned(values), starts).map((n, i) => n + (this.#counts.at(i) ?? 0));
    if (restated) this.#restated = extended(this.#restated, restated(values));
  }

  get statistics(): Statistics {
    const tally = this.#restated ?? this.#first;
    if (this.#gauge && tally) return this.#gauge.finish(tally, this.#counts);
    const [min = null, max = null] = this.#texts.map(firstElement);
    return { ...NO_STATISTICS, min, max };
  }
}
