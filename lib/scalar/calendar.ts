/** The proleptic Gregorian calendar, without leap seconds, for years of any size. */
import { isCalendar, lengthOf, stepOf, type TimeStep } from '../dtype/time-steps.js';

export function floorQuotient(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

export const DAY = lengthOf(stepOf('D'));
const MONTH = lengthOf(stepOf('M'));

// The calendar repeats every 400 years, so `Date` need only know the 400 that follow 1970.
const CYCLE_DAYS = 146_097n;
const CYCLE_MONTHS = 4800n;
const DAY_MILLISECONDS = 86_400_000;

/** The days from 1970 to the start of a month, which is counted from January 1970. */
export function firstDayOf(months: bigint): bigint {
  const cycles = floorQuotient(months, CYCLE_MONTHS);
  const days = Date.UTC(1970, Number(months - cycles * CYCLE_MONTHS)) / DAY_MILLISECONDS;
  return cycles * CYCLE_DAYS + BigInt(days);
}

/** The month that a day is in, both counted from the start of 1970. */
export function monthOf(days: bigint): bigint {
  const cycles = floorQuotient(days, CYCLE_DAYS);
  const date = new Date(Number(days - cycles * CYCLE_DAYS) * DAY_MILLISECONDS);
  return cycles * CYCLE_MONTHS + BigInt(12 * (date.getUTCFullYear() - 1970) + date.getUTCMonth());
}

/** Attoseconds since 1970. */
export function instantOf(count: bigint, step: TimeStep): bigint {
  const length = count * lengthOf(step);
  return isCalendar(step) ? firstDayOf(length / MONTH) * DAY : length;
}

/** The count of the step that an instant falls in. */
export function countAt(instant: bigint, step: TimeStep): bigint {
  const length = isCalendar(step) ? monthOf(floorQuotient(instant, DAY)) * MONTH : instant;
  return floorQuotient(length, lengthOf(step));
}
