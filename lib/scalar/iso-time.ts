/** Instants as ISO 8601 text, in the forms that NumPy reads and writes. */
import { BASE_UNITS, type BaseUnit, lengthOf, stepOf } from '../dtype/time-steps.js';
import { rangeError, show } from '../support/errors.js';
import { DAY, firstDayOf, floorQuotient, monthOf } from './calendar.js';

const SECOND = lengthOf(stepOf('s'));
const FRACTION_DIGITS = 18;
const FRACTION_UNITS = BASE_UNITS.slice(BASE_UNITS.indexOf('s'));

const DATE = String.raw`(?<Y>[+-]?\d{1,19})(?:-(?<M>\d\d)(?:-(?<D>\d\d)`;
const CLOCK = String.raw`(?:[T ](?<h>\d\d)(?::(?<m>\d\d)(?::(?<s>\d\d)(?:\.(?<fraction>\d{1,18}))?)?)?`;
const ZONE = String.raw`(?:Z|(?<sign>[+-])(?<zoneHours>\d\d)(?::?(?<zoneMinutes>\d\d))?)?`;
const ISO = new RegExp(`^${DATE}${CLOCK}${ZONE})?)?)?$`);

export interface ParsedInstant {
  /** Attoseconds since 1970, in UTC. */
  readonly instant: bigint;
  /** The last unit that the text gives. */
  readonly unit: BaseUnit;
}

export function parseInstant(text: string): ParsedInstant {
  const fields: Partial<Record<string, string>> | undefined = ISO.exec(text)?.groups;
  if (fields === undefined) {
    throw rangeError(
      'VALUE',
      `expected an ISO 8601 time such as '2024-02-29T13:05', got ${show(text)}`,
    );
  }
  const field = (key: string, name: string, least: bigint, most: bigint): bigint => {
    const value = BigInt(fields[key] ?? least);
    if (value >= least && value <= most) return value - least;
    throw rangeError('VALUE', `the ${name} of ${show(text)} must be from ${least} to ${most}`);
  };
  const months = 12n * (BigInt(fields.Y ?? 0) - 1970n) + field('M', 'month', 1n, 12n);
  const first = firstDayOf(months);
  const days = first + field('D', 'day', 1n, firstDayOf(months + 1n) - first);
  const zone =
    60n * field('zoneHours', 'zone hour', 0n, 23n) + field('zoneMinutes', 'zone minute', 0n, 59n);
  const minutes =
    60n * field('h', 'hour', 0n, 23n) +
    field('m', 'minute', 0n, 59n) +
    (fields.sign === '+' ? -zone : zone);
  const { fraction = '' } = fields;
  const seconds = 60n * minutes + field('s', 'second', 0n, 59n);
  return {
    instant: days * DAY + seconds * SECOND + BigInt(fraction.padEnd(FRACTION_DIGITS, '0')),
    unit: fraction
      ? FRACTION_UNITS[Math.ceil(fraction.length / 3)]
      : (BASE_UNITS.findLast((unit) => fields[unit]) ?? 'Y'),
  };
}

const padded = (value: bigint, width = 2): string => value.toString().padStart(width, '0');

/** Down to `unit`. Weeks show as the day on which they start. */
export function instantText(instant: bigint, unit: BaseUnit): string {
  const days = floorQuotient(instant, DAY);
  const months = monthOf(days);
  const years = floorQuotient(months, 12n);
  const [year, time] = [years + 1970n, instant - days * DAY];
  const seconds = time / SECOND;
  const fraction = padded(time % SECOND, FRACTION_DIGITS);
  const pieces = [
    year < 0n ? `-${padded(-year, 3)}` : padded(year, 4),
    `-${padded(months - 12n * years + 1n)}`,
    `-${padded(days - firstDayOf(months) + 1n)}`,
    '',
    `T${padded(seconds / 3600n)}`,
    `:${padded((seconds / 60n) % 60n)}`,
    `:${padded(seconds % 60n)}`,
    ...(`.${fraction}`.match(/\.?\d{3}/g) ?? []),
  ];
  return pieces.slice(0, BASE_UNITS.indexOf(unit) + 1).join('');
}
