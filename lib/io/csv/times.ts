/** Dates and times as files spell them. */
import type { BaseUnit } from '../../dtype/time-steps.js';

/** The units that a cell can be written to, from the coarsest. */
export const UNITS = ['D', 'h', 'm', 's', 'ms', 'us', 'ns'] as const satisfies BaseUnit[];
const SECONDS = UNITS.indexOf('s');

// prettier-ignore
const MONTHS = [
  'january', 'february', 'march', 'april', 'may', 'june', 'july', 'august', 'september', 'october',
  'november', 'december',
];
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME =
  /^(?:[a-z]{3,9}, )?(?<day>\d\d?)[ -](?<name>[a-z]{3,9})[.,]?[ -](?<year>\d{4})/i;
const NAME_THEN_DAY = /^(?:[a-z]{3,9}, )?(?<name>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})/i;
const CLOCK = /^(?:T|,? +)(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)(?: ?([ap])m)? ?(?:UTC|GMT)?(.*)$/i;
const ZONE = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/;

/** The number that two digits spell, or NaN. */
function pairAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : NaN;
}

/** The days since 1970, or NaN if there is no such date. */
function daysTo(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (!(day >= 1 && day <= MONTH_DAYS[month - 1] + (isLeap && month === 2 ? 1 : 0))) return NaN;
  // Years that start in March have their leap day last, and months of a regular pattern.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

const twoDigits = (value: string | number): string => String(value).padStart(2, '0');

function isoClock(text: string): string | null {
  const [, hours, rest, half, zone] = CLOCK.exec(text) ?? [];
  if (hours === undefined) return text === '' ? '' : null;
  if (half && Number(hours) > 12) return null;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  return `T${twoDigits(hour)}${rest.replace(',', '.')}${zone}`;
}

/** Reads one cell at a time, and tells in its fields what it saw. */
export class TimeReader {
  /** Since 1970, in UTC. */
  seconds = 0;
  nanoseconds = 0;
  /** The position in UNITS of the last unit that is written. */
  unit = 0;
  /** Whether the other order of day and month gives another date, or none, or plays no part. */
  order: 'doubtful' | 'proven' | 'irrelevant' = 'irrelevant';

  constructor(
    readonly dayFirst: boolean,
    /** Whether the caller has said so. Only then is 01/02/03 a date. */
    private readonly isTold = false,
  ) {}

  read(cell: string): boolean {
    this.order = 'irrelevant';
    if (this.#readIso(cell)) return true;
    const text = cell.trim();
    const date = text.length <= 64 ? this.#dateIn(text) : null;
    if (date === null) return false;
    const [written, year, month, day] = date;
    const clock = isoClock(text.slice(written.length));
    return clock !== null && this.#readIso(`${year}-${twoDigits(month)}-${twoDigits(day)}${clock}`);
  }

  #dateIn(text: string): [written: string, year: string, month: number, day: number] | null {
    let match = YEAR_FIRST.exec(text);
    if (match) return [match[0], match[1], Number(match[3]), Number(match[4])];
    if ((match = YEAR_LAST.exec(text))) {
      const [written, first, separator, second, year] = match;
      if (year.length === 2 && !this.isTold) return null;
      const [day, month] = (this.dayFirst ? [first, second] : [second, first]).map(Number);
      // Where dates have points, the day comes first.
      if (day !== month && separator !== '.') this.order = day > 12 ? 'proven' : 'doubtful';
      // As POSIX has it, years of two digits run from 1969 to 2068.
      return [written, year.padStart(4, Number(year) < 69 ? '20' : '19'), month, day];
    }
    match = DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text);
    if (!match?.groups) return null;
    const { year, name, day } = match.groups;
    const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
    return [match[0], year, month, Number(day)];
  }

  #readIso(text: string): boolean {
    if (text.length < 10 || text[4] !== '-' || text[7] !== '-') return false;
    const year = 100 * pairAt(text, 0) + pairAt(text, 2);
    let seconds = 86_400 * daysTo(year, pairAt(text, 5), pairAt(text, 8));
    let at = 10;
    let unit = 0;
    const hasClock =
      text.length > at && (text[at] === 'T' || (text[at] === ' ' && text[13] === ':'));
    for (let scale = 3600; hasClock && unit < SECONDS; scale /= 60, at += 3, unit++) {
      if (unit > 0 && (at === text.length || text[at] !== ':')) break;
      const count = pairAt(text, at + 1);
      seconds += count < (unit === 0 ? 24 : 60) ? scale * count : NaN;
    }
    this.nanoseconds = 0;
    this.unit = unit;
    if (unit === SECONDS && at < text.length && text[at] === '.') at = this.#readFraction(text, at);
    if (at < text.length) seconds -= hasClock ? zoneSeconds(text.slice(at)) : NaN;
    this.seconds = seconds;
    // A zone may be a part of an hour off.
    if (unit === 1 && seconds % 3600 !== 0) this.unit++;
    return !Number.isNaN(seconds);
  }

  /** Returns where the digits after the point end. Those beyond the ninth are left unread. */
  #readFraction(text: string, point: number): number {
    let at = point + 1;
    for (let scale = 1e8; scale >= 1 && at < text.length; scale /= 10, at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      this.nanoseconds += scale * digit;
    }
    this.unit += Math.ceil((at - point - 1) / 3);
    return at;
  }
}

function zoneSeconds(zone: string): number {
  if (zone === 'Z') return 0;
  const [, sign, hours, minutes = '0'] = ZONE.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}
