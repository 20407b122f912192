/** The units of datetime64 and timedelta64. */
import { rangeError, show, typeError } from '../support/errors.js';

const SECOND = 10n ** 18n;
const DAY = 86_400n * SECOND;

/** In attoseconds. A year and a month are their averages over the 400 years of the calendar. */
const LENGTHS = {
  Y: (146_097n * DAY) / 400n,
  M: (146_097n * DAY) / 4800n,
  W: 7n * DAY,
  D: DAY,
  h: 3600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: 10n ** 15n,
  us: 10n ** 12n,
  ns: 10n ** 9n,
  ps: 10n ** 6n,
  fs: 10n ** 3n,
  as: 1n,
} as const;

export type BaseUnit = keyof typeof LENGTHS;
export const BASE_UNITS = Object.keys(LENGTHS) as readonly BaseUnit[];

/** A unit, a multiple of one such as '15m', or 'generic', which takes on the unit beside it. */
export type TimeUnit = BaseUnit | `${number}${BaseUnit}` | 'generic';

/** What one count of a time dtype stands for. */
export interface TimeStep {
  readonly unit: BaseUnit;
  readonly count: number;
}

export function stepOf(unit: BaseUnit, count = 1): TimeStep {
  return Object.freeze({ unit, count });
}

export const lengthOf = ({ unit, count }: TimeStep): bigint => LENGTHS[unit] * BigInt(count);

/** Years and months, whose length in days depends on the date. */
export const isCalendar = ({ unit }: TimeStep): boolean => unit === 'Y' || unit === 'M';

export function unitText(step: TimeStep | null): TimeUnit {
  if (step === null) return 'generic';
  return step.count === 1 ? step.unit : `${step.count}${step.unit}`;
}

const MAX_COUNT = 2 ** 31 - 1;

/** The step of this length, in the coarsest unit from `unit` down that measures it. */
function stepOfLength(length: bigint, unit: BaseUnit): TimeStep | null {
  const finer = BASE_UNITS.slice(BASE_UNITS.indexOf(unit));
  const found = finer.find((each) => length % LENGTHS[each] === 0n);
  const count = found && Number(length / LENGTHS[found]);
  return count && count <= MAX_COUNT ? stepOf(found, count) : null;
}

/** Reads 'ms', '15m' or 'D/4'. Null is the generic unit. */
export function parseStep(text: unknown): TimeStep | null {
  if (text === 'generic') return null;
  const spelled = typeof text === 'string' ? text.replace(/[μµ]/, 'u') : '';
  const [, count, unit, divisor = '1'] =
    /^(\d{0,10})([A-Za-z]+)(?:\/([1-9]\d{0,9}))?$/.exec(spelled) ?? [];
  if (!BASE_UNITS.includes(unit as BaseUnit)) {
    throw typeError(
      'DTYPE',
      `a time unit must be one of ${BASE_UNITS.join(', ')}, got ${show(text)}`,
    );
  }
  const whole = stepOf(unit as BaseUnit, Number(count || 1));
  const step =
    lengthOf(whole) % BigInt(divisor) === 0n
      ? stepOfLength(lengthOf(whole) / BigInt(divisor), whole.unit)
      : null;
  if (step && isCalendar(step) === isCalendar(whole)) return step;
  throw rangeError(
    'DTYPE',
    `${show(text)} is no whole number, from 1 to 2^31 - 1, of any time unit`,
  );
}

export function greatestDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestDivisor(b, a % b);
}

/** The longest step that measures both. As in NumPy, beside a fixed unit a calendar one is a week. */
export function commonStep(a: TimeStep | null, b: TimeStep | null): TimeStep | null {
  if (a === null || b === null) return a ?? b;
  const [coarse, fine] = LENGTHS[a.unit] >= LENGTHS[b.unit] ? [a, b] : [b, a];
  const measured = isCalendar(coarse) === isCalendar(fine) ? coarse : stepOf('W', coarse.count);
  return stepOfLength(greatestDivisor(lengthOf(measured), lengthOf(fine)), fine.unit);
}

/** Whether `from` is `to` in a finer unit, as '1000ms' is 's'. NumPy sees no '60s' as 'm'. */
export function respells(from: TimeStep, to: TimeStep): boolean {
  const isMetric = LENGTHS[to.unit] <= SECOND && LENGTHS[from.unit] <= LENGTHS[to.unit];
  return isMetric && lengthOf(from) === lengthOf(to);
}

/** Whether every count of `from` is a whole count of `to`, by NumPy's reckoning. */
export function refines(to: TimeStep, from: TimeStep): boolean {
  if (LENGTHS[to.unit] > LENGTHS[from.unit]) return false;
  if (isCalendar(from) !== isCalendar(to)) return true;
  // NumPy draws the line at a factor of 2^56, near which nothing but 0 could be converted.
  return lengthOf(from) % lengthOf(to) === 0n && lengthOf(from) / LENGTHS[to.unit] < 2n ** 56n;
}
