/** Changes the unit of times with integer kernels. */
import { NUMERIC } from '../../dtype/dtype.js';
import {
  greatestDivisor,
  isCalendar,
  lengthOf,
  stepOf,
  type TimeStep,
} from '../../dtype/time-steps.js';
import type { View } from '../../memory/view.js';
import { NAT } from '../../scalar/time.js';
import { scalarView } from '../allocate.js';
import { calculate, extremeOf } from '../integers.js';
import { test } from '../kernels.js';

const { int64 } = NUMERIC;
const LARGEST = -NAT - 1n;
const [DAY, MONTH] = [stepOf('D'), stepOf('M')];

/** Counts, and a bound on the magnitude of all that are not NaT. */
interface Counts {
  readonly view: View;
  readonly bound: bigint;
}

/** floor((x * factor + offset) / divisor). */
function linear(x: View, factor: bigint, offset: bigint, divisor: bigint): View {
  const product = factor === 1n ? x : calculate('multiply', x, factor);
  const sum = offset === 0n ? product : calculate('add', product, offset);
  return divisor === 1n ? sum : calculate('floorDivide', sum, divisor);
}

// Years that start in March end with their leap day, and their months take 153 days in every five.
// These are the days and the months from March of the year 0 to the start of 1970.
const EPOCH_DAYS = 719_468n;
const EPOCH_MONTHS = 23_638n;

/** No step of the calendar's arithmetic overflows for so many days or months. */
const CALENDAR_BOUND = 2n ** 52n;

/** How many leap days are left out in so many centuries: three in four. */
const skippedIn = (centuries: View): View => linear(centuries, 3n, 3n, 4n);

function monthsOfDays({ view, bound }: Counts): Counts {
  const days = calculate('add', view, EPOCH_DAYS);
  const julian = calculate('add', days, skippedIn(linear(days, 4n, 3n, 146_097n)));
  const years = linear(julian, 4n, 3n, 1461n);
  const month = linear(calculate('subtract', julian, linear(years, 1461n, 0n, 4n)), 5n, 2n, 153n);
  return { view: calculate('add', linear(years, 12n, -EPOCH_MONTHS, 1n), month), bound };
}

function daysOfMonths({ view, bound }: Counts): Counts {
  const months = calculate('add', view, EPOCH_MONTHS);
  const years = calculate('floorDivide', months, 12n);
  const inYear = linear(calculate('remainder', months, 12n), 153n, 2n, 5n);
  const julian = calculate('add', linear(years, 1461n, -4n * EPOCH_DAYS, 4n), inYear);
  const skipped = skippedIn(calculate('floorDivide', years, 100n));
  return { view: calculate('subtract', julian, skipped), bound: 31n * bound };
}

function rescaled({ view, bound }: Counts, from: TimeStep, to: TimeStep): Counts | null {
  const common = greatestDivisor(lengthOf(from), lengthOf(to));
  const [factor, divisor] = [lengthOf(from) / common, lengthOf(to) / common];
  if ([factor, divisor, bound * factor].some((n) => n > LARGEST)) return null;
  return { view: linear(view, factor, 0n, divisor), bound: (bound * factor) / divisor + 1n };
}

function acrossCalendar(counts: Counts, from: TimeStep, to: TimeStep): Counts | null {
  const [near, far, cross] = isCalendar(from)
    ? [MONTH, DAY, daysOfMonths]
    : [DAY, MONTH, monthsOfDays];
  const whole = rescaled(counts, from, near);
  return whole && whole.bound < CALENDAR_BOUND ? rescaled(cross(whole), far, to) : null;
}

/**
 * Counts of `from` as counts of `to`, rounded down. NaT stays NaT. It gives null if a count might
 * not fit 64 bits on the way, which leaves the cast to exact arithmetic.
 */
export function inOtherStep(
  view: View,
  kind: 'M' | 'm',
  from: TimeStep,
  to: TimeStep,
): View | null {
  const isNaT = test('equal', int64, view, scalarView(int64, NAT));
  const valid = { data: view, mask: isNaT };
  const [least, most] = [extremeOf('min', valid), extremeOf('max', valid)];
  const crosses = kind === 'M' && isCalendar(from) !== isCalendar(to);
  const counts = { view, bound: most > -least ? most : -least };
  const result = (crosses ? acrossCalendar : rescaled)(counts, from, to);
  // NaT is the least count, and what the largest wraps around to when a flag is added.
  return result && calculate('minimum', result.view, calculate('add', isNaT, LARGEST));
}
