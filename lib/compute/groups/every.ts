/** Intervals of one width, from that of the least key to that of the greatest. */
import { toOperand } from '../../array/convert.js';
import { keyDType } from '../../array/special-values.js';
import { integerRange, promote } from '../../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { isTime, timeDType } from '../../dtype/families.js';
import { isCalendar, lengthOf, stepOf, type TimeStep } from '../../dtype/time-steps.js';
import { sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../../operand/allocate.js';
import { calculate } from '../../operand/integers.js';
import { anyTrue, compute, not } from '../../operand/kernels.js';
import { requireUnmasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { asCounts } from '../../operand/routing.js';
import { searchLine } from '../../operand/sorted-lines.js';
import { countsOf } from '../../operand/times/nat.js';
import { copyOf } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import {
  countAt,
  DAY,
  firstDayOf,
  floorQuotient,
  instantOf,
  monthOf,
} from '../../scalar/calendar.js';
import { NAT, type Timedelta64, type TimeValue } from '../../scalar/time.js';
import { locate, rangeError, show, typeError } from '../../support/errors.js';
import { concatenate } from '../arranging/join.js';
import { exactProgression } from '../creation/progression.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { nanFlags } from '../ordering/unique.js';
import { binCodes, firstNot } from './bins.js';
import { codeDType, extremesIn, integerIn, type Labels } from './codes.js';
import { checkStep } from './step.js';

const { float64, int64, uint64 } = NUMERIC;
const MONTH = stepOf('M');

/** A step may make this many groups, or as many as there are keys. */
const MOST_GROUPS = 10_000_000;

/** The least and the greatest key. */
interface Extent {
  readonly least: View;
  readonly most: View;
  /** Throws if there would be too many groups, and otherwise gives their number. */
  readonly checked: (count: number | bigint) => number;
  readonly refuse: (problem: string) => RangeError;
}

/** Gives the left edges of the intervals that cover an extent, in the dtype of the keys. */
type Ruler = (extent: Extent) => View;

/** The same for counts: the interval that a count is in, and the counts at which some start. */
interface Grid {
  readonly intervalOf: (count: bigint) => bigint;
  readonly startOf: (interval: bigint) => bigint;
  readonly starts: (first: bigint, count: number) => View;
}

/** It wraps, so that the terms need not fit where the results do. */
function progression(count: number, first: bigint, step: bigint): View {
  const [start, stride] = [first, step].map((n) => scalarView(int64, BigInt.asIntN(64, n)));
  return exactProgression(count, start, stride);
}

function evenGrid(origin: bigint, width: bigint): Grid {
  return {
    intervalOf: (count) => floorQuotient(count - origin, width),
    startOf: (interval) => origin + interval * width,
    starts: (first, count) => progression(count, origin + first * width, width),
  };
}

/** Steps of months, over datetimes whose unit divides a day. */
function calendarGrid(unit: TimeStep, origin: bigint, months: bigint): Grid {
  const perDay = DAY / lengthOf(unit);
  const monthAt = (count: bigint): bigint => monthOf(floorQuotient(count, perDay));
  const shift = origin - firstDayOf(monthAt(origin)) * perDay;
  if (shift >= 28n * perDay) {
    const got = `day ${shift / perDay + 1n}`;
    throw rangeError('ARGUMENT', `origin must be on a day that every month has, got ${got}`);
  }
  const inMonths = evenGrid(monthAt(origin), months);
  return {
    intervalOf: (count) => inMonths.intervalOf(monthAt(count - shift)),
    startOf: (interval) => firstDayOf(inMonths.startOf(interval)) * perDay + shift,
    starts(first, count) {
      const dates = inMonths.starts(first, count).withDType(timeDType('M', MONTH));
      const days = asCounts(copyOf(dates, timeDType('M', stepOf('D'))));
      const counts = calculate('multiply', days, BigInt.asIntN(64, perDay));
      return calculate('add', counts, BigInt.asIntN(64, shift));
    },
  };
}

function rulerOver(grid: Grid, dtype: DType): Ruler {
  return ({ least, most, checked, refuse }) => {
    const [first, last] = [least, most].map((end) => grid.intervalOf(integerIn(asCounts(end))));
    const count = checked(last - first + 1n);
    if (grid.startOf(first) < (isTime(dtype) ? NAT + 1n : integerRange(dtype)[0]))
      throw refuse(`starts its first interval below the range of ${dtype.name}`);
    const starts = grid.starts(first, count);
    return isTime(dtype) ? starts.withDType(dtype) : copyOf(starts, dtype);
  };
}

/** The option `origin` as one element, which is of the kind of `dtype`. */
function originFor(dtype: DType, given: unknown): unknown {
  let origin: View;
  try {
    const isLarge = typeof given === 'bigint' && given >= 2n ** 63n;
    origin = requireUnmasked('it', toOperand(given, isLarge ? uint64 : keyDType(dtype)));
  } catch (error) {
    throw locate(error, 'origin');
  }
  if (origin.ndim === 0 && (isTime(dtype) ? dtype.kind : 'iuf').includes(origin.dtype.kind))
    return firstElement(origin);
  const expected = isTime(dtype) ? `one ${timeDType(dtype.kind, null).name}` : 'one number';
  throw typeError('ARGUMENT', `origin must be ${expected}, got ${show(given)}`);
}

function notWhole(name: string, value: unknown, dtype: DType): RangeError {
  const expected = isTime(dtype) ? 'a whole number of their unit' : 'an integer';
  const problem = `for keys of ${dtype.name}, ${name} must be ${expected}, got ${String(value)}`;
  return rangeError('ARGUMENT', `${problem}; cast the keys first`);
}

function integerGrid(dtype: DType, step: unknown, origin: unknown): Grid {
  const whole = (name: string, value: unknown): bigint => {
    if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value as number);
    throw notWhole(name, value, dtype);
  };
  return evenGrid(whole('origin', origin ?? 0), whole('every', step));
}

/** `time` as a count of the unit of `dtype`. Throws unless that is exact. */
function countIn(dtype: DType, name: string, time: TimeValue): bigint {
  const unit = dtype.step as TimeStep;
  const own = time.dtype.step ?? unit;
  if (time.kind === 'M' && !time.isNaT) {
    const instant = instantOf(time.value, own);
    const count = countAt(instant, unit);
    if (instantOf(count, unit) === instant) return count;
  } else if (!time.isNaT && isCalendar(own) === isCalendar(unit)) {
    const length = time.value * lengthOf(own);
    if (length % lengthOf(unit) === 0n) return length / lengthOf(unit);
  }
  throw notWhole(name, time, dtype);
}

function timeGrid(dtype: DType, step: Timedelta64, origin: TimeValue | null): Grid {
  const [unit, own] = [dtype.step, step.dtype.step as TimeStep];
  if (unit === null) throw typeError('DTYPE', `every needs times with a unit, got ${dtype.name}`);
  const start = origin === null ? 0n : countIn(dtype, 'origin', origin);
  if (dtype.kind === 'M' && isCalendar(own) && DAY % lengthOf(unit) === 0n)
    return calendarGrid(unit, start, (step.value * lengthOf(own)) / lengthOf(MONTH));
  return evenGrid(start, countIn(dtype, 'every', step));
}

/** An edge is `origin + i * step`, rounded to the dtype, so no key lies below that of its group. */
function floatRuler(dtype: DType, step: number, origin: number): Ruler {
  if (!Number.isFinite(origin))
    throw rangeError('ARGUMENT', `origin must be finite, got ${origin}`);
  const wide = promote(dtype, float64);
  return ({ least, most, checked, refuse }) => {
    const [first, last] = [least, most].map((end) =>
      Math.floor((Number(firstElement(end)) - origin) / step),
    );
    const count = checked(Number.isFinite(last - first) ? last - first + 1 : Infinity);
    const tooFine = `makes intervals that ${dtype.name} cannot tell apart`;
    if (Math.max(-first, last) > 2 ** 52) throw refuse(tooFine);
    // The quotients were rounded too, so one more edge on each side is tried.
    const intervals = progression(count + 2, BigInt(first - 1), 1n);
    const lengths = compute('multiply', wide, wide, intervals, scalarView(wide, step));
    const tried = compute('add', wide, dtype, lengths, scalarView(wide, origin));
    const edges = without(tried, not(applyUfunc('isfinite', [new Operand(tried)]).data));
    if (firstNot('less', edges) >= 0) throw refuse(tooFine);
    const [from, to] = [least, most].map(
      (end) => Number(firstElement(searchLine(edges, new Operand(end), true))) - 1,
    );
    if (from < 0) throw refuse(`starts its first interval below the range of ${dtype.name}`);
    return sliceAxis(edges, 0, from, to - from + 1);
  };
}

function rulerFor(dtype: DType, every: unknown, given: unknown): Ruler {
  const step = checkStep('every', every, dtype);
  const origin = given === null ? null : originFor(dtype, given);
  if (typeof step === 'object')
    return rulerOver(timeGrid(dtype, step, origin as TimeValue | null), dtype);
  if (isInteger(dtype)) return rulerOver(integerGrid(dtype, step, origin), dtype);
  return floatRuler(dtype, Number(step), Number(origin ?? 0));
}

/** The least and the greatest valid key, other than NaN and NaT. */
function endsOf(keys: Operand): View[] | null {
  const find = (mask: View | null): View[] | null =>
    extremesIn(countsOf(new Operand(keys.data, mask)))?.map((end) =>
      end.withDType(keys.dtype.native),
    ) ?? null;
  const ends = find(keys.liveMask);
  // Either of those is the minimum, if there is one.
  const isNaN = ends && nanFlags(new Operand(ends[0]));
  return isNaN && anyTrue(isNaN) ? find(unionOf(keys.liveMask, nanFlags(keys))) : ends;
}

export function labelsByStep(keys: Operand, every: unknown, origin: unknown): Labels {
  const dtype = keys.dtype.native;
  const ruler = rulerFor(dtype, every, origin);
  const ends = endsOf(keys);
  if (ends === null)
    return { keys: zeroedView(dtype, [0]), codes: zeroedView(codeDType(0), keys.shape) };
  const [least, most] = ends;
  const subject = (): string => {
    const [from, to] = ends.map((end) => String(firstElement(end)));
    return `every ${String(every)}, over keys from ${from} to ${to},`;
  };
  const limit = Math.max(MOST_GROUPS, keys.data.size);
  const starts = ruler({
    least,
    most,
    refuse: (problem) => rangeError('VALUE', `${subject()} ${problem}`),
    checked(count) {
      if (count <= limit) return Number(count);
      const problem = `makes ${count} groups, and the limit is ${limit}`;
      throw rangeError('LIMIT', `${subject()} ${problem}; mask stray keys, or take a larger step`);
    },
  });
  // The greatest key closes the last interval, whose true end might not fit the dtype.
  const edges = concatenate([starts, withNewAxes(most, 0, [1])].map((view) => new Operand(view)));
  return { keys: starts, codes: binCodes(keys, edges.data) };
}
